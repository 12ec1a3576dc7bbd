using HeleShaw.Solver;
using HeleShaw.Verification;

namespace HeleShaw.Scenarios.Fields;

/// <summary>The numbers of a file, flat and in C order, with the file's own shape: the first index is x.</summary>
internal sealed record Field(ImmutableArray<int> Shape, ImmutableArray<double> Values)
{
    /// <summary>
    /// The shape without axes of length 1, so that a row, a column and a plain list of n values all give [n].
    /// </summary>
    public ImmutableArray<int> Squeezed => [.. Shape.Where(n => n != 1).DefaultIfEmpty(1)];

    /// <summary>The indices of the value at a flat position, as "[i, j]".</summary>
    public string Place(int position)
    {
        var indices = new int[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (position, indices[axis]) = Math.DivRem(position, Shape[axis]);
        }

        return $"[{string.Join(", ", indices)}]";
    }

    /// <summary>
    /// The number of values in a shape that a file declares, refused before anything is allocated for it.
    /// </summary>
    public static int Count(IReadOnlyList<long> shape, string source)
    {
        double count = shape.Aggregate(1.0, (product, n) => product * n);
        return count >= 1 && count <= Grid.MaxCellCount
            ? (int)count
            : throw new InputException(
                $"{source}: the shape is [{string.Join(", ", shape)}]; a field has from 1 to {Grid.MaxCellCount} cells."
            );
    }
}
