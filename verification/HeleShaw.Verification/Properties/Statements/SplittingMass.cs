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

    public override string NonTrivialIf => "the projection has pressure";

    public override double CaseCost => 0.006;

    public override bool IsSelfTest => true;

    public override ICases<StepCase> CasesFor(IStepSolver solver) =>
        solver is ISplittingSolver
            ? ResolvedSteps.Instance
            : throw new NotSupportedException("The solver has no splitting scheme.");

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var problem = item.Problem;
        var lambda = problem.Parameters.Lambda;
        var tau = problem.Parameters.Tau;
        var choices = item.Choices();

        // Either exponent keeps Φ(0) below 4λ, and so the grown mass within the domain's room.
        double exponent = Math.Pow(1 + choices.NextDouble(), lambda < 1 ? 1 : -1);
        ImmutableArray<double> before = [.. problem.Density.Select(_ => 1.2 * lambda * choices.NextDouble())];
        var step = new Step(
            problem,
            ((ISplittingSolver)context.Solver).Split(problem, before, exponent, context.Cancellation)
        );
        double grown = step.Integral(cell =>
            problem.Density[cell] / (1 - (4 * tau * Math.Pow(Math.Max(0, lambda - before[cell]), exponent)))
        );
        var mass = new Bound(
            "|m₁ − ∫α/(1 − τΦ(p))| ≤ |Ω|R/κ",
            Math.Abs(step.NewMass - grown),
            Slack.Mass(problem),
            Slack.ResidualReason
        );
        return new(step.HasPressure, [mass, .. DensityAndPressure.Exact(step)]);
    }
}
