namespace HeleShaw.Verification.Checks;

/// <summary>One step of a flow, as the solver answered it.</summary>
/// <param name="Problem">What it was asked.</param>
/// <param name="Output">Its answer, untouched.</param>
/// <param name="Growth">For a step of the splitting scheme, its first half; null for the gradient flow.</param>
internal sealed record TakenStep(StepProblem Problem, StepOutput Output, Growth? Growth);

/// <summary>The splitting scheme's growth by Φ(p) = 4(λ − p)₊^exponent, at the pressure of the step before.</summary>
internal sealed record Growth(ImmutableArray<double> Pressure, double Exponent)
{
    /// <summary>α/(1 − τΦ(p)), which the scheme then projects.</summary>
    public double[] Apply(StepProblem problem)
    {
        double Rate(double p) => 4 * Math.Pow(Math.Max(0, problem.Parameters.Lambda - p), Exponent);
        return [.. problem.Density.Zip(Pressure, (alpha, p) => alpha / (1 - (problem.Parameters.Tau * Rate(p))))];
    }
}
