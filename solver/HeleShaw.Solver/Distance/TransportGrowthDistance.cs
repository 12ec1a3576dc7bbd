using HeleShaw.Solver.Distance;
using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>
/// The paper's transport-growth (Hellinger–Kantorovich) distance Ŵ between two densities, each cell's mass placed at
/// its centre. Ŵ² is the least Σ cγ + H(γ¹ | first) + H(γ² | second) over plans γ, with c = −2 log cos min(|x − y|,
/// π/2).
/// </summary>
public static class TransportGrowthDistance
{
    // Cells this far below the heaviest are left out, and the bounds widened to match, so that no exponential
    // overflows.
    private const double Negligible = 1e-60;

    // Rounding the densities alone moves them by a squared distance of about 1e-32 of their mass.
    private const double Resolution = 1e-29;

    private const long BytesPerCell = 1200;

    /// <summary>Bounds Ŵ² from both sides, with no regularization and with rounding errors allowed for.</summary>
    /// <param name="grid">The cells of both densities.</param>
    /// <param name="first">A density, flat, in C order: finite and at least 0; it may exceed 1.</param>
    /// <param name="second">The other density.</param>
    /// <param name="relativeGap">
    /// Above 0: the bounds are tightened until upper − lower ≤ relativeGap × lower. Gaps down to about 1e-10 can be
    /// reached, unless the densities are nearly equal. Bounds closer together than 1e-29 of the two masses' sum meet
    /// any gap. </param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="ArgumentException">A density does not fit the grid, or a value is out of range.</exception>
    /// <exception cref="ConvergenceException">
    /// The gap was not reached. The message gives the bounds that were.
    /// </exception>
    /// <exception cref="OverflowException">Ŵ² is too large for a double.</exception>
    /// <exception cref="InsufficientMemoryException">The grid needs more memory than the machine has.</exception>
    public static DistanceBounds Squared(
        Grid grid,
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        double relativeGap = 1e-4,
        CancellationToken cancellationToken = default
    ) => Solve(grid, first, second, relativeGap, cancellationToken).Bounds;

    /// <summary>The bounds, and the plan behind the upper one. With no links, all mass changes in place.</summary>
    internal static (DistanceBounds Bounds, IEnumerable<Link> Plan) Solve(
        Grid grid,
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(grid);
        Guard.Field(grid, first, double.PositiveInfinity, nameof(first));
        Guard.Field(grid, second, double.PositiveInfinity, nameof(second));
        Guard.Positive(relativeGap, nameof(relativeGap));
        RequireMemory(grid);
        if (first.SequenceEqual(second))
        {
            return (default, []);
        }

        // Ŵ² is homogeneous in the masses, and scaling by a power of two is exact.
        double[] a = first.ToArray();
        double[] b = second.ToArray();
        int exponent = Math.ILogB(Math.Max(a.Max(), b.Max()));
        double leftOut = Math.Sqrt(Normalize(a, exponent)) + Math.Sqrt(Normalize(b, exponent));
        var lattice = LatticeOf(grid);
        var bounds = Certificate.InPlace(lattice, a, b);
        IEnumerable<Link> plan = [];
        if (bounds.Lower == 0 && bounds.Upper > 0)
        {
            // A little tighter than asked, to leave room for the widening below.
            var pair = new MassPair(lattice, a, b);
            var outcome = ActiveSetMethod.Solve(pair, 0.99 * relativeGap, cancellationToken);
            plan = outcome.Bounds.Upper < bounds.Upper ? Link.Of(pair, outcome.Plan) : [];
            bounds = bounds.Intersect(outcome.Bounds);
        }

        bounds = Widen(bounds, leftOut);
        var result = Rescale(bounds, grid.CellVolume, exponent);
        if (!double.IsFinite(result.Upper))
        {
            throw new OverflowException(
                "The squared distance is too large for a double. Scale both densities down: it scales with them."
            );
        }

        return bounds.IsWithin(relativeGap) || bounds.Width <= Resolution * (a.Sum() + b.Sum())
            ? (result, plan)
            : throw NotReached(result, relativeGap);
    }

    internal static Lattice LatticeOf(Grid grid) =>
        new(
            new Site(grid.Cells[0], grid.Dimension > 1 ? grid.Cells[1] : 1, grid.Dimension > 2 ? grid.Cells[2] : 1),
            grid.Spacing
        );

    /// <summary>
    /// Scales a density in place and empties its negligible cells. Returns a bound on the mass that they held.
    /// </summary>
    private static double Normalize(double[] density, int exponent)
    {
        int emptied = 0;
        for (int cell = 0; cell < density.Length; cell++)
        {
            double scaled = Math.ScaleB(density[cell], -exponent);
            emptied += density[cell] > 0 && scaled < Negligible ? 1 : 0;
            density[cell] = scaled < Negligible ? 0 : scaled;
        }

        return emptied * Negligible;
    }

    // Removing a mass m moves a density by at most √m, so the triangle inequality bounds what that does to Ŵ.
    private static DistanceBounds Widen(DistanceBounds bounds, double distance) =>
        new(
            Math.Max(0, bounds.Lower - (2 * distance * Math.Sqrt(bounds.Lower))),
            bounds.Upper + (2 * distance * Math.Sqrt(bounds.Upper)) + (distance * distance)
        );

    // The margin covers the rounding of the cell volume and of the last few operations; the extra step covers an
    // underflow.
    private static DistanceBounds Rescale(DistanceBounds bounds, double volume, int exponent) =>
        new(
            Math.Max(0, Math.BitDecrement(Math.ScaleB(bounds.Lower * volume * (1 - (8 * Rounding.Unit)), exponent))),
            Math.BitIncrement(Math.ScaleB(bounds.Upper * volume * (1 + (8 * Rounding.Unit)), exponent))
        );

    private static void RequireMemory(Grid grid)
    {
        double needed = BytesPerCell * grid.CellCount / 1e9;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9;
        if (needed > available)
        {
            throw new InsufficientMemoryException(
                FormattableString.Invariant(
                    $"{grid.CellCount} cells need about {needed:F1} GB; there are {available:F1} GB. Use fewer cells."
                )
            );
        }
    }

    private static ConvergenceException NotReached(DistanceBounds bounds, double relativeGap)
    {
        double reached = bounds.Width / bounds.Lower;
        string found = FormattableString.Invariant(
            $"The squared distance lies between {bounds.Lower:R} and {bounds.Upper:R}"
        );
        string gaps = FormattableString.Invariant(
            $"a relative gap of {reached:G2}, and rounding keeps it from reaching {relativeGap:G2}"
        );
        return new ConvergenceException($"{found}: {gaps}. Ask for a wider gap.", reached);
    }
}
