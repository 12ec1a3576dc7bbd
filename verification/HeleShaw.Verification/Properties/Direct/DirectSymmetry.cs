using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

internal sealed class DirectSymmetry(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/symmetry",
            "The direct solution has no favourite direction",
            "Reflecting the problem and reordering its axes does the same to the density and the pressure.",
            Source
        );

    public override string NonTrivialIf => "it has pressure and a front";

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        var turn = CellMap.RandomTurn(request.Grid, choices);
        StepOutput state = solve(request);
        StepOutput turned = solve(
            request with
            {
                Domain = turn.Apply(request.Domain),
                Density = [.. turn.Apply(request.Density)],
            }
        );
        return new Observation(HasFront(state), Same(turned, turn.Apply(state.Density), turn.Apply(state.Pressure)));
    }
}
