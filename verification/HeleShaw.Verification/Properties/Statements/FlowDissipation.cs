using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class FlowDissipation : StepProperty
{
    private const int Steps = 3;

    public override CheckInfo Info { get; } =
        new(
            "property/flow-dissipation",
            "Dissipation over a flow",
            $"Over {Steps} steps the costs, each a bound on Ŵ², add up to no more than the energy released "
                + "plus the entropic terms. The later steps, which start from the solver's own output, are "
                + "minimizers too.",
            "Section 2.3, the lemma that bounds the sum of squared distances, extended to ε > 0"
        );

    public override string NonTrivialIf => "its last step has pressure";

    public override double CaseCost => 0.006;

    protected override (string, string)? SoftForm =>
        ("Dissipation over a flow, under p = ρᵐ", $"{Info.Claim} The energy is ∫ −λρ + ρ^(m+1)/(m + 1).");

    public override Observation Examine(StepCase item, CheckContext context)
    {
        List<Step> flow = [Step.Shared(item.Problem, context)];
        while (flow.Count < Steps)
        {
            flow.Add(Step.Solve(flow[^1].Next, context));
        }

        double limit =
            Dissipation.Released(flow[0].OldMass, flow[^1].NewMass, flow[0]) + flow.Sum(Dissipation.Allowance);
        double freed = flow[0].Stored(item.Problem.Density) - flow[^1].Stored(flow[^1].Density);
        limit += 2 * item.Problem.Parameters.Tau * freed;
        var sum = new Bound(
            flow[0].Stiffness is null ? "Σ T ≤ 2τλ(mₙ − m₀) + Σ δ" : "Σ T ≤ 2τ(E₀ − Eₙ) + Σ δ",
            flow.Sum(step => step.Certificate.Cost),
            limit,
            Dissipation.Reason
        );
        return new(flow[^1].HasPressure, [sum, .. flow.Skip(1).Select(Optimality.Residual)]);
    }
}
