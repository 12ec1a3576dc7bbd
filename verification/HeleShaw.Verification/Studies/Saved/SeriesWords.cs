using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Verification.Studies.Saved;

/// <summary>What is known of the runs' first states.</summary>
internal enum Starts
{
    Saved,

    /// <summary>Some were not saved, and are taken to be the cell averages of the initial data.</summary>
    Unknown,

    /// <summary>Those are taken to be samples of the initial data, which fits the errors better.</summary>
    Sampled,
}

/// <summary>What is said of saved runs once they are judged: the verdict, its cause, and what a pass is worth.</summary>
/// <param name="check">The rule's result.</param>
/// <param name="constants">The names of the model's.</param>
/// <param name="starts">The runs'.</param>
internal sealed class SeriesWords(CheckResult check, IReadOnlyCollection<string> constants, Starts starts)
{
    // Any model has these, whatever its constants are called.
    private static readonly Coefficient[] Coefficients =
    [
        Coefficient.Growth,
        Coefficient.Feedback,
        Coefficient.Mobility,
        Coefficient.Uptake,
        Coefficient.NutrientDiffusion,
    ];

    private static readonly string Most = Percent.Size(Power.MostConclusive);

    public bool IsInconclusive => !check.Failed && Sizes.All(one => Power.IsInconclusive(one.Size));

    public Table Limits =>
        Table.Of(
            "Errors extrapolated to h = 0",
            check.Findings.Limits!.Column("quantity", limit => limit.Quantity),
            check.Findings.Limits!.Column("error", limit => Share(limit, limit.Value), "0.00%;−0.00%;0.00%"),
            check.Findings.Limits!.Column("band", limit => Share(limit, limit.Band), "0.00%"),
            check.Findings.Limits!.Column("stated as", Unit),
            check.Findings.Limits!.Column("estimate", limit => limit.Noisy ? "finest run" : "parabola"),
            check.Findings.Limits!.Column("holds", limit => limit.Broken ? "NO" : "yes")
        );

    /// <summary>Null after a failure, where the bands that held say little.</summary>
    public Table? Mistakes =>
        check.Failed
            ? null
            : Table.Of(
                "Mistakes that this example would have shown",
                Sizes.Column("mistake in", one => one.Name),
                Sizes.Column("size", one =>
                    Power.IsInconclusive(one.Size) ? $"would not show below {Most}" : Percent.AtMost(one.Size!.Value)
                )
            );

    /// <summary>The model's own constants, and those of its terms that are not 0, each with the mistake that would have shown.</summary>
    private (string Name, double? Size)[] Sizes =>
        field ??= [
            .. from constant in constants
            let term = new Term(null, constant)
            select (term.Name, Power.Of([check], term)),
            .. from term in Term.In([check])
            where term.Coefficient is { } coefficient && Coefficients.Contains(coefficient)
            where check.Findings.Limits!.Any(limit => term.Slope(limit) is not (null or (0, 0)))
            select (term.Name, Power.Of([check], term)),
        ];

    /// <param name="limit">What the runs converge to if they pass, and how.</param>
    public string Message(string limit) => string.Join(' ', Sentences(limit));

    // The limit of one number is a logarithm, and that of many modes is a size.
    private static double Share(Limit limit, double value) => limit.Across is null ? Percent.Share(value) : value;

    private static Cell Unit(Limit limit) =>
        limit.Quantity switch
        {
            Names.Shape => "a share of the change",
            Names.Pressure or Names.Nutrient => "a relative error",
            _ => "an error in growth",
        };

    private IEnumerable<string> Sentences(string limit)
    {
        if (check.Failed)
        {
            yield return check.Message!.Replace(check.Findings.Summary!, "", StringComparison.Ordinal).TrimEnd();
            yield return LikelyCause.Sentence([check]) ?? "";
            if (!check.Shows(SymptomKind.WrongStart))
            {
                yield return "Errors would also stall if the time step was not refined with the grid, or if the runs "
                    + "are not of this scenario.";
            }
        }
        else if (IsInconclusive)
        {
            yield return $"No mistake was found, but only one above {Most} would have shown. Finer runs sharpen that.";
        }
        else
        {
            yield return $"The runs converge to {limit}.";
            var shown = Sizes.Where(one => !Power.IsInconclusive(one.Size)).ToArray();
            var own = shown.Where(one => constants.Contains(one.Name)).ToArray();
            yield return "They would have shown a mistake of "
                + $"{string.Join(", ", (own is [] ? shown : own).Select(one => $"{Percent.AtMost(one.Size!.Value)} in {one.Name}"))}.";
        }

        if (starts == Starts.Sampled)
        {
            yield return "This takes the runs to have sampled the initial data at points. Save the first states to be sure.";
        }
        else if (starts == Starts.Unknown && (check.Failed || IsInconclusive))
        {
            yield return "Save each run's first state too, and the effect of its start is taken out.";
        }
    }
}
