namespace HeleShaw.Solver;

/// <summary>The newton engine.</summary>
public sealed class NewtonEngine(SolverOptions? options = null) : IEngine
{
    /// <inheritdoc/>
    public string Name => "newton";

    /// <inheritdoc/>
    public StepResult Solve(StepProblem problem, CancellationToken cancellationToken = default) => throw new NotImplementedException(options?.ToString());

    /// <inheritdoc/>
    public StepResult Project(Domain domain, ReadOnlySpan<double> density, StepParameters parameters, CancellationToken cancellationToken = default) => throw new NotImplementedException();
}
