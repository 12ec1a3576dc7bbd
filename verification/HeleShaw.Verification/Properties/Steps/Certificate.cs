using HeleShaw.Verification.Properties.Dense;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>What the plan, rebuilt from a step's density and pressure alone, says about that step.</summary>
internal sealed class Certificate
{
    public Certificate(Step step)
    {
        var grid = step.Grid;
        var parameters = step.Problem.Parameters;
        var alpha = step.Problem.Density;
        double w = grid.CellVolume;
        double epsilon = parameters.Epsilon;
        double[] v = step.Potential();
        double shift = DenseCost.Shift(grid, parameters);
        double[][] cost = DenseCost.Matrix(step.Problem.Domain, DenseCost.Of);
        var plan = new DensePlan(cost, shift, w, epsilon, alpha, v);
        double allowed = Slack.Residual(step.Problem);
        double divergence = 0;
        double restingEntropy = 0;
        double dual = 0;
        double stored = 0;
        for (int cell = 0; cell < v.Length; cell++)
        {
            double scale = Math.Exp(-v[cell]);
            Residual = Math.Max(Residual, Math.Abs(plan.Second[cell] - (step.Density[cell] * scale)));

            // H(γ²|ν) is infinite wherever a solver rounds a tail to 0, so ν moves towards the plan, by no more than
            // the allowed residual.
            double nu = Math.Clamp(step.Density[cell], 0, double.MaxValue);
            nu += Math.Min(allowed, Math.Max(-allowed, plan.Second[cell] - (nu * scale))) / scale;
            MatchedMass += w * nu;
            divergence += w * (RelativeEntropy(plan.First[cell], alpha[cell]) + RelativeEntropy(plan.Second[cell], nu));
            restingEntropy += alpha[cell] > 0 ? w * alpha[cell] * (Math.Log(alpha[cell]) - Math.Log(w) - 1) : 0;
            double price = scale - parameters.Kappa;
            if (step.Stiffness is double m)
            {
                // The law's energy, and its conjugate.
                stored += w * 2 * parameters.Tau * Math.Pow(nu, m + 1) / (m + 1);
                price *= m / (m + 1) * Math.Pow(Math.Max(0, step.Pressure[cell]), 1 / m);
            }

            dual += w * (alpha[cell] - ((1 + epsilon) * plan.First[cell]) - price);
        }

        double planMass = grid.Mass(plan.First);
        Cost = plan.Transport + divergence;
        EntropicSlack = (epsilon * (restingEntropy - plan.Entropy)) + (shift * (step.OldMass - planMass));
        DualityGap =
            Cost
            + (shift * planMass)
            + (epsilon * plan.Entropy)
            - ((1 - parameters.Kappa) * MatchedMass)
            - dual
            + stored;

        // Without pressure v is the constant v*, and a row's mass has a closed form.
        double RowMass(int i) =>
            alpha[i] == 0
                ? 0
                : Math.Exp(
                    (Math.Log(alpha[i]) + (epsilon * Math.Log(w * cost[i].Sum(c => Math.Exp(-c / epsilon)))) - shift)
                        / (1 + epsilon)
                );
        FreeMass =
            w * Enumerable.Range(0, v.Length).Sum(RowMass) * Math.Pow(parameters.Kappa, -1 - (1 / (1 + epsilon)));
    }

    /// <summary>max |γ² − ν e⁻ᵛ|.</summary>
    public double Residual { get; }

    /// <summary>The new mass, with each cell matched to the plan as far as the allowed residual goes.</summary>
    public double MatchedMass { get; }

    /// <summary>T = Σ w² c γ + H(γ¹|α) + H(γ²|ν).</summary>
    public double Cost { get; }

    /// <summary>
    /// δ: how much more the entropy, and debiasing, charge for leaving all mass in place than for this plan.
    /// </summary>
    public double EntropicSlack { get; }

    /// <summary>The primal objective of (γ, ν) less the dual objective of (u, v).</summary>
    public double DualityGap { get; }

    /// <summary>The mass that the step would reach if nothing limited the density.</summary>
    public double FreeMass { get; }

    // A reference that underflows to 0 beside a denormal value is rounding, so it counts as the smallest double.
    private static double RelativeEntropy(double value, double reference) =>
        value == 0
            ? reference
            : (value * (Math.Log(value) - Math.Log(Math.Max(reference, double.Epsilon)))) - value + reference;
}
