namespace HeleShaw.Results.Verdicts;

/// <summary>Something that a solver may have wrong by a factor: a coefficient, or a named constant of its own model.</summary>
internal sealed record Term(Coefficient? Coefficient, string Name)
{
    /// <summary>Whether it is a rate of growth. The limits are logarithms, and so linear in one.</summary>
    public bool IsRate => Coefficient is Results.Coefficient.Growth or Results.Coefficient.DiluteGrowth;

    public static Term Of(Coefficient coefficient) =>
        new(
            coefficient,
            coefficient switch
            {
                Results.Coefficient.Growth => "growth",
                Results.Coefficient.DiluteGrowth => "dilute growth",
                Results.Coefficient.Feedback => "the feedback of pressure on growth",
                Results.Coefficient.Mobility => "the mobility",
                Results.Coefficient.Pressure => "the pressure that it reports",
                Results.Coefficient.GrowthLaw => "the growth rate G as a whole",
                Results.Coefficient.Uptake => "the uptake of the nutrient",
                Results.Coefficient.NutrientDiffusion => "the diffusion of the nutrient",
                Results.Coefficient.Nutrient => "the nutrient that it reports",
                _ => $"the flux along {"xyz"[coefficient - Results.Coefficient.FluxX]}",
            }
        );

    /// <summary>Those whose effect the checks know, with the named constants first.</summary>
    public static Term[] In(IEnumerable<CheckResult> checks)
    {
        Limit[] limits = [.. checks.SelectMany(check => check.Findings.Limits ?? [])];
        return
        [
            .. limits.SelectMany(limit => limit.Constants?.Keys ?? []).Distinct().Select(name => new Term(null, name)),
            .. limits.SelectMany(limit => limit.Sensitivities.Keys).Distinct().Order().Select(Of),
        ];
    }

    /// <summary>
    /// What a relative change of it does to a limit: the part that is like the limit's error, and the size of the rest.
    /// Null if that is not known.
    /// </summary>
    public (double Along, double Across)? Slope(Limit limit) =>
        From(limit.Sensitivities, limit.Constants) is double along
            ? (along, From(limit.Across?.Coefficients, limit.Across?.Constants) ?? 0)
            : null;

    private double? From(IReadOnlyDictionary<Coefficient, double>? own, IReadOnlyDictionary<string, double>? named) =>
        (Coefficient is { } key ? own?.ContainsKey(key) : named?.ContainsKey(Name)) != true ? null
        : Coefficient is null ? named![Name]
        : own![Coefficient.Value];
}
