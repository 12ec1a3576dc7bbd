using HeleShaw.Solver;

namespace HeleShaw.Verification.Solvers;

// What the built-in solver and the planted faults offer beyond a step. A check that needs one of these skips a solver
// without it.

/// <summary>Exposes the iterates of the scaling algorithm.</summary>
internal interface IIteratingSolver
{
    /// <inheritdoc cref="ScalingEngine.Iterates"/>
    IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start);
}

/// <summary>Runs the splitting scheme with Φ(p) = 4 (λ − p)₊^exponent.</summary>
internal interface ISplittingSolver
{
    StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    );
}

/// <summary>Bounds the squared transport-growth distance.</summary>
internal interface IDistanceSolver
{
    (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    );
}

/// <summary>Takes steps on any pointed partition.</summary>
internal interface IPartitionSolver
{
    StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken);
}

/// <summary>Finds geodesics of the transport-growth distance.</summary>
internal interface IGeodesicSolver
{
    Curve Join(GeodesicProblem problem, CancellationToken cancellationToken);
}
