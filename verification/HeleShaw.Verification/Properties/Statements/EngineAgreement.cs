using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class EngineAgreement : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/engine-agreement",
            "Agreement with the scaling engine",
            "The solver gives the density and the pressure of the paper's Algorithm 1, for ε from 0.01 to 1.",
            "Section 3.2: the regularized step has one solution, and Algorithm 1 converges to it"
        );

    public override double CaseCost => 0.004;

    protected override StepCases EntropicCases => RandomSteps.Blurred;

    /// <summary>
    /// The scaling engine that a run compares with. Supply one before the first use to share it between runs.
    /// </summary>
    public static IStepSolver Reference(SharedWork shared, Func<IStepSolver>? supply = null) =>
        shared.Get("scaling engine", supply ?? ScalingSolver);

    public static IStepSolver ScalingSolver() =>
        new BuiltInSolver(new ScalingEngine(new SolverOptions { Threads = 1 }));

    protected override (string, string)? SoftForm => ("Agreement with the scaling engine, under p = ρᵐ", Info.Claim);

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        var reference = new Step(item.Problem, Reference(context.Shared).Solve(item.Problem, context.Cancellation));
        double difference = step.Difference(reference.Density, reference.Pressure, Math.Abs);
        return new(
            reference.HasPressure,
            Slack.BetweenSolves("∫κ|Δν| + 2τ|Δp| = 0", difference, item.Problem, SolverScheme.Entropic)
        );
    }
}
