namespace HeleShaw.Solver;

/// <summary>
/// A converged time step. A step that does not converge throws <see cref="ConvergenceException"/> instead.
/// </summary>
public sealed class StepResult
{
    internal StepResult(
        ImmutableArray<double> density,
        ImmutableArray<double> pressure,
        double residual,
        int iterations,
        ImmutableArray<IterationRecord> history,
        ImmutableArray<StepWarning> warnings
    )
    {
        Density = density;
        Pressure = pressure;
        Residual = residual;
        Iterations = iterations;
        History = history;
        Warnings = warnings;
    }

    /// <summary>The new density ν: at least 0, and at most 1 unless there is a stiffness.</summary>
    public ImmutableArray<double> Density { get; }

    /// <summary>The pressure p: at least 0, and 0 on blocked cells.</summary>
    public ImmutableArray<double> Pressure { get; }

    /// <summary>
    /// max |γ² − ν e⁻ᵛ| over the cells. With a stiffness it is relative to the densest cell, if that is dilute or above
    /// 1.
    /// </summary>
    public double Residual { get; }

    /// <summary>Newton steps, or scaling sweeps, on the problem's own grid.</summary>
    public int Iterations { get; }

    /// <summary>Conjugate-gradient iterations on all grids; 0 for the scaling engine.</summary>
    public int LinearIterations => History.Sum(record => record.LinearIterations);

    /// <summary>How the residual fell, coarse grids and larger ε first.</summary>
    public ImmutableArray<IterationRecord> History { get; }

    /// <summary>Reasons why this step, though solved, may be far from the model's solution.</summary>
    public ImmutableArray<StepWarning> Warnings { get; }

    internal StepResult With(IEnumerable<StepWarning> warnings) =>
        new(Density, Pressure, Residual, Iterations, History, [.. Warnings, .. warnings]);
}

/// <summary>One point of a step's convergence history.</summary>
/// <param name="CellCount">The size of the grid being solved.</param>
/// <param name="Epsilon">The regularization being solved.</param>
/// <param name="Iteration">Newton steps or sweeps done so far on this grid with this ε.</param>
/// <param name="Residual">The residual after them.</param>
/// <param name="LinearIterations">Conjugate-gradient iterations spent since the record before.</param>
public readonly record struct IterationRecord(
    int CellCount,
    double Epsilon,
    int Iteration,
    double Residual,
    int LinearIterations
);
