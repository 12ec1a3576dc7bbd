using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class LargeOptimality : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/large/optimality",
            "The step is the minimizer, on large grids",
            "On grids of up to 8,192, 256² and 40³ cells, or the most that the solver takes, every cell has the "
                + "marginal of the minimizer, a density from 0 to 1, and a complementary pressure.",
            "Section 3.2, the scaling algorithm and its dual problem"
        );

    public override double CaseCost => 0.2;

    protected override StepCases EntropicCases => LargeSteps.GradientFlow;

    protected override (string, string)? SoftForm =>
        (
            "The step is the minimizer on large grids, under p = ρᵐ",
            "On grids of thousands of cells, or the most that the solver takes, every cell has the marginal of the "
                + "minimizer, and a pressure that is the m-th power of its density."
        );

    protected override ICases<StepCase> CasesToSoften(IStepSolver solver) => LargeSteps.Soft;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Solve(item.Problem, context);
        return new(step.HasPressure, Bounds(step, null, context.Cancellation));
    }

    /// <summary>
    /// All that defines a step, its residual first. With a growth, it is one of the splitting scheme.
    /// </summary>
    public static Bound[] Bounds(Step step, Growth? growth, CancellationToken cancellationToken) =>
        [
            growth is null
                ? CellCertificate.OfGradientFlow(step, cancellationToken)
                : CellCertificate.OfProjection(step, growth, cancellationToken),
            .. DensityAndPressure.Exact(step),
        ];
}
