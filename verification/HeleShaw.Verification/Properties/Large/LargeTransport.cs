using System.Numerics;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Large;

/// <summary>The distance and the geodesic between two rough densities whose optimal plan is known.</summary>
/// <remarks>
/// The cost c is convex, so u(x) = −∇c(s)·x and v(y) = c(s) − u(y − s) have u + v ≤ c, with equality just where
/// y = x + s. So any plan γ that shifts by s is the optimal one from γeᵘ to γeᵛ.
/// </remarks>
internal sealed class LargeTransport(int leastCells = 12_000) : LargeProperty
{
    private const double Gap = 1e-6;

    public override CheckInfo Info { get; } =
        new(
            "property/large/distance",
            "The distance and the geodesic on large grids",
            FormattableString.Invariant($"On {leastCells:N0} ")
                + "cells or more, for rough densities that are built from an optimal plan, the bounds hold its cost, "
                + "and the geodesic moves each of its masses by the closed form.",
            "Section 1.2, and the Appendix"
        );

    public override string NonTrivialIf => "mass moves";

    protected override int LeastCells => leastCells;

    public override Observation Examine(LargeCase item, CheckContext context)
    {
        Random random = item.Choices();
        Grid grid = Lattice.GridOf(item.Cells, (0.5 + random.NextDouble()) / item.Cells.Max());
        int[] shift = [.. item.Cells.Select(_ => random.Next(1, 3))];
        int offset = Lattice.Flat(grid, shift);
        double cellsMoved = Math.Sqrt(shift.Sum(k => k * k));
        double theta = grid.Spacing * cellsMoved;
        double time = 0.2 + (0.6 * random.NextDouble());
        var first = new double[grid.CellCount];
        var second = new double[grid.CellCount];
        var between = new double[grid.CellCount];
        double cost = 0;
        foreach ((int cell, int[] at) in Lattice.Indices(grid).Index())
        {
            if (Enumerable.Range(0, at.Length).Any(axis => at[axis] + shift[axis] >= grid.Cells[axis]))
            {
                continue;
            }

            double u = -2 * Math.Tan(theta) * grid.Spacing * at.Zip(shift, (i, k) => i * k).Sum() / cellsMoved;
            double plan = 0.5 + random.NextDouble();
            double a = first[cell] = plan * Math.Exp(u);
            double b = second[cell + offset] = plan * Math.Exp(DenseCost.Of(theta) - u);

            // The mass travels on a straight line of the cone, whose squared length is its cost.
            Complex from = Math.Sqrt(a);
            var to = Complex.FromPolarCoordinates(Math.Sqrt(b), theta);
            Complex now = ((1 - time) * from) + (time * to);
            cost += grid.CellVolume * Math.Pow(Complex.Abs(to - from), 2);
            Share(between, grid, cell, [.. shift.Select(k => k * now.Phase / theta)], Math.Pow(now.Magnitude, 2));
        }

        var problem = new GeodesicProblem(grid, [.. first], [.. second], Gap);
        (double lower, double upper) = context
            .Solver.Library()
            .SquaredDistance(grid, problem.First, problem.Second, Gap, context.Cancellation);
        ImmutableArray<double> frame = context.Solver.Library().Join(problem, context.Cancellation)(time);
        const string Rounding = "1e-9 of it, for rounding in the densities.";
        return new Observation(
            cost > 0,
            new Bound("lower ≤ the plan's cost", lower, (1 + 1e-9) * cost, Rounding),
            new Bound("the plan's cost ≤ upper", cost, (1 + 1e-9) * upper, Rounding),
            new Bound("upper − lower ≤ gap × lower", upper - lower, 1.001 * Gap * lower, "The stated resolution."),
            new Bound(
                "∫|μₜ − the plan's μₜ|",
                frame.Zip(between, (found, exact) => Math.Abs(found - exact)).Sum(),
                Math.Sqrt(Gap) * between.Sum(),
                "The cost is quadratic near its least, so a plan within the gap is off by about the gap's root."
            )
        );
    }

    /// <summary>Shares a mass among the cells around a point, given in cells from one of them.</summary>
    private static void Share(double[] field, Grid grid, int cell, double[] way, double mass)
    {
        for (int corner = 0; corner < 1 << way.Length; corner++)
        {
            int offset = 0;
            double share = mass;
            for (int axis = 0; axis < way.Length; axis++)
            {
                int index = (int)way[axis] + ((corner >> axis) & 1);
                offset = (offset * grid.Cells[axis]) + index;
                share *= 1 - Math.Abs(index - way[axis]);
            }

            field[cell + offset] += share;
        }
    }
}
