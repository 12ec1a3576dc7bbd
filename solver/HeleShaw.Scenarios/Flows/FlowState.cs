using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// One entry of <c>steps</c> in summary.json. Only <paramref name="Seconds"/> differs between two runs. What the
/// stepper does not count is null.
/// </summary>
internal sealed record StepRecord(
    int Step,
    double Time,
    double Mass,
    double MaxPressure,
    double? Residual,
    int? Iterations,
    int? LinearIterations,
    double Seconds
)
{
    /// <summary>The mass that has grown since the start; null unless the model has a drift or an open wall.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Grown { get; init; }

    /// <summary>Likewise, the mass that has entered through the walls, less what has left.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Entered { get; init; }
}

/// <summary>The first warning of its kind in a run.</summary>
internal sealed record FlowWarning(int Step, WarningKind Kind, string Message)
{
    public override string ToString() => $"Step {Step}: {Message}";
}

/// <summary>All that the rest of a run depends on: the last fields, and what has been reported so far.</summary>
internal sealed record FlowState(
    Domain Domain,
    ImmutableArray<double> Density,
    ImmutableArray<double> Pressure,
    ImmutableList<StepRecord> Steps,
    ImmutableList<FlowWarning> Warnings
)
{
    public Grid Grid => Domain.Grid;

    /// <summary>False if a solver answered a whole flow with its density alone.</summary>
    public bool HasPressure { get; } = !Pressure.IsEmpty;

    /// <exception cref="NotSupportedException">There is none, so a check that needs it is skipped.</exception>
    public ImmutableArray<double> Pressure
    {
        get => HasPressure ? field : throw new NotSupportedException("The solver gave no pressure.");
    } = Pressure;

    /// <inheritdoc cref="StepAnswer.Start"/>
    public ImmutableArray<double> OwnStart { get; init; } = [];

    /// <summary>Empty at the start, and if there is none.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>The number of the last step; 0 at the start.</summary>
    public int Step => Steps.IsEmpty ? 0 : Steps[^1].Step;

    public double Time => Steps.IsEmpty ? 0 : Steps[^1].Time;

    public double Mass => Grid.Mass(Density.AsSpan());

    /// <summary>∫ ρ(1 − ρ), which is 0 for the indicator of a set.</summary>
    public double Mixed => Density.Sum(value => value * (1 - value)) * Grid.CellVolume;

    /// <summary>The total over all steps; null unless each was counted.</summary>
    public int? Iterations => Steps.Aggregate((int?)0, (total, step) => total + step.Iterations);

    public FlowState After(int step, double time, StepAnswer answer, TimeSpan took)
    {
        var record = new StepRecord(
            step,
            time,
            Grid.Mass(answer.Density.AsSpan()),
            answer.Pressure.IsEmpty ? double.NaN : Highest(answer.Pressure),
            answer.Residual,
            answer.Iterations,
            answer.LinearIterations,
            took.TotalSeconds
        )
        {
            Grown = answer.Balance?.Grown + (Steps.IsEmpty ? 0 : Steps[^1].Grown),
            Entered = answer.Balance?.Entered + (Steps.IsEmpty ? 0 : Steps[^1].Entered),
        };
        IEnumerable<FlowWarning> fresh = answer
            .Warnings.ExceptBy(Warnings.Select(warning => warning.Kind), warning => warning.Kind)
            .Select(warning => new FlowWarning(step, warning.Kind, warning.Message));
        return new FlowState(Domain, answer.Density, answer.Pressure, Steps.Add(record), Warnings.AddRange(fresh))
        {
            OwnStart = answer.Start,
            Nutrient = answer.Nutrient,
        };
    }

    // An obstacle's 0 is no pressure, and may lie above all that there are.
    private double Highest(ImmutableArray<double> pressure) =>
        ImmutableCollectionsMarshal.AsArray(pressure)!.Max() is var peak && peak == 0 && Domain.HasObstacles
            ? pressure.Where((_, cell) => !Domain.Obstacles[cell]).DefaultIfEmpty().Max()
            : peak;
}
