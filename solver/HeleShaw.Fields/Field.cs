using System.Runtime.InteropServices;

namespace HeleShaw.Fields;

/// <summary>The numbers of a file, flat and in C order, with the file's own shape: the first index is x.</summary>
internal sealed record Field(ImmutableArray<int> Shape, ImmutableArray<double> Values)
{
    /// <summary>The limit on a file, and on an array once unpacked: room for the largest grid in float64.</summary>
    public const int MaxMegabytes = 513;

    /// <summary>
    /// A shape without axes of length 1, so that a row, a column and a plain list of n values all give [n].
    /// </summary>
    public static ImmutableArray<int> Squeeze(ImmutableArray<int> shape) =>
        [.. shape.Where(n => n != 1).DefaultIfEmpty(1)];

    public static string Show<T>(IEnumerable<T> shape) => $"[{string.Join(", ", shape)}]";

    /// <summary>The position in C order of a position in the order of Fortran and VTK.</summary>
    public static int FromFirstFastest(long position, ReadOnlySpan<long> shape)
    {
        long flat = 0;
        foreach (long n in shape)
        {
            (position, long index) = Math.DivRem(position, n);
            flat = (flat * n) + index;
        }

        return (int)flat;
    }

    /// <summary>The array of this shape whose values are given with the first index varying fastest.</summary>
    public static Field OfFirstFastest(long[] shape, double[] values)
    {
        var ordered = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            ordered[FromFirstFastest(i, shape)] = values[i];
        }

        return Of(shape, ordered);
    }

    /// <summary>Takes the values over, without copying them.</summary>
    public static Field Of(IEnumerable<long> shape, double[] values) =>
        new([.. shape.Select(n => (int)n)], ImmutableCollectionsMarshal.AsImmutableArray(values));

    /// <summary>Reorders the axes: the new axis k is the old axis order[k].</summary>
    public Field Turned(int[] order)
    {
        long[] shape = [.. order.Select(axis => (long)Shape[axis])];
        int[] strides = [.. order.Select(axis => Shape.Skip(axis + 1).Aggregate(1, (product, n) => product * n))];
        var values = new double[Values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int old = 0;
            for (int rest = i, axis = order.Length - 1; axis >= 0; axis--)
            {
                (rest, int index) = Math.DivRem(rest, (int)shape[axis]);
                old += index * strides[axis];
            }

            values[i] = Values[old];
        }

        return Of(shape, values);
    }

    /// <summary>The indices of the value at a flat position, as "[i, j]".</summary>
    public string Place(int position)
    {
        var indices = new int[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (position, indices[axis]) = Math.DivRem(position, Shape[axis]);
        }

        return Show(indices);
    }

    /// <summary>
    /// The number of values in a shape that a file declares, refused before anything is allocated for it.
    /// </summary>
    public static int Count(IReadOnlyList<long> shape, string source)
    {
        double count = shape.Aggregate(1.0, (product, n) => product * n);
        if (!(count >= 1 && count <= Grid.MaxCellCount))
        {
            throw new InputException(
                $"{source}: the shape is {Show(shape)}; a field has from 1 to {Grid.MaxCellCount} cells."
            );
        }

        // The runtime may crash, rather than refuse, when one array is a few times larger than the heap's limit.
        return count * sizeof(double) <= MemoryBudget.Available ? (int)count : throw new InsufficientMemoryException();
    }
}
