using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class SplittingMass : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/splitting",
            "A step of the splitting scheme",
            "The step divides the density by 1 − τΦ(p), and its projection keeps that mass, with density at most 1 and "
                + "complementary pressure.",
            "Section 5.1, the splitting scheme"
        );

    public override double CaseCost => 0.006;

    public override bool IsSelfTest => true;

    protected override StepCases EntropicCases => ResolvedSteps.Instance;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var (step, growth) = Split(item, context);
        double[] grown = growth.Apply(item.Problem);
        var mass = new Bound(
            "|m₁ − ∫α/(1 − τΦ(p))| ≤ |Ω|R/κ",
            Math.Abs(step.NewMass - step.Integral(cell => grown[cell])),
            Slack.Mass(item.Problem),
            Slack.ResidualReason
        );
        return new(step.HasPressure, [mass, .. DensityAndPressure.Exact(step)]);
    }

    /// <summary>Takes a step of the splitting scheme, with a random exponent and a random pressure before it.</summary>
    public static (Step Step, Growth Growth) Split(StepCase item, CheckContext context)
    {
        var problem = item.Problem;
        var lambda = problem.Parameters.Lambda;
        var choices = item.Choices();

        // Either exponent keeps Φ(0) below 4λ, and so the grown mass within the domain's room.
        double exponent = Math.Pow(1 + choices.NextDouble(), lambda < 1 ? 1 : -1);
        ImmutableArray<double> before = [.. problem.Density.Select(_ => 1.2 * lambda * choices.NextDouble())];
        var output = context.Solver.Library().Split(problem, before, exponent, context.Cancellation);
        return (new Step(problem, output), new Growth(before, exponent));
    }
}

internal sealed class LargeProjection : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/large/projection",
            "The splitting scheme's projection is the minimizer",
            "On grids of thousands of cells, with and without obstacles, every cell receives the grown density "
                + "by the optimal plan for the cost |x − y|², with density at most 1 and complementary pressure.",
            "Section 5.1, the splitting scheme"
        );

    public override double CaseCost => 0.04;

    public override bool IsSelfTest => true;

    protected override StepCases EntropicCases => LargeSteps.Splitting;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var (step, growth) = SplittingMass.Split(item, context);
        return new(step.HasPressure, LargeOptimality.Bounds(step, growth, context.Cancellation));
    }
}
