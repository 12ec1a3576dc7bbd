using HeleShaw.Solver.Kernels;

namespace HeleShaw.Solver.Problems;

/// <summary>
/// The gradient-flow step and the projection as one problem in φ = v − v* ≤ 0: the marginals satisfy
/// γ¹ = α e^(−ρu) and γ² ≤ κ e^(−ρφ), with equality where φ &lt; 0.
/// </summary>
/// <param name="Growth">ρ: 1 if mass may change, 0 for the projection.</param>
/// <param name="Kappa">κ; 1 for the projection.</param>
/// <param name="Tau">The time step, which scales the pressure.</param>
/// <param name="Epsilon">The regularization asked for.</param>
/// <param name="LogWeight">log w, less log Z if debiased.</param>
internal sealed record Model(double Growth, double Kappa, double Tau, double Epsilon, double LogWeight)
{
    public bool IsProjection => Growth == 0;

    /// <summary>The law p = νᵐ, which replaces the bound on γ²; null for the hard constraint.</summary>
    public PressureLaw? Law { get; private init; }

    public static Model Step(Grid grid, StepParameters parameters)
    {
        double logZ = parameters.Debias
            ? new Cost(grid.Spacing, parameters.Epsilon, false).LogLatticeSum(grid.Dimension)
            : 0;
        return new Model(
            1,
            parameters.Kappa,
            parameters.Tau,
            parameters.Epsilon,
            (grid.Dimension * Math.Log(grid.Spacing)) - logZ
        )
        {
            Law = parameters.Stiffness is double m
                ? new PressureLaw(m, Math.Log(2 * parameters.Tau / parameters.Kappa))
                : null,
        };
    }

    public static Model Projection(StepParameters parameters) => new(0, 1, parameters.Tau, parameters.Epsilon, 0);

    public Cost CostOn(double spacing, double epsilon) => new(spacing, epsilon, IsProjection);

    public double Pressure(double phi) => phi == 0 ? 0 : (IsProjection ? -phi : Kappa * Swelling(-phi)) / (2 * Tau);

    // eˣ − 1, in forms that keep their digits for small x. Most steps need only the fraction, Padé's, which is exact to
    // rounding there.
    private static double Swelling(double x) =>
        x < 1.0 / 64
            ? x * (120 + (2 * x * x)) / (120 - (x * (60 - (x * (12 - x)))))
            : 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);
}
