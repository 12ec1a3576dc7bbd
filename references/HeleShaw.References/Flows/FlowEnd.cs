namespace HeleShaw.References.Flows;

/// <summary>The state that a <see cref="ModelFlow"/> reached. Fields are in C order, and 0 on obstacles.</summary>
/// <param name="Density">Cell averages.</param>
/// <param name="Pressure">At the cells' centres.</param>
/// <param name="Nutrient">At the cells' centres; empty if the model has none.</param>
/// <param name="Steps">How many were taken.</param>
internal sealed record FlowEnd(
    ImmutableArray<double> Density,
    ImmutableArray<double> Pressure,
    ImmutableArray<double> Nutrient,
    int Steps
)
{
    /// <summary>0 if the flow is exact in time, or was not compared with another.</summary>
    public TimeError TimeError { get; init; } = new(0, 0, 0, 0);

    /// <summary>The flow in longer steps that <see cref="TimeError"/> is the distance from; null if none.</summary>
    public FlowEnd? Rough { get; init; }
}

/// <summary>
/// The distance from the same flow in half as many steps. That is the error itself at first order, as where tumours
/// merge, and three times it at second.
/// </summary>
/// <param name="Mass">Over the mass.</param>
/// <param name="Density">In L¹, over the mass.</param>
/// <param name="Pressure">The largest difference, over the peak.</param>
/// <param name="Nutrient">Likewise.</param>
internal sealed record TimeError(double Mass, double Density, double Pressure, double Nutrient)
{
    public static TimeError Between(FlowEnd rough, FlowEnd fine)
    {
        double mass = fine.Density.Sum();
        return new TimeError(
            Over(Math.Abs(rough.Density.Sum() - mass), mass),
            Over(Gaps(rough.Density, fine.Density).Sum(), mass),
            Largest(rough.Pressure, fine.Pressure),
            Largest(rough.Nutrient, fine.Nutrient)
        );
    }

    private static double Over(double gap, double size) => gap > 0 ? gap / Math.Max(size, gap) : gap;

    private static IEnumerable<double> Gaps(ImmutableArray<double> rough, ImmutableArray<double> fine) =>
        rough.Zip(fine, (one, other) => Math.Abs(one - other));

    private static double Largest(ImmutableArray<double> rough, ImmutableArray<double> fine) =>
        fine.IsEmpty ? 0 : Over(Gaps(rough, fine).Max(), fine.Max(Math.Abs));
}
