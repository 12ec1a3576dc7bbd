namespace HeleShaw.Verification.Studies.Limits;

/// <summary>One run of a series: what a solver computed on one grid.</summary>
/// <param name="H">The size of its cells or elements, in any unit that the runs share.</param>
/// <param name="Domain">The grid on which its fields are given.</param>
/// <param name="End">Its last state. The pressure and the nutrient are judged if every run has them.</param>
internal sealed record ComputedRun(double H, Domain Domain, EndState End)
{
    /// <summary>The initial density as the solver saw it; empty if it was not handed in.</summary>
    public ImmutableArray<double> OwnStart { get; init; } = [];

    /// <summary>The exact initial density on the same cells. It is needed only if some run has its own start.</summary>
    public ImmutableArray<double> Given { get; init; } = [];

    /// <summary>Its steps in time, if they are known.</summary>
    public int? Steps { get; init; }

    /// <summary>A relative error in growth that the method is known to make on this grid, and is excused.</summary>
    public double Bias { get; init; }

    /// <summary>The last state with no pressure on obstacles, where it has no meaning.</summary>
    public EndState OffObstacles =>
        End with
        {
            Pressure = [.. End.Pressure.Select((pressure, cell) => Domain.Obstacles[cell] ? 0 : pressure)],
        };
}
