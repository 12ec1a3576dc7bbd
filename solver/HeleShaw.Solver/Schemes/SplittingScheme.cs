namespace HeleShaw.Solver;

/// <summary>Growth by any law Φ, then projection on ρ ≤ 1.</summary>
public sealed class SplittingScheme(IEngine engine, Func<double, double> growth)
{
    /// <summary>The paper's law Φ(p) = 4 (λ − p)₊^exponent.</summary>
    public static Func<double, double> PowerLaw(double lambda, double exponent) => p => p < lambda ? 4 * Math.Pow(lambda - p, exponent) : 0;

    /// <summary>Divides the density by 1 − τΦ(p), with the pressure of the step before (empty or zeros at first), and projects it.</summary>
    public StepResult Advance(StepProblem problem, ReadOnlySpan<double> pressure, CancellationToken cancellationToken = default) =>
        throw new NotImplementedException($"{engine}{growth}");
}
