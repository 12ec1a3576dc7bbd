namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The fields at the end of a flow. The pressure is empty if the solver gave none.</summary>
internal sealed record EndState(Grid Grid, ImmutableArray<double> Density, ImmutableArray<double> Pressure)
{
    public double Mass => Grid.Mass(Density.AsSpan());
}
