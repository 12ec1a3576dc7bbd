using System.Runtime.InteropServices;
using HeleShaw.Solver.Distance;
using HeleShaw.Solver.Geodesics;
using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>
/// A shortest path between two densities for the distance Ŵ, at constant speed (the paper's appendix). Mass moves along
/// straight lines while it grows or shrinks; what has no partner nearer than π/2 fades or appears in place.
/// </summary>
public sealed class Geodesic
{
    private readonly ImmutableArray<double> first;
    private readonly ImmutableArray<double> second;
    private readonly Parcel[] parcels;

    private Geodesic(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        DistanceBounds bounds,
        Parcel[] parcels
    )
    {
        Grid = grid;
        SquaredDistance = bounds;
        this.first = first;
        this.second = second;
        this.parcels = parcels;
    }

    /// <summary>The cells of every density on the path.</summary>
    public Grid Grid { get; }

    /// <summary>Bounds on Ŵ² between the two ends. The path's squared length lies between them too.</summary>
    public DistanceBounds SquaredDistance { get; }

    /// <summary>Finds the path, which takes as long as <see cref="TransportGrowthDistance.Squared"/>.</summary>
    /// <inheritdoc cref="TransportGrowthDistance.Squared"/>
    public static Geodesic Between(
        Grid grid,
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        double relativeGap = 1e-4,
        CancellationToken cancellationToken = default
    )
    {
        (DistanceBounds bounds, IEnumerable<Link> plan) = TransportGrowthDistance.Solve(
            grid,
            first,
            second,
            relativeGap,
            cancellationToken
        );
        ImmutableArray<double> from = [.. first];
        ImmutableArray<double> to = [.. second];
        return new Geodesic(grid, from, to, bounds, [.. Parcels(grid, from, to, [.. plan])]);
    }

    /// <summary>
    /// The density at a time from 0, the first end, to 1, the second. Each parcel of mass is shared among the cells
    /// around it, which keeps its mass and its centre. That leaves ripples a few cells long.
    /// </summary>
    /// <exception cref="ArgumentException">The time is not in [0, 1].</exception>
    public ImmutableArray<double> DensityAt(double time)
    {
        if (time is not (>= 0 and <= 1))
        {
            throw Guard.Bad(nameof(time), $"time is {time}; a geodesic runs from 0 to 1.");
        }

        if (time is 0 or 1)
        {
            return time == 0 ? first : second;
        }

        var density = new double[Grid.CellCount];
        foreach (Parcel parcel in parcels)
        {
            parcel.Place(Grid, time, density);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(density);
    }

    /// <summary>Each cell's mass is divided among its links in proportion to their flows.</summary>
    private static IEnumerable<Parcel> Parcels(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        Link[] plan
    )
    {
        var sent = new double[grid.CellCount];
        var received = new double[grid.CellCount];
        foreach ((int source, int target, double flow) in plan)
        {
            sent[source] += flow;
            received[target] += flow;
        }

        foreach ((int source, int target, double flow) in plan)
        {
            yield return new Parcel(
                source,
                target,
                first[source] * (flow / sent[source]),
                second[target] * (flow / received[target])
            );
        }

        for (int cell = 0; cell < grid.CellCount; cell++)
        {
            double fading = sent[cell] > 0 ? 0 : first[cell];
            double appearing = received[cell] > 0 ? 0 : second[cell];
            if (fading > 0 || appearing > 0)
            {
                yield return new Parcel(cell, cell, fading, appearing);
            }
        }
    }
}
