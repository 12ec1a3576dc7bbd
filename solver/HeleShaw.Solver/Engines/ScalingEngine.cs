namespace HeleShaw.Solver;

/// <summary>The scaling engine.</summary>
public sealed class ScalingEngine(SolverOptions? options = null) : IEngine
{
    /// <inheritdoc/>
    public string Name => "scaling";

    /// <inheritdoc/>
    public StepResult Solve(StepProblem problem, CancellationToken cancellationToken = default) => throw new NotImplementedException(options?.ToString());

    /// <inheritdoc/>
    public StepResult Project(Domain domain, ReadOnlySpan<double> density, StepParameters parameters, CancellationToken cancellationToken = default) => throw new NotImplementedException();

    /// <summary>The potential v after each full sweep at the problem's own ε, without end; v* on blocked cells.</summary>
    public IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start) => throw new NotImplementedException();
}
