namespace HeleShaw.Verification.Solvers;

/// <summary>What the built-in solver, and the faults planted in it, offer beyond a step on a grid.</summary>
internal interface ILibrarySolver : IStepSolver
{
    /// <inheritdoc cref="ScalingEngine.Iterates"/>
    IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start);

    /// <summary>A step of the splitting scheme with Φ(p) = 4 (λ − p)₊^exponent.</summary>
    StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    );

    /// <summary>Bounds the squared transport-growth distance.</summary>
    (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    );

    /// <summary>A step on any pointed partition.</summary>
    StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken);

    /// <summary>A geodesic of the transport-growth distance.</summary>
    Curve Join(GeodesicProblem problem, CancellationToken cancellationToken);
}

internal static class LibrarySolvers
{
    /// <exception cref="NotSupportedException">It is a user's solver, so a check that needs more is skipped.</exception>
    public static ILibrarySolver Library(this IStepSolver solver) =>
        solver as ILibrarySolver
        ?? throw new NotSupportedException("This concerns our own library, and the solver only takes steps on grids.");
}
