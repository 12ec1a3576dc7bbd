using HeleShaw.Verification.Results;

namespace HeleShaw.Results.Verdicts;

/// <summary>The size of a mistake that passing studies would have shown.</summary>
internal static class Sharpness
{
    // A limit that a coefficient moves by less than this says too little of it.
    private const double LeastSensitivity = 0.02;

    /// <summary>A relative error in a coefficient, of either sign, that one of them would have caught; or null.</summary>
    public static double? Of(IEnumerable<CheckResult> checks, Coefficient coefficient) =>
        (
            from check in checks
            where check.Status == CheckStatus.Pass
            from limit in check.Findings.Limits ?? []
            let sensitivity = Math.Abs(limit.Sensitivities.GetValueOrDefault(coefficient))
            where sensitivity >= LeastSensitivity
            select (double?)Percent.Share(limit.Caught / sensitivity)
        ).Min();

    /// <summary>The coefficient in whose terms a mistake in a feature is stated.</summary>
    public static Coefficient Measure(this Feature feature) =>
        feature switch
        {
            Feature.Feedback => Coefficient.Feedback,
            Feature.MobilityX => Coefficient.FluxX,
            Feature.MobilityY => Coefficient.FluxY,
            Feature.MobilityZ => Coefficient.FluxZ,
            Feature.Pressure => Coefficient.Pressure,
            Feature.Uptake => Coefficient.Uptake,
            Feature.NutrientDiffusion => Coefficient.NutrientDiffusion,
            _ => Coefficient.Growth,
        };
}
