namespace HeleShaw.References.Direct;

/// <summary>One step of a flow, with the two-step backward difference formula y = known + weight · y′ for it.</summary>
/// <param name="Start">Its first time.</param>
/// <param name="End">Later than that. If a law jumps here, it still has its earlier value at this very time.</param>
/// <param name="LastLength">That of the step before; 0 at the start and after a jump, which gives backward Euler.</param>
internal readonly record struct TimeStep(double Start, double End, double LastLength)
{
    /// <summary>Whether to check it with a <see cref="Certificate"/>.</summary>
    public bool IsCertified { get; init; }

    public double Length => End - Start;

    public double Ratio => LastLength > 0 ? Length / LastLength : 0;

    public double Memory => Ratio * Ratio / (1 + (2 * Ratio));

    public double Weight => Length * (1 + Ratio) / (1 + (2 * Ratio));
}
