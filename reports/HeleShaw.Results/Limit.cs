using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>What is left of an error as the runs get finer.</summary>
/// <param name="Quantity">What the error is of.</param>
/// <param name="Value">0 for a right solver. It is the logarithm of a ratio, or the size of an error of many modes.</param>
/// <param name="Band">How far from 0 it may be, a declared model error included.</param>
/// <param name="Caught">An added error, of either sign, that would have broken the band.</param>
/// <param name="Sensitivities">The change of the value for a relative change of each coefficient.</param>
internal sealed record Limit(
    string Quantity,
    double Value,
    double Band,
    double Caught,
    IReadOnlyDictionary<Coefficient, double> Sensitivities
)
{
    /// <summary>The same for each named constant of a declared model.</summary>
    public IReadOnlyDictionary<string, double>? Constants { get; init; }

    /// <summary>For an error of many modes: the size of the rest of each change, which is unlike this error.</summary>
    public Slopes? Across { get; init; }

    /// <summary>Whether the runs scatter as widely as a front that noise has misplaced.</summary>
    public bool Noisy { get; init; }

    /// <summary>An added error that would have broken the band, however irregular the runs.</summary>
    public double CaughtAtCap { get; init; }

    /// <summary>Only earlier versions set this. It is kept so that their results open whole.</summary>
    public bool? Weak { get; init; }

    [JsonIgnore]
    public bool Broken => !(Math.Abs(Value) <= Band);
}

/// <summary>A number for each coefficient, and for each named constant.</summary>
internal sealed record Slopes(
    IReadOnlyDictionary<Coefficient, double> Coefficients,
    IReadOnlyDictionary<string, double> Constants
);

/// <summary>A factor of the model that a solver may have wrong.</summary>
internal enum Coefficient
{
    Growth,
    DiluteGrowth,
    Feedback,
    Mobility,
    FluxX,
    FluxY,
    FluxZ,
    Pressure,

    /// <summary>Growth and feedback together.</summary>
    GrowthLaw,
    Uptake,
    NutrientDiffusion,

    /// <summary>The nutrient that is reported.</summary>
    Nutrient,
}
