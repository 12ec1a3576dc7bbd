using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class Symmetry : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/symmetry",
            "Reflections and swaps of axes",
            "Reflecting the problem and reordering its axes does the same to the density and the pressure.",
            "The cost of Section 1.2 depends on distance alone"
        );

    public override string NonTrivialIf => "the transformation moves its density";

    protected override bool HoldsForAnyMethod => true;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        var turn = CellMap.RandomTurn(step.Grid, item.Choices());
        var turned = Step.Solve(turn.Apply(item.Problem), context);
        double difference = turned.Difference(turn.Apply(step.Density), turn.Apply(step.Pressure), Math.Abs);
        return new(
            !turned.Problem.Density.SequenceEqual(item.Problem.Density),
            Slack.BetweenSolves("∫κ|Δν| + 2τ|Δp| = 0", difference, item.Problem, context.Solver.Info.Scheme)
        );
    }
}
