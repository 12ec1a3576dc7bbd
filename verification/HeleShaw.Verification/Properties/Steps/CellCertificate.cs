using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Dense;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>
/// The residual of a step in every cell, on a grid of any size. With the bounds on the density and the pressure, it is
/// all that defines the step.
/// </summary>
internal static class CellCertificate
{
    public static Bound OfGradientFlow(Step step, CancellationToken cancellationToken)
    {
        double epsilon = step.Problem.Parameters.Epsilon;
        double shift = DenseCost.Shift(step.Grid, step.Problem.Parameters);
        double logVolume = Math.Log(step.Grid.CellVolume);
        double[] v = step.Potential();
        double[] received = new WindowedPlan(step.Problem.Domain, DenseCost.Of, epsilon, v).Received(
            step.Problem.Density,
            (alpha, logSum) => Math.Exp((Math.Log(alpha) + (epsilon * (logVolume + logSum)) - shift) / (1 + epsilon)),
            cancellationToken
        );
        double residual = step.Largest(cell => Math.Abs(received[cell] - (step.Density[cell] * Math.Exp(-v[cell]))));
        return Slack.OnResidual(residual, step.Problem);
    }

    /// <summary>
    /// For the splitting scheme, whose plan sends the grown density at the cost |x − y|², with v = −2τp.
    /// </summary>
    public static Bound OfProjection(Step step, Growth growth, CancellationToken cancellationToken)
    {
        var parameters = step.Problem.Parameters;
        double[] v = [.. step.Pressure.Select(p => -2 * parameters.Tau * p)];
        double[] received = new WindowedPlan(
            step.Problem.Domain,
            length => length * length,
            parameters.Epsilon,
            v
        ).Received(growth.Apply(step.Problem), (grown, _) => grown, cancellationToken);
        double residual = step.Largest(cell => Math.Abs(received[cell] - step.Density[cell]));
        return Slack.OnResidual(residual, step.Problem, "max |γ² − ν| ≤ R");
    }
}
