using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

internal sealed class DirectStages(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/stages",
            "The direct solution has no time step",
            "Stopping at any time and going on from there gives the same density as one solve.",
            Source
        );

    public override string NonTrivialIf => "it has pressure and a front";

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        double stop = request.Time * choices.NextDouble();
        StepOutput whole = solve(request);
        StepOutput first = solve(request with { Time = stop });
        StepOutput second = solve(request with { Density = first.Density, Time = request.Time - stop });
        return new Observation(
            HasFront(whole),
            new Bound(
                "largest |Δρ|",
                Distance(whole.Density, second.Density),
                Slack * Math.Exp(4 * request.Lambda * (request.Time - stop)),
                $"{SlackReason} The first stage's part then grows freely."
            )
        );
    }
}
