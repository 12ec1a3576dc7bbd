using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class MassBounds : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/mass-bounds",
            "Mass bounds",
            "The new mass is at most M, that of growth without pressure, which tends to m₀/κ² with ε. It "
                + "falls short of M by no more than the pressure explains, so without pressure the two are equal. "
                + "Another method keeps the mass between m₀ and m₀/κ².",
            "Section 2.2, Proposition \"Existence and uniqueness\" (i), sharpened and extended to ε > 0"
        );

    public override string NonTrivialIf => "it has mass";

    protected override bool HoldsForAnyMethod => true;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        return new(
            step.OldMass > 0,
            context.Solver.Info.Scheme == SolverScheme.Entropic ? Exact(step) : Approximate(step)
        );
    }

    // Σ w ν e⁻ᵛ is the plan's mass, and each row's mass rises with v, which lies between its least value and v*.
    private static Bound[] Exact(Step step)
    {
        const string Reason = $"The slack is |Ω|R/κ. {Slack.ResidualReason}";
        var parameters = step.Problem.Parameters;
        double free = step.Certificate.FreeMass;
        double Stiffness(double pressure) => 1 + (2 * parameters.Tau * pressure / parameters.Kappa);
        double least = free * Math.Pow(Stiffness(step.Pressure.Max()), -1 / (1 + parameters.Epsilon));
        double weighted = step.Integral(cell => step.Density[cell] * Stiffness(step.Pressure[cell]));
        return
        [
            new("m₁ ≤ M", step.NewMass, free + Slack.Mass(step.Problem), Reason),
            new("M (1 + 2τ max p/κ)^(−1/(1+ε)) ≤ ∫ν(1 + 2τp/κ)", least, weighted + Slack.Mass(step.Problem), Reason),
        ];
    }

    private static Bound[] Approximate(Step step)
    {
        double kappa = step.Problem.Parameters.Kappa;
        double slack = Slack.ConsistentMass(step.Problem);
        return
        [
            new("m₁ ≤ m₀/κ²", step.NewMass, (step.OldMass / (kappa * kappa)) + slack, Slack.ConsistencyReason),
            new("m₀ ≤ m₁", step.OldMass, step.NewMass + slack, Slack.ConsistencyReason),
        ];
    }
}
