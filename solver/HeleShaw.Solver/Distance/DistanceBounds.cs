namespace HeleShaw.Solver;

/// <summary>An interval that contains a squared distance Ŵ². Its unit is that of a mass, Σ w ρ.</summary>
/// <param name="Lower">At least 0, and at most Ŵ².</param>
/// <param name="Upper">At least Ŵ².</param>
public readonly record struct DistanceBounds(double Lower, double Upper)
{
    internal double Width => Upper - Lower;

    internal bool IsWithin(double relativeGap) => Width <= relativeGap * Lower;

    internal DistanceBounds Intersect(DistanceBounds other) =>
        new(other.Lower > Lower ? other.Lower : Lower, other.Upper < Upper ? other.Upper : Upper);
}
