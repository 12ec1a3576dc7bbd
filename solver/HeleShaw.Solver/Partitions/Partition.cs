using System.Runtime.Intrinsics;
using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>
/// The paper's pointed partition (Section 3.1): cells of any shape, each known only by its volume and one point in it.
/// A field on it is an array with one value for each cell, in the order of the points.
/// </summary>
public sealed class Partition
{
    /// <summary>Creates a partition in 1, 2 or 3 dimensions, with its own copy of the values.</summary>
    /// <param name="points">Each cell's point, as 1, 2 or 3 finite coordinates. No two may be the same.</param>
    /// <param name="volumes">Each cell's length, area or volume: finite and above 0.</param>
    /// <exception cref="ArgumentException">A value is out of range, or the lengths do not fit.</exception>
    public Partition(IReadOnlyList<IReadOnlyList<double>> points, IReadOnlyList<double> volumes)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(volumes);
        if (points.Count == 0 || points.Count != volumes.Count)
        {
            throw Guard.Bad(
                nameof(volumes),
                $"There are {points.Count} points and {volumes.Count} volumes; give as many, and at least one cell."
            );
        }

        Dimension = points[0]?.Count ?? 0;
        Points = [.. points.Select((_, cell) => Point(points, cell))];
        Volumes = [.. volumes];
        var cellAt = new Dictionary<(double, double, double), int>(CellCount);
        for (int cell = 0; cell < CellCount; cell++)
        {
            if (!(double.IsFinite(Volumes[cell]) && Volumes[cell] > 0))
            {
                throw Guard.Bad(nameof(volumes), $"volumes[{cell}] is {Volumes[cell]}; it must be finite and above 0.");
            }

            var place = (Points[cell][0], Points[cell][1], Points[cell][2]);
            if (!cellAt.TryAdd(place, cell))
            {
                throw Guard.Bad(
                    nameof(points),
                    $"points[{cell}] repeats points[{cellAt[place]}]. Make them one cell, and add their volumes."
                );
            }
        }
    }

    /// <summary>The number of coordinates of a point: 1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>The number of cells, and so the length of a field.</summary>
    public int CellCount => Points.Length;

    /// <summary>The volume wᵢ of each cell.</summary>
    public ImmutableArray<double> Volumes { get; }

    /// <summary>The points, padded with zeros.</summary>
    internal ImmutableArray<Vector256<double>> Points { get; }

    /// <summary>The coordinate along <paramref name="axis"/>, from 0, of a cell's point.</summary>
    public double Coordinate(int cell, int axis)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(axis, Dimension);
        return Points[cell][axis];
    }

    /// <summary>The integral Σ wᵢ ρᵢ of a density.</summary>
    /// <exception cref="ArgumentException">It does not have one value for each cell.</exception>
    public double Mass(ReadOnlySpan<double> density)
    {
        RequireFit(density);
        double sum = 0;
        for (int cell = 0; cell < CellCount; cell++)
        {
            sum += Volumes[cell] * density[cell];
        }

        return sum;
    }

    internal void RequireFit(ReadOnlySpan<double> density)
    {
        if (density.Length != CellCount)
        {
            throw Guard.Bad(
                nameof(density),
                $"density has {density.Length} values; the partition has {CellCount} cells."
            );
        }
    }

    private Vector256<double> Point(IReadOnlyList<IReadOnlyList<double>> points, int cell)
    {
        IReadOnlyList<double> point = points[cell] ?? [];
        if (point.Count != Dimension || Dimension is < 1 or > 3)
        {
            throw Guard.Bad(
                nameof(points),
                $"points[{cell}] has {point.Count} coordinates; give 1, 2 or 3, and as many for every point."
            );
        }

        return point.All(double.IsFinite)
            ? Vector256.Create<double>([.. point, 0, 0, 0])
            : throw Guard.Bad(nameof(points), $"points[{cell}] has a coordinate that is not finite.");
    }
}
