using System.Runtime.InteropServices;
using HeleShaw.Fields;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>A function on the domain with values in [0, 1]: a density, or how much an obstacle covers.</summary>
public abstract record Shape
{
    /// <summary>The exact average over each cell, flat, in C order.</summary>
    public double[] CellAverages(Grid grid) => Raster.Averages(grid, [this]);
}

/// <summary>
/// <paramref name="Density"/> within <paramref name="Radius"/> of the centre. It may reach outside the domain.
/// </summary>
public sealed record BallShape(ImmutableArray<double> Center, double Radius, double Density = 1) : Shape;

/// <summary><paramref name="Density"/> between two corners, and 0 elsewhere. It may reach outside the domain.</summary>
public sealed record BoxShape(ImmutableArray<double> Min, ImmutableArray<double> Max, double Density = 1) : Shape;

/// <summary>
/// A function that is constant on each of <paramref name="Cells"/> equal cells, which together fill the domain.
/// </summary>
internal sealed record ValuesShape(ImmutableArray<int> Cells, ImmutableArray<double> Values) : Shape
{
    /// <summary>The file that the values were read from, if any.</summary>
    public string? Path { get; init; }

    /// <summary>What the user should know about how that file was read.</summary>
    public IReadOnlyList<FieldNote> Notes { get; init; } = [];

    /// <summary>The exact averages over the cells of a grid, which may be finer or coarser.</summary>
    public ImmutableArray<double> On(Grid grid)
    {
        ImmutableArray<double> values = Values;
        for (int axis = 0; axis < Cells.Length; axis++)
        {
            if (grid.Cells[axis] != Cells[axis])
            {
                values = Resample(
                    values,
                    Cells[axis],
                    grid.Cells[axis],
                    Cells.Skip(axis + 1).Aggregate(1, (product, n) => product * n)
                );
            }
        }

        return values;
    }

    // In units of 1 / (from · to) of the axis every face is a whole number, so the overlaps are exact.
    private static ImmutableArray<double> Resample(ImmutableArray<double> values, long from, long to, int stride)
    {
        var result = new double[values.Length / from * to];
        double most = Math.Max(1, ImmutableCollectionsMarshal.AsArray(values)!.Max());
        for (int first = 0; first < result.Length; first += stride)
        {
            (long line, long cell) = Math.DivRem(first / stride, to);
            long low = cell * from;
            long high = (cell + 1) * from;
            Span<double> sums = result.AsSpan(first, stride);
            for (long old = low / to; old * to < high; old++)
            {
                long overlap = Math.Min(high, (old + 1) * to) - Math.Max(low, old * to);
                ReadOnlySpan<double> layer = values.AsSpan((int)(((line * from) + old) * stride), stride);
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] += overlap * layer[i];
                }
            }

            foreach (ref double sum in sums)
            {
                sum = Math.Min(most, sum / from);
            }
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(result);
    }
}
