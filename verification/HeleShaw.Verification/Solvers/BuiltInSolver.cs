namespace HeleShaw.Verification.Solvers;

/// <summary>This project's solver, as the checks see it.</summary>
internal sealed class BuiltInSolver(IEngine engine) : ILibrarySolver
{
    public SolverInfo Info { get; } =
        new($"heleshaw {engine.Name}", SolverScheme.Entropic, [1, 2, 3]) { TakesAnyStiffness = true };

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        Output(engine.Solve(problem, cancellationToken));

    public IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start) =>
        new ScalingEngine(new SolverOptions { Threads = 1 }).Iterates(problem, start);

    public StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    )
    {
        var scheme = new SplittingScheme(engine, SplittingScheme.PowerLaw(problem.Parameters.Lambda, growthExponent));
        return Output(scheme.Advance(problem, pressure.AsSpan(), cancellationToken));
    }

    public (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    )
    {
        var (lower, upper) = TransportGrowthDistance.Squared(
            grid,
            first.AsSpan(),
            second.AsSpan(),
            relativeGap,
            cancellationToken
        );
        return (lower, upper);
    }

    public StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken) =>
        Output(
            new PartitionEngine(new SolverOptions { Threads = 1 }).Solve(
                problem.Partition,
                problem.Density.AsSpan(),
                problem.Parameters,
                cancellationToken
            )
        );

    public Curve Join(GeodesicProblem problem, CancellationToken cancellationToken) =>
        Geodesic
            .Between(problem.Grid, problem.First.AsSpan(), problem.Second.AsSpan(), problem.Gap, cancellationToken)
            .DensityAt;

    private static StepOutput Output(StepResult step) =>
        new(step.Density, step.Pressure)
        {
            Iterations = step.Iterations,
            Residual = step.Residual,
            Warnings = step.Warnings,
        };
}
