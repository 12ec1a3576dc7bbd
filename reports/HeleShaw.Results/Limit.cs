using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>What is left of an error as τ and h vanish.</summary>
/// <param name="Quantity">What the error is of.</param>
/// <param name="Value">The logarithm of a ratio; 0 for a right solver.</param>
/// <param name="Band">How far from 0 it may be, a declared model error included.</param>
/// <param name="Caught">An added error, of either sign, that would have broken the band.</param>
/// <param name="Weak">Whether the runs were too noisy or too coarse for the band that the study aims at.</param>
/// <param name="Sensitivities">The change of the value for a relative change of each coefficient.</param>
internal sealed record Limit(
    string Quantity,
    double Value,
    double Band,
    double Caught,
    bool Weak,
    IReadOnlyDictionary<Coefficient, double> Sensitivities
)
{
    /// <summary>The same for each named constant of a declared model.</summary>
    public IReadOnlyDictionary<string, double>? Constants { get; init; }

    /// <summary>Whether the runs scatter so much that the band is its cap.</summary>
    public bool Noisy { get; init; }

    /// <summary>An added error that would have broken the band at any scatter.</summary>
    public double CaughtAtCap { get; init; }

    [JsonIgnore]
    public bool Broken => !(Math.Abs(Value) <= Band);
}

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
}
