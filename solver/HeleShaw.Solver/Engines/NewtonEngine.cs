using HeleShaw.Solver.Engines;

namespace HeleShaw.Solver;

/// <summary>
/// Reaches the scaling algorithm's fixed point by Newton's method, started from coarser grids.
/// It takes a handful of iterations at any size, and its cost is linear in the cells.
/// </summary>
/// <param name="options">Tolerance, threads and limits; the defaults if null.</param>
public sealed class NewtonEngine(SolverOptions? options = null) : IEngine
{
    private const int DefaultLimit = 300;
    private readonly SolverOptions options = options ?? new SolverOptions();

    /// <inheritdoc/>
    public string Name => "newton";

    /// <inheritdoc/>
    public StepResult Solve(StepProblem problem, CancellationToken cancellationToken = default) => Job.Step(problem, options, Run, cancellationToken);

    /// <inheritdoc/>
    public StepResult Project(Domain domain, ReadOnlySpan<double> density, StepParameters parameters, CancellationToken cancellationToken = default) =>
        Job.Projection(domain, density, parameters, options, Run, cancellationToken);

    private static StepResult Run(Job job)
    {
        Level level = job.Level;
        double epsilon = level.Model.Epsilon, tolerance = job.Options.Tolerance;
        int limit = job.Options.MaxIterations ?? DefaultLimit;
        StartFromCoarser(level, job);
        double h2 = level.Spacing * level.Spacing, factor = 3;
        double first = Math.Min(h2, 0.1) * 0.5;
        if (first > epsilon * 1.6)
        {
            int rungs = (int)Math.Ceiling(Math.Log(first / epsilon) / Math.Log(factor));
            for (int k = 0; k < rungs; k++)
            {
                Approximate(level, first * Math.Pow(epsilon / first, (double)k / rungs), job).Dispose();
            }
        }

        using var dual = new Dual(level, epsilon, Truncation.FaintDepth(tolerance));
        bool converged = new NewtonIteration(dual, tolerance).Run(limit, job.History);
        int iterations = job.History.Count(record => record.CellCount == level.Layout.CellCount && record.Iteration > 0);
        return converged
            ? job.Finish(dual, iterations)
            : throw job.Failure(dual, $"{iterations} Newton steps", "Try a larger tolerance, a larger epsilon or a smaller tau.");
    }

    private static void StartFromCoarser(Level fine, Job job)
    {
        if (fine.Layout.Nz <= 4 || (fine.Spacing > 0.15 && !fine.Model.IsProjection))
        {
            return;
        }

        using Level coarse = Coarsening.Halve(fine);
        StartFromCoarser(coarse, job);
        using Dual dual = Approximate(coarse, Math.Max(fine.Model.Epsilon, 1 * coarse.Spacing * coarse.Spacing), job);
        Coarsening.Refine(dual, fine);
    }

    private static Dual Approximate(Level level, double epsilon, Job job)
    {
        double tolerance = 1e-2;
        var dual = new Dual(level, epsilon, 20);
        new NewtonIteration(dual, tolerance).Run(40, job.History);
        return dual;
    }
}
