namespace HeleShaw.Reports.Outline;

/// <summary>The paper's main experiment in brief: a ball of tumour against its exact growth, in 1-D and 2-D.</summary>
/// <param name="Finding">What it showed.</param>
/// <param name="Exhibits">The errors in each dimension, and the tumour.</param>
/// <param name="Table">The errors and orders, in a row for each check that starts with its title.</param>
/// <param name="Checks">Those checks.</param>
internal sealed record BesselStudy(
    string Finding,
    IReadOnlyList<Exhibit> Exhibits,
    Table Table,
    IReadOnlyList<CheckResult> Checks
)
{
    public const string Title = "A growing tumour against the exact Bessel solution";

    private static readonly string[] Quantities = ["radius", "pressure"];

    // For each dimension: the set-up of the paper's text, its other set-ups, and one that fits any solver.
    private static readonly string[][] Choices =
    [
        ["study/paper/convergence-1d-4096", "study/paper/convergence-1d", "study/sized/1d"],
        ["study/paper/convergence-2d-2e-5", "study/paper/convergence-2d", "study/sized/2d"],
    ];

    /// <summary>Null if the run has no such study.</summary>
    public static BesselStudy? Of(RunResult run)
    {
        CheckResult[] studies = [.. run.Checks.Where(IsBessel)];

        // A failure is never hidden behind a set-up that passed.
        CheckResult? Choose(string[] prefixes) =>
            prefixes
                .SelectMany(prefix => studies.Where(check => check.Id.StartsWith(prefix, StringComparison.Ordinal)))
                .MaxBy(check => check.Failed);
        CheckResult[] shown = [.. Choices.Select(Choose).OfType<CheckResult>()];
        if (shown.Length == 0)
        {
            return null;
        }

        CheckResult[] rows =
        [
            .. shown.SelectMany(check => studies.Where(twin => twin.Id == $"{check.Id}-debiased").Prepend(check)),
        ];
        string finding = rows.Any(check => check.Failed)
            ? Conclusions.OfFailures(rows)
            : $"The errors of the radius and the pressure are within their bounds.{Conclusions.Orders(rows)}";
        return new BesselStudy(finding, [.. shown.Select(Errors), .. Tumour(shown[^1])], Tabulate(rows), rows);
    }

    private static bool IsBessel(CheckResult check) =>
        check.Claim.Contains("Bessel", StringComparison.Ordinal)
        && Quantities.All(quantity => Totals(check, quantity).Any(series => series.X.Count > 0));

    private static LinePlot? PlotOf(CheckResult check, string quantity) =>
        check
            .Findings.Figures.OfType<LinePlot>()
            .FirstOrDefault(plot => plot.Title.StartsWith($"{quantity} error", StringComparison.OrdinalIgnoreCase));

    /// <summary>The runs that were fitted, and those that were not; the plot's other curves are parts of these.</summary>
    private static IEnumerable<Series> Totals(CheckResult check, string quantity) =>
        PlotOf(check, quantity)
            ?.Series.Where(series => series.Style is SeriesStyle.LineAndMarkers or SeriesStyle.OpenMarkers)
        ?? [];

    private static (double Tau, double Error)[] Points(IEnumerable<Series> series) =>
        [.. series.SelectMany(one => one.X.Zip(one.Y)).OrderByDescending(point => point.First)];

    private static Exhibit Errors(CheckResult check)
    {
        IEnumerable<Series> Curves(string quantity)
        {
            Series Joined(SeriesStyle style, string label)
            {
                var points = Points(Totals(check, quantity).Where(series => series.Style == style));
                return new Series(label, [.. points.Select(p => p.Tau)], [.. points.Select(p => p.Error)], style);
            }

            Series fitted = Joined(SeriesStyle.LineAndMarkers, quantity);
            return [fitted, Joined(SeriesStyle.OpenMarkers, fitted.X.Count > 0 ? "" : quantity)];
        }

        LinePlot radius = PlotOf(check, Quantities[0])!;
        var slope = radius.Series.Where(series => series.Style == SeriesStyle.Reference);
        var plot = new LinePlot(
            $"Errors in {(check.Id.Contains("1d", StringComparison.Ordinal) ? 1 : 2)}-D",
            radius.Series.Any(series => series.Label.Contains("ruled by", StringComparison.Ordinal))
                ? "At hollow points the grid or ε spoils the order, so they are bounded but not fitted."
                : "At the final time. Hollow points are bounded but not fitted.",
            radius.X,
            radius.Y with
            {
                Label = "relative error",
            },
            [.. Quantities.SelectMany(Curves), .. slope]
        );
        return new Exhibit(plot, check);
    }

    private static IEnumerable<Exhibit> Tumour(CheckResult check) =>
        check
            .Findings.Figures.Where(figure => figure is FieldMap || figure.Title == "Pressure profile")
            .OrderByDescending(figure => figure is FieldMap)
            .Take(1)
            .Select(figure => new Exhibit(
                figure with
                {
                    Title = $"The tumour: {figure.Title.ToLowerInvariant()}",
                },
                check
            ));

    private static Table Tabulate(CheckResult[] checks)
    {
        FilledColumn?[] Columns(string quantity)
        {
            double? Order(CheckResult check) =>
                check.Findings.Measurements.FirstOrDefault(m => m.Name == $"{quantity}: fitted order")?.Value;
            var points = checks.Select(check => Points(Totals(check, quantity)));
            return
            [
                points.Column($"{quantity} error, longest τ", runs => runs[0].Error, "0.0e0"),
                points.Column("shortest τ", runs => runs[^1].Error, "0.0e0"),
                checks.Any(check => Order(check) is not null)
                    ? checks.Column("order", check => Order(check), "F2")
                    : null,
            ];
        }

        return Table.Of(
            "Relative errors and fitted orders",
            [checks.Column("study", check => check.Title), .. Quantities.SelectMany(Columns)]
        );
    }
}
