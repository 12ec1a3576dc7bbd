using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Engines;

namespace HeleShaw.Solver;

/// <summary>
/// Reaches the scaling algorithm's fixed point by Newton's method, started from coarser grids.
/// It takes a handful of iterations at any size, and its cost is linear in the cells.
/// </summary>
/// <param name="options">Tolerance, threads and limits; the defaults if null.</param>
public sealed class NewtonEngine(SolverOptions? options = null) : IEngine
{
    private readonly SolverOptions options = options ?? new SolverOptions();

    /// <inheritdoc/>
    public string Name => "newton";

    /// <inheritdoc/>
    public StepResult Solve(StepProblem problem, CancellationToken cancellationToken = default) =>
        Job.Step(problem, options, Run, cancellationToken);

    /// <inheritdoc/>
    public StepResult Project(
        Domain domain,
        ReadOnlySpan<double> density,
        StepParameters parameters,
        CancellationToken cancellationToken = default
    ) => Job.Projection(domain, density, parameters, options, Run, cancellationToken);

    private static StepResult Run(Job job)
    {
        using Dual dual = new Ladder(job).Solve();
        int steps = job.History.Count(record => record.CellCount == job.Level.Layout.CellCount && record.Iteration > 0);
        return job.Finish(dual, steps, "Newton steps", "Try a larger tolerance, a larger epsilon or a smaller tau.");
    }
}
