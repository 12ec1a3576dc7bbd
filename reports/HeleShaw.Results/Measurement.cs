using System.Globalization;
using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>How a comparison of two runs reads a change in a measurement.</summary>
internal enum MeasurementKind
{
    /// <summary>A computed quantity, where a change is news but neither better nor worse.</summary>
    Value,

    /// <summary>A discretization error, perhaps signed: larger in size is worse.</summary>
    Error,

    /// <summary>An order of convergence: lower is worse.</summary>
    Order,

    /// <summary>An iteration count: higher is worse.</summary>
    Iterations,

    /// <summary>
    /// Depends on the seed or on the last bits, like a residual or a property's margin: only its bound matters.
    /// </summary>
    Margin,
}

/// <summary>
/// A number that a check measured, with its bounds if it has any. Its name is unique within the check.
/// </summary>
internal sealed record Measurement(string Name, double Value, MeasurementKind Kind)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Why the bound is what it is.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// How far apart two correct runs may put the value, if its method is less exact than a step of the solver.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Counts the changes to this measurement's definition since it was released. Values of two revisions are not
    /// compared.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Revision { get; init; }

    [JsonIgnore]
    public bool IsBounded => Min is not null || Max is not null;

    /// <summary>False for NaN and infinity, bounded or not, and for a NaN bound.</summary>
    [JsonIgnore]
    public bool Holds => double.IsFinite(Value) && Value >= (Min ?? Value) && Value <= (Max ?? Value);

    public Measurement AtMost(double max, string reason) => this with { Max = max, Reason = reason };

    public Measurement AtLeast(double min, string reason) => this with { Min = min, Reason = reason };

    public Measurement Between(double min, double max, string reason) =>
        this with
        {
            Min = min,
            Max = max,
            Reason = reason,
        };

    public string Describe()
    {
        // A bound that is barely broken must not be printed as if it were met.
        static string Text(double? number, string format) =>
            number?.ToString(format, CultureInfo.InvariantCulture) ?? "";
        string format =
            !Holds && (Text(Value, "G4") == Text(Min, "G4") || Text(Value, "G4") == Text(Max, "G4")) ? "R" : "G4";
        return $"{Name} is {Text(Value, format)}"
            + (Min, Max) switch
            {
                (null, null) => "",
                (null, _) => $" (at most {Text(Max, format)} allowed)",
                (_, null) => $" (at least {Text(Min, format)} needed)",
                _ => $" (from {Text(Min, format)} to {Text(Max, format)} allowed)",
            };
    }
}
