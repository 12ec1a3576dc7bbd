namespace HeleShaw.Verification.Snapshots;

/// <summary>A new value may differ from an old one by Absolute + Relative·|old|.</summary>
internal readonly record struct Tolerance(double Absolute, double Relative)
{
    public override string ToString() => Invariant($"{Absolute:0.#e0} + {Relative:0.#e0}·|old|");
}

/// <summary>
/// Two versions of a field with the same shape, and the cell where they differ most for its tolerance.
/// </summary>
internal sealed class FieldDifference
{
    public FieldDifference(SnapshotField old, SnapshotField fresh, Tolerance tolerance)
    {
        Old = old;
        New = fresh;
        Tolerance = tolerance;
        double[] shares = [.. old.Values.Zip(fresh.Values, ShareOf)];
        Share = shares.Max();
        WorstCell = Array.IndexOf(shares, Share);
        CellsOff = shares.Count(share => share > 1);
    }

    public SnapshotField Old { get; }

    public SnapshotField New { get; }

    public Tolerance Tolerance { get; }

    /// <summary>
    /// The largest difference as a share of its tolerance; infinite if either side holds NaN or infinity.
    /// </summary>
    public double Share { get; }

    public int WorstCell { get; }

    public int CellsOff { get; }

    public string Describe() =>
        $"{Old.Name}[{string.Join(", ", Old.IndicesOf(WorstCell))}] "
        + Invariant($"was {Old.Values[WorstCell]:G14} and is {New.Values[WorstCell]:G14}; ")
        + $"{CellsOff} of {Old.Values.Length} values are not within {Tolerance}";

    private double ShareOf(double old, double fresh) =>
        double.IsFinite(old) && double.IsFinite(fresh)
            ? Math.Abs(fresh - old) / (Tolerance.Absolute + (Tolerance.Relative * Math.Abs(old)))
            : double.PositiveInfinity;
}
