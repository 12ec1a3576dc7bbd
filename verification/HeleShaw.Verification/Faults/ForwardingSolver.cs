using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Passes every call, capabilities included, to the built-in solver or another wrapper of it.</summary>
internal abstract class ForwardingSolver(IStepSolver inner) : ILibrarySolver
{
    public virtual SolverInfo Info => inner.Info;

    public virtual StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        inner.Solve(problem, cancellationToken);

    public virtual IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start) =>
        inner.Library().Iterates(problem, start);

    public virtual StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    ) => inner.Library().Split(problem, pressure, growthExponent, cancellationToken);

    public virtual (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    ) => inner.Library().SquaredDistance(grid, first, second, relativeGap, cancellationToken);

    public virtual StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken) =>
        inner.Library().SolveOn(problem, cancellationToken);

    public virtual Curve Join(GeodesicProblem problem, CancellationToken cancellationToken) =>
        inner.Library().Join(problem, cancellationToken);
}
