using HeleShaw.Solver.Duals;

namespace HeleShaw.Solver.Engines;

/// <summary>
/// Leads Newton's method to the user's problem through easier ones: coarser grids first, then larger ε on the same
/// grid.
/// </summary>
internal sealed class Ladder(Job job)
{
    // ε/h² on a coarse grid. Below about 0.3 the plan snaps to the lattice, and only a descent in ε follows it there.
    private const double CoarseWidth = 0.5;
    private const double SnapWidth = 0.3;
    private const double Descent = 3;

    // Going to the next rung disturbs the marginals by more than this anyway.
    private const double RungTolerance = 0.03;
    private const int RungLimit = 40;
    private const int Patience = 10;
    private const int DefaultLimit = 400;

    // The pressure is screened over a length of ½, so a grid with cells wider than this says nothing about it.
    private const double WidestCell = 0.3;

    /// <summary>Solves on the user's grid. The caller owns the dual, and must check its residual.</summary>
    public Dual Solve() => Climb(job.Level, job.Level.Model.Epsilon);

    private Dual Climb(Level level, double target)
    {
        if (level.Layout.Nz > 4 && (2 * level.Spacing <= WidestCell || level.Model.IsProjection))
        {
            using Level coarse = Coarsening.Halve(level);
            using Dual solved = Climb(
                coarse,
                Math.Max(level.Model.Epsilon, CoarseWidth * coarse.Spacing * coarse.Spacing)
            );
            Coarsening.Refine(solved, level);
        }

        double snap = SnapWidth * Math.Min(level.Spacing * level.Spacing, 0.1);
        double epsilon = snap > 1.6 * target ? snap : target;
        for (bool started = false; ; )
        {
            // If the start is too far off (a coarse grid cannot see a fine maze), back up to a larger ε, where any
            // start will do.
            bool final = level == job.Level && epsilon == target;
            bool mayBackUp = !started && CanWiden(level, 8 * epsilon);
            (Dual dual, bool converged) = Attempt(level, epsilon, final, mayBackUp ? Patience : int.MaxValue);
            started =
                converged
                || !mayBackUp
                || dual.Misfit.Residual <= NewtonIteration.FarResidual
                || job.Options.MaxIterations <= Patience;
            if (started && epsilon == target)
            {
                return dual;
            }

            dual.Dispose();
            double rungs = Math.Ceiling(Math.Log(epsilon / target) / Math.Log(Descent));
            epsilon =
                !started ? 8 * epsilon
                : rungs <= 1 ? target
                : epsilon * Math.Pow(target / epsilon, 1 / rungs);
        }
    }

    private static bool CanWiden(Level level, double epsilon)
    {
        double side = 2.0 * level.Model.CostOn(level.Spacing, epsilon).Reach(Truncation.Depth(1));
        double window =
            Math.Min(side, level.Layout.Nx) * Math.Min(side, level.Layout.Ny) * Math.Min(side, level.Layout.Nz);
        return epsilon < 1 && window * level.Layout.CellCount < 1e8;
    }

    private (Dual Dual, bool Converged) Attempt(Level level, double epsilon, bool final, int patience)
    {
        double tolerance = final ? job.Options.Tolerance : RungTolerance;
        var dual = new Dual(level, epsilon, Truncation.FaintDepth(tolerance));
        try
        {
            int limit = job.Options.MaxIterations ?? (final ? DefaultLimit : RungLimit);
            return (dual, new NewtonIteration(dual, tolerance, final).Run(limit, patience, job.History));
        }
        catch
        {
            dual.Dispose();
            throw;
        }
    }
}
