using HeleShaw.Solver;
using HeleShaw.Verification;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Fields;

/// <summary>Two density files on one grid, whose cells come from the files' shape.</summary>
internal sealed record DensityFiles(Grid Grid, ImmutableArray<double> First, ImmutableArray<double> Second)
{
    public static DensityFiles Read(string firstPath, string secondPath, IReadOnlyList<double> size)
    {
        Field first = FieldFile.Read(firstPath, dimension: size.Count);
        Field second = FieldFile.Read(secondPath, dimension: size.Count);
        var cells = Cells(first, firstPath, size.Count);
        if (!cells.SequenceEqual(Cells(second, secondPath, size.Count)))
        {
            bool transposed = first.Shape.Reverse().SequenceEqual(second.Shape);
            throw new InputException(
                $"{firstPath} has the shape {Show(first.Shape)} and {secondPath} has {Show(second.Shape)}. "
                    + (
                        transposed
                            ? "Transpose one of them: the first index is x."
                            : "Put both densities on the same grid."
                    )
            );
        }

        try
        {
            return new DensityFiles(new Grid(cells, size), first.Values, second.Values);
        }
        catch (ArgumentException error)
        {
            string fitting = string.Join(',', cells.Select(n => Invariant($"{size[0] * n / cells[0]:G12}")));
            throw new InputException(
                $"{firstPath}: with the shape {Show(cells)} and this --size, the cells are not cubes. "
                    + $"The first index is x; --size {fitting} would fit.",
                error
            );
        }
    }

    public DistanceBounds SquaredDistance(double relativeGap, CancellationToken cancellationToken)
    {
        try
        {
            return TransportGrowthDistance.Squared(
                Grid,
                First.AsSpan(),
                Second.AsSpan(),
                relativeGap,
                cancellationToken
            );
        }
        catch (OverflowException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    // A row, a column and a plain list all serve in 1-D.
    private static ImmutableArray<int> Cells(Field field, string path, int dimension)
    {
        if (field.Shape.Length == dimension)
        {
            return field.Shape;
        }

        return field.Squeezed.Length == dimension
            ? field.Squeezed
            : throw new InputException(
                $"{path} has the shape {Show(field.Shape)}, but --size is {dimension}-D. Give one length for each axis."
            );
    }

    private static string Show(ImmutableArray<int> shape) => $"[{string.Join(", ", shape)}]";
}
