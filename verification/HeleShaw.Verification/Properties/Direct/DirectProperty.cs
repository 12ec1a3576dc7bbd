using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

/// <summary>
/// A statement that holds exactly for the direct solution on any grid. It takes the random steps' data, with τ for the
/// time, and ignores the solver under test.
/// </summary>
internal abstract class DirectProperty(DirectMethod method) : Property<StepCase>
{
    protected const string Source = "The model, integrated in time";

    // Each solve leaves a residual of 1e-11 in each of up to 1024 cells, which may all flow to one cell of the front.
    protected const double Slack = 2e-8;
    protected const string SlackReason = "2e-8: a residual of 1e-11 in each of 1024 cells, for each of two solves.";

    public override double CaseCost => 0.001;

    public sealed override bool IsSelfTest => true;

    /// <summary>4λt from 0.01 to 8, so that some flows take two stages.</summary>
    protected virtual StepCases Cases => new RandomSteps(0, 1024, Draw.LogUniform(1e-3, 0.8));

    public static IReadOnlyList<IProperty> All(DirectMethod method) =>
        [
            new DirectEquation(method),
            new DirectMoments(method),
            new DirectComparison(method),
            new DirectSymmetry(method),
            new DirectThinWall(method),
            new DirectStages(method),
        ];

    public sealed override ICases<StepCase> CasesFor(IStepSolver solver) => Cases;

    public sealed override Observation Examine(StepCase item, CheckContext context)
    {
        StepProblem step = item.Problem;
        var request = new DirectRequest(step.Domain, step.Parameters.Lambda, step.Density, 5 * step.Parameters.Tau);
        return Examine(request, item.Choices(), other => method.Solve(other, context.Cancellation));
    }

    protected static double Largest(IEnumerable<double> values) => values.Aggregate(0.0, Math.Max);

    protected static double Distance(IEnumerable<double> first, IEnumerable<double> second) =>
        Largest(first.Zip(second, (a, b) => Math.Abs(a - b)));

    /// <summary>Whether there is pressure, and a cell that is partly full.</summary>
    protected static bool HasFront(StepOutput state) =>
        state.Pressure.Any(p => p > 0) && state.Density.Any(value => value is > 0 and < 1);

    /// <summary>The bounds for two states that should be the same.</summary>
    protected static Bound[] Same(StepOutput state, IEnumerable<double> density, IEnumerable<double> pressure) =>
        [
            new("largest |Δρ|", Distance(state.Density, density), Slack, SlackReason),
            new(
                "largest |Δp|",
                Distance(state.Pressure, pressure),
                2e-3 * state.Pressure.Max(),
                "Each pressure is solved to a thousandth of its peak, and most are far closer."
            ),
        ];

    protected abstract Observation Examine(
        DirectRequest request,
        Random choices,
        Func<DirectRequest, StepOutput> solve
    );
}
