namespace HeleShaw.References.Flows;

/// <summary>A box of equal cubes, and the state in it. Fields are in C order.</summary>
/// <param name="Cells">Cells along each of 1, 2 or 3 axes.</param>
/// <param name="Size">The length of each axis.</param>
/// <param name="Density">Cell averages: at least 0, and at most 1 under the hard constraint.</param>
internal sealed record FlowStart(IReadOnlyList<int> Cells, IReadOnlyList<double> Size, ImmutableArray<double> Density)
{
    /// <summary>True on blocked cells, which must hold no density; empty for none.</summary>
    public ImmutableArray<bool> Obstacles { get; init; } = [];

    /// <summary>The box's lower corner; null for 0.</summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>Empty for the model's initial value.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    public double Time { get; init; }
}
