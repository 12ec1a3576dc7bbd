namespace HeleShaw.Verification.Properties;

/// <summary>One inequality, value ≤ limit, on one case. Write it so that the limit is not negative.</summary>
/// <param name="Name">The inequality in a few words or symbols; the same on every case.</param>
/// <param name="Value">The side that must be the smaller.</param>
/// <param name="Limit">The other side, with its slack.</param>
/// <param name="Reason">Why the slack is what it is.</param>
internal sealed record Bound(string Name, double Value, double Limit, string Reason)
{
    /// <summary>False if either side is NaN or infinite.</summary>
    public bool Holds => double.IsFinite(Value) && double.IsFinite(Limit) && Value <= Limit;

    /// <summary>The share of the limit that the value takes: 1 attains the bound, and more breaks it.</summary>
    public double Share =>
        (Holds, Limit > 0) switch
        {
            (true, true) => Math.Max(0, Value / Limit),
            (true, false) => 0,
            _ when !double.IsFinite(Value) || !double.IsFinite(Limit) => double.NaN,
            (false, true) => Value / Limit,
            (false, false) => double.PositiveInfinity,
        };

    public string Describe() =>
        FormattableString.Invariant($"{Name}: {Value:G9} exceeds {Limit:G9} by {Value - Limit:G3}");
}
