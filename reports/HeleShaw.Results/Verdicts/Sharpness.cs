namespace HeleShaw.Results.Verdicts;

/// <summary>The size of a mistake that passing studies would have shown.</summary>
internal static class Sharpness
{
    // A limit that a coefficient moves by less than this says too little of it.
    private const double LeastSensitivity = 0.02;

    /// <summary>
    /// A relative error in a coefficient, of either sign, that one of them would have caught; or null.
    /// </summary>
    public static double? Of(IEnumerable<CheckResult> checks, Coefficient coefficient) =>
        (
            from check in checks
            where check.Status == CheckStatus.Pass
            from limit in check.Findings.Limits ?? []
            let sensitivity = Math.Abs(limit.Sensitivities.GetValueOrDefault(coefficient))
            where sensitivity >= LeastSensitivity
            select (double?)Percent.Share(limit.Caught / sensitivity)
        ).Min();

    /// <summary>Whether the bands of two thirds of the studies that passed are at their caps.</summary>
    public static bool IsNoisy(IEnumerable<CheckResult> checks)
    {
        CheckResult[] passed = [.. checks.Where(check => check.Status == CheckStatus.Pass)];
        return 3 * passed.Count(check => check.Findings.Limits?.Any(limit => limit.Noisy) == true) > 2 * passed.Length;
    }

    /// <summary>
    /// Where a dimension is noisy, a narrow band is so by chance, and claims no more than its cap does.
    /// </summary>
    public static CheckResult[] WithoutLuck(IReadOnlyList<CheckResult> checks)
    {
        int[] noisy =
        [
            .. checks.GroupBy(check => check.Covers!.Dimension).Where(IsNoisy).Select(studies => studies.Key),
        ];
        CheckResult Sobered(CheckResult check)
        {
            if (!noisy.Contains(check.Covers!.Dimension) || check.Findings.Limits is not { } limits)
            {
                return check;
            }

            Limit[] atCap =
            [
                .. limits.Select(limit => limit with { Caught = Math.Max(limit.Caught, limit.CaughtAtCap) }),
            ];
            return check with { Findings = check.Findings with { Limits = atCap } };
        }

        return [.. checks.Select(Sobered)];
    }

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
