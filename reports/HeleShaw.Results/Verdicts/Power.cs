namespace HeleShaw.Results.Verdicts;

/// <summary>The power of studies that passed: the size of a mistake that they would have shown.</summary>
internal static class Power
{
    /// <summary>A pass that only a larger mistake than this would have spoilt is inconclusive.</summary>
    public const double MostConclusive = 0.25;

    // A limit that a term moves by less than this says too little of it.
    private const double LeastSensitivity = 0.02;

    /// <summary>A relative error in a term, of either sign, that one of them would have caught; or null.</summary>
    public static double? Of(IEnumerable<CheckResult> checks, Term term) =>
        (
            from check in checks
            where check.Status == CheckStatus.Pass
            from limit in check.Findings.Limits ?? []
            let slope = term.Slope(limit) ?? (Along: 0, Across: 0)
            let sensitivity = double.Hypot(slope.Along, slope.Across)
            where sensitivity >= LeastSensitivity
            select (double?)Percent.Share(limit.Caught / sensitivity)
        ).Min();

    public static double? Of(IEnumerable<CheckResult> checks, Coefficient coefficient) =>
        Of(checks, Term.Of(coefficient));

    /// <param name="size">The mistake that would have shown; null if none would.</param>
    public static bool IsInconclusive(double? size) => !(size <= MostConclusive);

    /// <summary>Whether most of the studies that passed are noisy, by their first limit.</summary>
    public static bool IsNoisy(IEnumerable<CheckResult> checks)
    {
        CheckResult[] passed = [.. checks.Where(check => check.Status == CheckStatus.Pass)];
        return 2 * passed.Count(check => check.Findings.Limits is [{ Noisy: true }, ..]) > passed.Length;
    }

    /// <summary>
    /// In a dimension whose runs are noisy, the few that look smooth are so by chance. This lets them claim only what
    /// irregular runs could.
    /// </summary>
    public static CheckResult[] AllowingForNoise(IReadOnlyList<CheckResult> checks)
    {
        int[] noisy =
        [
            .. checks.GroupBy(check => check.Covers!.Dimension).Where(IsNoisy).Select(studies => studies.Key),
        ];
        static Limit AtWorst(Limit limit) => limit with { Caught = Math.Max(limit.Caught, limit.CaughtAtCap) };
        return
        [
            .. checks.Select(check =>
                noisy.Contains(check.Covers!.Dimension) && check.Findings.Limits is { } limits
                    ? check with
                    {
                        Findings = check.Findings with { Limits = [.. limits.Select(AtWorst)] },
                    }
                    : check
            ),
        ];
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
