using HeleShaw.References.Direct;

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

    /// <summary>The steps, for another flow to take; null if the flow is exact in time.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>Where the mass came from; 0 unless the model has a drift or an open wall.</summary>
    public MassBalance Balance { get; init; }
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
    /// <param name="rough">The flow in longer steps.</param>
    /// <param name="fine">The flow whose error this is.</param>
    /// <param name="leastMass">As a sum over the cells. It stands in for the mass of a room that has emptied.</param>
    public static TimeError Between(FlowEnd rough, FlowEnd fine, double leastMass = 0)
    {
        double mass = Math.Max(fine.Density.Sum(), leastMass);
        return new TimeError(
            Over(Math.Abs(rough.Density.Sum() - fine.Density.Sum()), mass),
            Over(Gaps(rough.Density, fine.Density).Sum(), mass),
            Largest(rough.Pressure, fine.Pressure),
            Largest(rough.Nutrient, fine.Nutrient)
        );
    }

    /// <summary>This and a relative error that is the same for every field.</summary>
    public TimeError Plus(double error) => new(Mass + error, Density + error, Pressure + error, Nutrient + error);

    private static double Over(double gap, double size) => gap > 0 ? gap / Math.Max(size, gap) : gap;

    private static IEnumerable<double> Gaps(ImmutableArray<double> rough, ImmutableArray<double> fine) =>
        rough.Zip(fine, (one, other) => Math.Abs(one - other));

    private static double Largest(ImmutableArray<double> rough, ImmutableArray<double> fine) =>
        fine.IsEmpty ? 0 : Over(Gaps(rough, fine).Max(), fine.Max(Math.Abs));
}
