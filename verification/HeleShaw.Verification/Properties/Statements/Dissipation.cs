using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class Dissipation : StepProperty
{
    public const string Reason =
        $"The slack, 3|Ω|R/κ a step, covers the duality gap and the error in mass. {Slack.ResidualReason}";

    public override CheckInfo Info { get; } =
        new(
            "property/dissipation",
            "Dissipation in one step",
            "The plan's cost T is at least (√m₁ − √m₀)², and at most the energy released, 2τλ(m₁ − m₀), plus "
                + "the entropic term δ. Without δ, as the paper prints it, the estimate is false for ε > 0.",
            "Section 2.2, Proposition \"Existence and uniqueness\" (i) and (ii), extended to ε > 0"
        );

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        var certificate = step.Certificate;
        double leastCost = Math.Pow(Math.Sqrt(certificate.MatchedMass) - Math.Sqrt(step.OldMass), 2);
        return new(
            step.HasPressure,
            new Bound("(√m₁ − √m₀)² ≤ T", leastCost, certificate.Cost + Slack.Mass(item.Problem), Reason),
            new Bound(
                "T ≤ 2τλ(m₁ − m₀) + δ",
                certificate.Cost,
                Released(step.OldMass, step.NewMass, step) + Allowance(step),
                Reason
            )
        );
    }

    /// <summary>2τ times the fall in energy between two masses.</summary>
    public static double Released(double before, double after, Step step) =>
        (1 - step.Problem.Parameters.Kappa) * (after - before);

    /// <summary>What a step may cost beyond the energy released: δ and the slack.</summary>
    public static double Allowance(Step step) => step.Certificate.EntropicSlack + (3 * Slack.Mass(step.Problem));
}
