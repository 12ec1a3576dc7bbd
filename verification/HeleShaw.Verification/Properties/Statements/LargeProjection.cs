using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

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

    public override string NonTrivialIf => "the projection has pressure";

    public override double CaseCost => 0.04;

    public override bool IsSelfTest => true;

    public override ICases<StepCase> CasesFor(IStepSolver solver) =>
        solver is ISplittingSolver
            ? LargeSteps.Splitting
            : throw new NotSupportedException("The solver has no splitting scheme.");

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var (step, growth) = SplittingMass.Split(item, context);
        return new(step.HasPressure, LargeOptimality.Bounds(step, growth, context.Cancellation));
    }
}
