using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>A problem with a solver's answer.</summary>
internal sealed class Step
{
    private readonly Lazy<Certificate> certificate;

    public Step(StepProblem problem, StepOutput output)
    {
        Problem = problem;
        Density = output.Density;
        Pressure = output.Pressure;
        certificate = new(() => new Certificate(this));
    }

    public StepProblem Problem { get; }

    public ImmutableArray<double> Density { get; }

    public ImmutableArray<double> Pressure { get; }

    public Grid Grid => Problem.Domain.Grid;

    public double? Stiffness => Problem.Parameters.Stiffness;

    public double OldMass => Grid.Mass(Problem.Density.AsSpan());

    public double NewMass => Grid.Mass(Density.AsSpan());

    /// <summary>Whether the bound on the density is active somewhere, beyond rounding.</summary>
    public bool HasPressure => Pressure.Max() > 1e-6 * Problem.Parameters.Lambda;

    public Certificate Certificate => certificate.Value;

    /// <summary>The problem of the step after this one.</summary>
    public StepProblem Next =>
        new(
            Problem.Domain,
            [
                .. Density.Select(
                    (nu, cell) =>
                        Problem.Domain.Obstacles[cell] ? 0 : Math.Clamp(nu, 0, Stiffness is null ? 1 : double.MaxValue)
                ),
            ],
            Problem.Parameters
        );

    /// <summary>Solves a problem that no other check needs.</summary>
    public static Step Solve(StepProblem problem, CheckContext context)
    {
        context.Solver.Info.RequireModel(problem.Parameters.Stiffness);
        return context.Solver.Info.Accepts(problem.Domain.Grid)
            ? new(problem, context.Solver.Solve(problem, context.Cancellation))
            : throw new NotSupportedException(
                $"A grid of {string.Join(" × ", problem.Domain.Grid.Cells)} cells is not one that the solver takes."
            );
    }

    /// <summary>Solves a problem once for all the properties of a run.</summary>
    public static Step Shared(StepProblem problem, CheckContext context) =>
        context.Shared.Get(Fingerprint.Of(problem), () => Solve(problem, context));

    /// <summary>The potential v = −log(κ + 2τp).</summary>
    public double[] Potential() =>
        [.. Pressure.Select(p => -Math.Log(Problem.Parameters.Kappa + (2 * Problem.Parameters.Tau * p)))];

    /// <summary>
    /// Σ w (κ size(ν′ − ν) + 2τ size(p′ − p)): the norm in which a step's error is at most its residual, whatever ε.
    /// Under p = ρᵐ the second term has νp in place of p.
    /// </summary>
    public double Difference(
        IReadOnlyList<double> density,
        IReadOnlyList<double> pressure,
        Func<double, double> size
    ) =>
        Integral(cell =>
            (Problem.Parameters.Kappa * size(density[cell] - Density[cell]))
            + (
                2
                * Problem.Parameters.Tau
                * size(Load(density[cell], pressure[cell]) - Load(Density[cell], Pressure[cell]))
            )
        );

    public double Integral(Func<int, double> ofCell) =>
        Grid.CellVolume * Enumerable.Range(0, Grid.CellCount).Sum(ofCell);

    /// <summary>The largest value over the cells; NaN if any is.</summary>
    public double Largest(Func<int, double> ofCell) =>
        Enumerable.Range(0, Grid.CellCount).Select(ofCell).Aggregate(Math.Max);

    /// <summary>
    /// ∫ρ^(m+1)/(m + 1), the energy that a pressure law stores in a density; 0 for the hard constraint.
    /// </summary>
    public double Stored(IReadOnlyList<double> density) =>
        Stiffness is double m ? Integral(cell => Math.Pow(Math.Max(0, density[cell]), m + 1) / (m + 1)) : 0;

    private double Load(double density, double pressure) => Stiffness is null ? pressure : density * pressure;
}
