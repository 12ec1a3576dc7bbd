using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class Rescaling : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/rescaling",
            "Rescaling time and pressure",
            "Dividing τ by s and multiplying λ by s keeps the density, and multiplies the pressure by s.",
            "The step of Section 2.2 depends on τ and λ through their product alone"
        );

    protected override bool HoldsForAnyMethod => true;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        var parameters = item.Problem.Parameters;

        // Towards λ = 1 and perhaps past it, so that λ stays between 0.1 and 10.
        double factor = 1.5 + (6.5 * item.Choices().NextDouble());
        double s = parameters.Lambda < 1 ? factor : 1 / factor;
        var rescaled = Step.Solve(item.Problem.With(lambda: s * parameters.Lambda, tau: parameters.Tau / s), context);
        double difference = step.Difference(rescaled.Density, [.. rescaled.Pressure.Select(p => p / s)], Math.Abs);
        SolverInfo solver = context.Solver.Info;
        Bound bound = Slack.BetweenSolves("∫κ|ν − ν′| + 2τ|p − p′/s| = 0", difference, item.Problem, solver.Scheme);

        // A pressure law has a scale of its own, so the two solves may settle at different densities.
        double layer = (Slack.Layer(item.Problem, solver) + Slack.Layer(rescaled.Problem, solver)) * step.OldMass;
        return new(
            step.HasPressure,
            layer > 0 ? bound with { Limit = bound.Limit + layer, Reason = Slack.LayerReason } : bound
        );
    }
}
