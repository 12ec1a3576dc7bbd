using System.Runtime.InteropServices;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Engines;
using HeleShaw.Solver.Geometry;
using HeleShaw.Solver.Problems;

namespace HeleShaw.Solver;

/// <summary>
/// The paper's Algorithm 1, corrected: alternate scaling of rows and columns, with ε lowered tenfold at a time.
/// The scalings are absorbed into the potentials after every sweep, so nothing overflows. It needs about 1/ε sweeps.
/// </summary>
/// <param name="options">Tolerance, threads and limits; the defaults if null.</param>
public sealed class ScalingEngine(SolverOptions? options = null) : IEngine
{
    // A rung above the last only provides a start. It must still settle the long waves, which cost ten times more on
    // the next.
    private const double RungTolerance = 1e-4;
    private readonly SolverOptions options = options ?? new SolverOptions();

    /// <inheritdoc/>
    public string Name => "scaling";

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

    /// <summary>
    /// The potential v = ε log b after each full sweep at the problem's own ε, without end. It is v* = −log κ on
    /// blocked cells.
    /// </summary>
    /// <param name="problem">The step.</param>
    /// <param name="start">The first v: any finite value for each cell.</param>
    public IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return !start.IsDefault && start.Length == problem.Density.Length && start.All(double.IsFinite)
            ? Iterate(problem, start)
            : throw Guard.Bad(
                nameof(start),
                $"start must hold one finite value for each of the {problem.Density.Length} cells."
            );
    }

    private IEnumerable<ImmutableArray<double>> Iterate(StepProblem problem, ImmutableArray<double> start)
    {
        Model model = Model.Step(problem.Domain.Grid, problem.Parameters);
        using var job = new Job(problem.Domain, problem.Density, model, options, CancellationToken.None);
        using var dual = new Dual(job.Level, model.Epsilon, double.PositiveInfinity);
        for (ImmutableArray<double> v = start; ; )
        {
            v = ExactSweep(job, dual, v);
            yield return v;
        }
    }

    // Every column is summed in its own right, so that each iterate is exact to rounding even where a cell receives
    // next to nothing.
    private static unsafe ImmutableArray<double> ExactSweep(Job job, Dual dual, ImmutableArray<double> v)
    {
        Level level = job.Level;
        double top = -Math.Log(level.Model.Kappa);
        job.ForEachCell((i, cell) => level.Phi[i] = level.Capacity[i] * (v[cell] - top));
        dual.Evaluate(Truncation.Depth(double.Epsilon));
        dual.SweepExactly();
        var next = new double[v.Length];
        job.ForEachCell((i, cell) => next[cell] = level.Phi[i] + top);
        return ImmutableCollectionsMarshal.AsImmutableArray(next);
    }

    private static StepResult Run(Job job)
    {
        // The paper starts at ε = 1, where the kernel is dense. Here the first rung is the largest whose windows stay
        // small.
        Level level = job.Level;
        double epsilon = level.Model.Epsilon;
        double tolerance = job.Options.Tolerance;
        double widest = Math.Min(
            1,
            level.Spacing
                * level.Spacing
                * level.Layout.Strides.Length switch
                {
                    3 => 4,
                    2 => 40,
                    _ => 4000,
                }
        );
        int sweeps = 0;
        for (int rung = (int)Math.Max(0, Math.Log10(widest / epsilon)); rung > 0; rung--)
        {
            using var coarse = new Dual(level, epsilon * Math.Pow(10, rung), Truncation.FaintDepth(RungTolerance));
            sweeps += Sweep(job, coarse, Math.Max(tolerance, RungTolerance));
        }

        using var dual = new Dual(level, epsilon, Truncation.FaintDepth(tolerance));
        sweeps += Sweep(job, dual, tolerance);
        return job.Finish(dual, sweeps, "sweeps", "Try the newton engine, a larger epsilon or a larger tolerance.");
    }

    private static int Sweep(Job job, Dual dual, double tolerance)
    {
        // A sweep shrinks the error by (1 + ε)², so 50/ε of them go far below rounding; a projection's rate is set by
        // the domain's width.
        Level level = job.Level;
        double width = level.Model.IsProjection ? Math.Max(1, level.Layout.Nz * level.Spacing) : 1;
        int limit = job.Options.MaxIterations ?? (int)Math.Min(1e9, 1000 + (50 * width * width / dual.Epsilon));
        for (int sweeps = 0; ; sweeps++)
        {
            dual.Evaluate(Truncation.Depth(tolerance));
            double residual = dual.Misfit.Residual;
            bool last = !(residual > tolerance) || sweeps == limit;
            if (last || sweeps < 16 || sweeps % (1 << (int.Log2(sweeps) - 3)) == 0)
            {
                job.History.Add(new IterationRecord(level.Layout.CellCount, dual.Epsilon, sweeps, residual, 0));
            }

            if (last)
            {
                return sweeps;
            }

            dual.Sweep();
        }
    }
}
