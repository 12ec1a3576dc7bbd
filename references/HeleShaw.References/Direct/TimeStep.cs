namespace HeleShaw.References.Direct;

/// <summary>One step of a flow, with the two-step backward difference formula y = known + weight · y′ for it.</summary>
/// <param name="Start">Its first time.</param>
/// <param name="Length">Above 0.</param>
/// <param name="LastLength">That of the step before; 0 if there was none, which gives backward Euler.</param>
/// <param name="IsCertified">Whether to check it with a <see cref="Certificate"/>.</param>
internal readonly record struct TimeStep(double Start, double Length, double LastLength, bool IsCertified)
{
    // A certificate costs about as much as a step, and a mistake in the equations shows in any one.
    private const int StepsPerCertificate = 16;

    public double Ratio { get; } = LastLength > 0 ? Length / LastLength : 0;

    public double Memory { get; } = LastLength > 0 ? Length * Length / (LastLength * (LastLength + (2 * Length))) : 0;

    public double Weight => Length * (1 + Ratio) / (1 + (2 * Ratio));

    public double End => Start + Length;

    /// <summary>The steps of a flow, of which the last is certified; none if it takes no time.</summary>
    /// <param name="start">Its first time.</param>
    /// <param name="duration">At least 0.</param>
    /// <param name="steps">At least 1.</param>
    /// <param name="schedule">The share of the time that has passed after a share of the steps.</param>
    public static IEnumerable<TimeStep> Over(double start, double duration, int steps, Func<double, double> schedule)
    {
        double lastLength = 0;
        for (int done = 0; done < steps && duration > 0; done++)
        {
            double passed = duration * schedule((double)done / steps);
            double length = (duration * schedule((done + 1.0) / steps)) - passed;
            yield return new TimeStep(
                start + passed,
                length,
                lastLength,
                (steps - 1 - done) % StepsPerCertificate == 0
            );
            lastLength = length;
        }
    }
}
