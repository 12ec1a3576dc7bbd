using HeleShaw.References;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class GrowthLaw : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/growth-law",
            "Consistency with the model",
            "In a short step of a resolved ball, and to first order, mass is made at the rate 4(λ − p)ρ, the "
                + "tumour recedes nowhere, and the highest pressure is that of the exact ball. This holds for any "
                + "method.",
            "Section 1.1, the model; Section 4.1, the pressure in a ball"
        );

    public override string NonTrivialIf => "the ball is saturated";

    public override double CaseCost => 0.006;

    public override ICases<StepCase> CasesFor(IStepSolver solver) => ResolvedSteps.Instance;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        var alpha = item.Problem.Density;
        var lambda = item.Problem.Parameters.Lambda;
        var tau = item.Problem.Parameters.Tau;
        double share = Slack.Consistency(item.Problem);
        double slack = Slack.ConsistentMass(item.Problem);
        SolverInfo solver = context.Solver.Info;
        double settling = Slack.Layer(item.Problem, solver);
        double layer = settling * step.OldMass;
        string reason = layer > 0 ? Slack.LayerReason : Slack.ConsistencyReason;
        bool saturated = alpha.Max() == 1;

        // The mean of the two densities favours neither explicit nor implicit methods.
        double made = step.Integral(cell =>
            4 * tau * (lambda - step.Pressure[cell]) * (alpha[cell] + step.Density[cell]) / 2
        );
        double receded = step.Integral(cell => Math.Max(0, alpha[cell] - step.Density[cell]));
        double peak = saturated ? new BesselBall(step.Grid.Dimension, lambda, Radius(step)).PressureAt(0) : 0;
        return new(
            saturated,
            new Bound(
                "|m₁ − m₀ − 4τ∫(λ − p)ρ| ≤ f·4τλm₀",
                Math.Abs(step.NewMass - step.OldMass - made),
                // The pressure that drives the layer checks growth too, for less than half of the mass that it moves.
                slack + (layer / 2),
                reason
            ),
            new Bound("∫(α − ν)₊ ≤ f·4τλm₀", receded, slack + layer, reason),
            new Bound(
                "|max p − that of the exact ball| ≤ f λ",
                Math.Abs(step.Pressure.Max() - peak),
                // What the layer expels adds to the step's growth, and raises the pressure in proportion.
                (share * lambda) + (peak * settling / Slack.Growth(item.Problem)),
                reason
            )
        );
    }

    private static double Radius(Step step)
    {
        int dimension = step.Grid.Dimension;
        bool inCorner = step.Problem.Density[0] > 0;
        double unitBall = dimension switch
        {
            1 => 2,
            2 => Math.PI,
            _ => 4 * Math.PI / 3,
        };
        return (inCorner ? 2 : 1) * Math.Pow(step.OldMass / unitBall, 1.0 / dimension);
    }
}
