using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

internal sealed class DirectComparison(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/comparison",
            "The direct solution keeps order",
            "More initial density, or a later time, never gives less density in any cell.",
            Source
        );

    public override string NonTrivialIf => "it has pressure and a front";

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        double Thinned(double value) => choices.Next(3) == 0 ? value * choices.NextDouble() : value;
        StepOutput state = solve(request);
        StepOutput thinner = solve(request with { Density = [.. request.Density.Select(Thinned)] });
        StepOutput earlier = solve(request with { Time = request.Time * choices.NextDouble() });
        double Surplus(StepOutput lesser) => Largest(lesser.Density.Zip(state.Density, (less, more) => less - more));
        return new Observation(
            HasFront(state),
            new Bound("ρ from less density ≤ ρ", Surplus(thinner), Slack, SlackReason),
            new Bound("ρ at an earlier time ≤ ρ", Surplus(earlier), Slack, SlackReason)
        );
    }
}
