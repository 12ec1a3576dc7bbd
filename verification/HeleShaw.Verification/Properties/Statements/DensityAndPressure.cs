using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class DensityAndPressure : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/density-and-pressure",
            "Density at most 1, with complementary pressure",
            "The new density lies between 0 and 1 and keeps off obstacles. The pressure is not negative, and "
                + "acts only where the tumour is saturated.",
            "Section 1.1, the model; Section 2.2, the lemma on one step"
        );

    protected override bool HoldsForAnyMethod => true;

    protected override (string, string)? SoftForm =>
        (
            "The pressure is ρᵐ",
            "The new density is not negative and keeps off obstacles, and the pressure is its m-th power."
        );

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Shared(item.Problem, context);
        return new(
            step.HasPressure,
            context.Solver.Info.Scheme == SolverScheme.Entropic ? Exact(step) : Approximate(step, context.Solver.Info)
        );
    }

    /// <summary>The bounds for a solver of the entropic step, or of the splitting scheme's projection.</summary>
    public static Bound[] Exact(Step step)
    {
        const string Reason = "Rounding alone.";
        double twoTau = 2 * step.Problem.Parameters.Tau;
        Bound[] signs =
        [
            new("−ν ≤ 0", -step.Density.Min(), Slack.Rounding, Reason),
            new("−2τp ≤ 0", -twoTau * step.Pressure.Min(), Slack.Rounding, Reason),
            new(
                "ν = 0 on obstacles",
                step.Largest(cell => step.Problem.Domain.Obstacles[cell] ? step.Density[cell] : 0),
                0,
                "No slack."
            ),
        ];
        if (step.Stiffness is double m)
        {
            double off = step.Largest(cell => OffTheLaw(step, cell, m));
            return [.. signs, Slack.OnResidual(off, step.Problem, "p = νᵐ, to R")];
        }

        double idle = step.Largest(cell => twoTau * step.Pressure[cell] * (1 - step.Density[cell]));
        return
        [
            new("ν ≤ 1", step.Density.Max(), 1 + Slack.Rounding, Reason),
            .. signs,
            Slack.OnResidual(idle, step.Problem, "2τp(1 − ν) ≤ R"),
        ];
    }

    // The law is flat at ν = 0 and steep at 1, so the distance from it is taken in κν or in 2τp, whichever is less.
    private static double OffTheLaw(Step step, int cell, double m)
    {
        var parameters = step.Problem.Parameters;
        double nu = Math.Max(0, step.Density[cell]);
        double p = Math.Max(0, step.Pressure[cell]);
        return Math.Min(
            parameters.Kappa * Math.Abs(nu - Math.Pow(p, 1 / m)),
            2 * parameters.Tau * Math.Abs(p - Math.Pow(nu, m))
        );
    }

    // A cell that the front cuts has pressure though it is not full, so complementarity holds only in the mean.
    private static Bound[] Approximate(Step step, SolverInfo solver)
    {
        double share = Slack.AtOrder(Slack.Consistency(step.Problem), solver);
        double density = share * Slack.Growth(step.Problem);
        double pressure = share * step.Problem.Parameters.Lambda;
        double outside = step.Integral(cell => Math.Abs(step.Pressure[cell] * (1 - step.Density[cell])));
        return
        [
            new(
                "ν ≤ 1",
                step.Density.Max(),
                1 + density + Slack.Overshoot(step.Problem, solver),
                Slack.OvershootReason
            ),
            new("−ν ≤ 0", -step.Density.Min(), density, Slack.ConsistencyReason),
            new("−p ≤ 0", -step.Pressure.Min(), pressure, Slack.ConsistencyReason),
            new("∫|p(1 − ν)| ≤ f λ m₀", outside, pressure * step.OldMass, Slack.ConsistencyReason),
        ];
    }
}
