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

    // e^x − 1 by way of sinh, which keeps its digits for small x.
    public double Pressure(double phi) =>
        phi == 0 ? 0 : (IsProjection ? -phi : Kappa * 2 * Math.Sinh(-phi / 2) * Math.Exp(-phi / 2)) / (2 * Tau);
}
