namespace HeleShaw.Solver;

/// <summary>
/// A method that solves the regularized step. Engines hold no state and may be shared between threads.
/// </summary>
public interface IEngine
{
    /// <summary>The engine's name in a scenario.</summary>
    string Name { get; }

    /// <summary>Takes one step of the gradient flow.</summary>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    /// <exception cref="InsufficientMemoryException">The step needs more memory than the machine has.</exception>
    StepResult Solve(StepProblem problem, CancellationToken cancellationToken = default);

    /// <summary>Projects a density on ρ ≤ 1 for the cost |x − y|², keeping its mass. The pressure is −v/(2τ).</summary>
    /// <param name="domain">The grid and its obstacles.</param>
    /// <param name="density">At least 0, and 0 on blocked cells; it may exceed 1.</param>
    /// <param name="parameters">τ and ε. Neither λ nor debiasing changes a projection.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">The parameters have a stiffness.</exception>
    /// <exception cref="ConvergenceException">
    /// The tolerance was not reached, or the mass exceeds the room that it can reach.
    /// </exception>
    StepResult Project(
        Domain domain,
        ReadOnlySpan<double> density,
        StepParameters parameters,
        CancellationToken cancellationToken = default
    );
}
