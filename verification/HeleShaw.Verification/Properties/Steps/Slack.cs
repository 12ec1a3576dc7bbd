namespace HeleShaw.Verification.Properties.Steps;

/// <summary>
/// Every slack of the step properties. Each depends on the problem alone, so a solver cannot earn more by being wrong.
/// α is the old density and ν the new, w a cell's volume, κ = 1 − 2τλ, v = −log(κ + 2τp), and γ² the plan's marginal.
/// </summary>
internal static class Slack
{
    public const string ResidualReason =
        "R is ten times the default tolerance of 1e-8, plus the rounding that the plan magnifies by 1/ε; less "
        + "for a dilute density.";

    public const string ConsistencyReason =
        "A first-order method may err by the share f = 4τλ + h + ε(2 + |log w|)/(4τλ) of a step's growth: "
        + "time, grid and entropic error.";

    public const string LayerReason =
        $"{ConsistencyReason} Its first step may also turn the given density into its own, "
        + "by the share δ = (h + 2·modelError)(1 + |log λ|), as ρ = p^(1/m) does.";

    public const string OvershootReason =
        $"{ConsistencyReason} A stiff pressure law in place of the constraint adds (h + 2·modelError) λ. "
        + "For a declared order q below 1, f and h are taken to the power q.";

    /// <summary>What a formula of a few operations on numbers near 1 may lose.</summary>
    public const double Rounding = 1e-14;

    /// <summary>Ten times the default tolerance, as solvers may measure their residual half a sweep apart.</summary>
    public const double AcceptedResidual = 1e-7;

    // Sixteen roundings of a number the size of v.
    private const double PotentialRounding = 16 * 1.11e-16;

    /// <summary>R, the most that |γ² − ν e⁻ᵛ| may be in any cell.</summary>
    public static double Residual(StepProblem problem)
    {
        double kappa = problem.Parameters.Kappa;
        double epsilon = problem.Parameters.Epsilon;

        // An absolute residual would let a dilute density vanish unseen, so R scales with the peak that the step can
        // reach.
        double densest = problem.Density.Max();
        double peak = Math.Min(Math.Max(1, densest), Math.Pow(densest, 1 / (1 + epsilon)) / (kappa * kappa));
        return (peak * (AcceptedResidual + (PotentialRounding * (1 - Math.Log(kappa)) / epsilon))) + Rounding;
    }

    public static Bound OnResidual(double residual, StepProblem problem, string name = "max |γ² − ν e⁻ᵛ| ≤ R") =>
        new(name, residual, Residual(problem), ResidualReason);

    /// <summary>|Ω| R/κ, the most mass that a residual of R in every cell accounts for.</summary>
    public static double Mass(StepProblem problem) => Volume(problem) * Residual(problem) / problem.Parameters.Kappa;

    /// <summary>f, the error allowed to any consistent method, as a share of the growth in one step.</summary>
    public static double Consistency(StepProblem problem)
    {
        var grid = problem.Domain.Grid;
        double growth = Growth(problem);
        return growth
            + grid.Spacing
            + (problem.Parameters.Epsilon * (2 + Math.Abs(Math.Log(grid.CellVolume))) / growth);
    }

    /// <summary>
    /// δ, the relative change of density with which another method may take over the given one, however short the step.
    /// A porous-medium density settles at p^(1/m), which is |log p|/m from 1; δ covers m down to 1/h.
    /// </summary>
    public static double Layer(StepProblem problem, SolverInfo solver) =>
        Softness(problem, solver) * (1 + Math.Abs(Math.Log(problem.Parameters.Lambda)));

    /// <summary>
    /// How far above 1 such a density may settle: a pressure of up to λ over a stiffness of 1/h or more.
    /// </summary>
    public static double Overshoot(StepProblem problem, SolverInfo solver) =>
        Softness(problem, solver) * problem.Parameters.Lambda;

    /// <summary>4τλ, the relative growth in one step without pressure, to first order.</summary>
    public static double Growth(StepProblem problem) => 4 * problem.Parameters.Tau * problem.Parameters.Lambda;

    /// <summary>f·4τλ·m₀, the error in mass allowed to any consistent method.</summary>
    public static double ConsistentMass(StepProblem problem) =>
        Consistency(problem) * Growth(problem) * problem.Domain.Grid.Mass(problem.Density.AsSpan());

    /// <summary>Bounds Σ w (κ Δν + 2τ Δp), a difference between two solves that would be 0 for exact ones.</summary>
    /// <remarks>
    /// φ = ν e⁻ᵛ = κν + 2τp falls as v rises, and raising v in some cells adds to the plan's mass and takes from every
    /// other cell. So where one solve has the larger φ it has the smaller sum of γ², and only the two residuals can
    /// make up the difference. No 1/ε appears, so the bound is as sharp at ε = 1e-6 as at 1.
    /// </remarks>
    public static Bound BetweenSolves(string name, double difference, StepProblem problem, SolverScheme scheme) =>
        scheme == SolverScheme.Entropic
            ? new(
                name,
                difference,
                2 * Volume(problem) * Residual(problem),
                $"Two residuals add up to 2|Ω|R. {ResidualReason}"
            )
            : new(name, difference, 2 * ConsistentMass(problem), $"Two solves may each err. {ConsistencyReason}");

    /// <summary>An error of first order, for a solver that may declare a lower one.</summary>
    public static double AtOrder(double error, SolverInfo solver) =>
        Math.Max(error, Math.Pow(error, Math.Min(1, solver.Order)));

    private static double Softness(StepProblem problem, SolverInfo solver) =>
        solver.Scheme == SolverScheme.Entropic
            ? 0
            : AtOrder(problem.Domain.Grid.Spacing, solver) + (2 * solver.ModelError);

    private static double Volume(StepProblem problem) => problem.Domain.Grid.CellCount * problem.Domain.Grid.CellVolume;
}
