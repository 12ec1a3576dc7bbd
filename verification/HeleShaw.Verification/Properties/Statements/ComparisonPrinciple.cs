using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class ComparisonPrinciple : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/comparison",
            "Comparison principle",
            "A smaller density stays the smaller after a step, and has the smaller pressure.",
            "The scaling iteration of Section 3.2 preserves order, as the model does"
        );

    public override string NonTrivialIf => "the two densities differ, the smaller has mass and the larger has pressure";

    protected override bool HoldsForAnyMethod => true;

    protected override (string, string)? SoftForm => ("Comparison principle, under p = ρᵐ", Info.Claim);

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var scheme = context.Solver.Info.Scheme;
        var larger = Step.Shared(item.Problem, context);
        var smaller = Step.Solve(Smaller(item, scheme), context);
        double excess = larger.Difference(smaller.Density, smaller.Pressure, change => Math.Max(0, change));
        return new(
            larger.HasPressure && smaller.OldMass > 0 && smaller.OldMass < larger.OldMass,
            Slack.BetweenSolves("∫κ(ν − ν′)₊ + 2τ(p − p′)₊ = 0", excess, item.Problem, scheme)
        );
    }

    // Close pairs test hardest. Cutting off one end keeps a saturated tumour saturated, which other methods may need.
    private static StepProblem Smaller(StepCase item, SolverScheme scheme)
    {
        var choices = item.Choices();
        var problem = item.Problem;
        var grid = problem.Domain.Grid;
        if (scheme == SolverScheme.Other || choices.Next(3) == 0)
        {
            int[] layers =
            [
                .. Enumerable
                    .Range(0, grid.CellCount)
                    .Where(cell => problem.Density[cell] > 0)
                    .Select(cell => grid.IndexAlong(cell, 0)),
            ];
            int cut = layers.ElementAtOrDefault(choices.Next(layers.Length / 2, layers.Length));
            return problem.WithDensity((value, cell) => grid.IndexAlong(cell, 0) < cut ? value : 0);
        }

        double depth = Math.Pow(10, -3 * choices.NextDouble());
        return problem.WithDensity(
            (value, _) => choices.Next(2) == 0 ? value : value * (1 - (depth * choices.NextDouble()))
        );
    }
}
