using System.Runtime.InteropServices;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Geometry;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;
using HeleShaw.Solver.Problems;

namespace HeleShaw.Solver.Engines;

/// <summary>
/// One call to an engine: it takes the user's fields in, owns the threads, and turns a converged dual into a result.
/// </summary>
internal sealed unsafe class Job : IDisposable
{
    /// <summary>A solve that stalls below this has met rounding, which the plan amplifies by 1/ε.</summary>
    public const double RoundingResidual = 1e-7;
    private readonly Domain domain;
    private readonly ImmutableArray<double> before;
    private readonly Embedding embedding;
    private readonly Team team;
    private readonly Workspace workspace;

    public Job(
        Domain domain,
        ImmutableArray<double> density,
        Model model,
        SolverOptions options,
        CancellationToken cancellationToken
    )
    {
        this.domain = domain;
        before = density;
        Options = options;
        embedding = new Embedding(domain.Grid);
        cancellationToken.ThrowIfCancellationRequested();
        MemoryBudget.Require(domain.Grid, model.Epsilon, density.Length - density.AsSpan().Count(0.0));
        team = new Team(options.Threads, cancellationToken);
        workspace = new Workspace(embedding.Layout, team, options.Instructions);
        try
        {
            Level level = Level = new Level(
                workspace,
                model,
                domain.Grid.Spacing,
                domain.HasObstacles && domain.Walls == Walls.Solid
            );
            ForEachCell(
                (i, cell) => (level.Density[i], level.Capacity[i]) = (density[cell], domain.Obstacles[cell] ? 0 : 1)
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Level Level { get; }

    public SolverOptions Options { get; }

    public List<IterationRecord> History { get; } = [];

    public static StepResult Step(
        StepProblem problem,
        SolverOptions options,
        Func<Job, StepResult> run,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        using var job = new Job(
            problem.Domain,
            problem.Density,
            Model.Step(problem.Domain.Grid, problem.Parameters),
            options,
            cancellationToken
        );
        return run(job);
    }

    public static StepResult Projection(
        Domain domain,
        ReadOnlySpan<double> density,
        StepParameters parameters,
        SolverOptions options,
        Func<Job, StepResult> run,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(domain);
        ArgumentNullException.ThrowIfNull(parameters);
        Guard.Density(domain, density, double.PositiveInfinity, nameof(density));
        parameters.RequireHardConstraint("A projection");
        Room.Require(domain, density, options.Tolerance);
        using var job = new Job(domain, [.. density], Model.Projection(parameters), options, cancellationToken);
        return run(job);
    }

    /// <summary>Calls <paramref name="visit"/> with each cell's position in the layout and in C order.</summary>
    public void ForEachCell(Action<int, int> visit)
    {
        Layout layout = embedding.Layout;
        workspace.ForLines(layout, (x, y) =>
        {
            int stride = embedding.Cell(0, 0, 1);
            for (
                int i = layout.Index(x, y, 0), end = i + layout.Nz, cell = embedding.Cell(x, y, 0);
                i < end;
                i++, cell += stride
            )
            {
                visit(i, cell);
            }
        });
    }

    /// <summary>Reads density and pressure off a dual on the user's grid.</summary>
    /// <exception cref="ConvergenceException">It does not meet the tolerance with a certified kernel.</exception>
    public StepResult Finish(Dual dual, int iterations, string unit, string cure)
    {
        double residual = dual.Misfit.Residual;
        if (!(residual <= Options.Tolerance && dual.IsCertifiedFor(Options.Tolerance)))
        {
            if (residual < RoundingResidual)
            {
                cure =
                    "Rounding limits it to about 1e-15·tau·pressure/epsilon: take a larger tolerance or a "
                    + "larger epsilon.";
            }
            else if (Level.Model.IsProjection && Level.SolidWalls)
            {
                cure = "The mass may exceed the room that it can see past solid walls: take a smaller tau.";
            }

            throw new ConvergenceException(
                FormattableString.Invariant(
                    $"No convergence: the residual is {residual:G3} after {iterations} {unit}, and the tolerance is {Options.Tolerance:G3}. {cure}"
                ),
                residual
            );
        }

        Model model = Level.Model;
        double[] density = GC.AllocateUninitializedArray<double>(domain.Grid.CellCount);
        double[] pressure = GC.AllocateUninitializedArray<double>(density.Length);
        double logCellSum = Level.OwnLogCellSum;
        ForEachCell(
            (i, cell) =>
            {
                if (dual.Soft is { } soft)
                {
                    double logDensity = soft.LogDensity(i);
                    density[cell] = Math.Exp(logDensity) + (dual.FaintMass(Level.Density[i], logCellSum) / model.Kappa);
                    pressure[cell] = Math.Exp(model.Law!.Stiffness * logDensity);
                    return;
                }

                double phi = Level.Phi[i];
                density[cell] =
                    phi < 0
                        ? 1
                        : Math.Min(1, (dual.Received[i] + dual.FaintMass(Level.Density[i], logCellSum)) / model.Kappa);
                pressure[cell] = model.Pressure(phi);
            }
        );
        ImmutableArray<double> next = ImmutableCollectionsMarshal.AsImmutableArray(density);
        return new StepResult(
            next,
            ImmutableCollectionsMarshal.AsImmutableArray(pressure),
            residual,
            iterations,
            [.. History],
            Warnings.About(dual, domain, before, next)
        );
    }

    public void Dispose()
    {
        team.Dispose();
        workspace.Dispose();
    }
}
