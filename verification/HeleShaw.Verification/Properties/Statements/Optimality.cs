using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class Optimality : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/optimality",
            "The step is the minimizer",
            "The plan, rebuilt from density and pressure in dense code with nothing truncated, has the "
                + "marginals of the minimizer, and its duality gap is zero.",
            "Section 3.2, the scaling algorithm and its dual problem"
        );

    protected override (string, string)? SoftForm => ("The step is the minimizer, under p = ρᵐ", Info.Claim);

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        const string GapReason = "The gap is Σ w 2τp(1 − ν), which the residual and complementarity each move by |Ω|R.";
        return new(
            step.HasPressure,
            Residual(step),
            new Bound(
                "|duality gap| ≤ 2|Ω|R/κ",
                Math.Abs(step.Certificate.DualityGap),
                2 * Slack.Mass(item.Problem),
                GapReason
            )
        );
    }

    public static Bound Residual(Step step) => Slack.OnResidual(step.Certificate.Residual, step.Problem);
}
