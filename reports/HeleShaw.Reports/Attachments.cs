using HeleShaw.Reports.Figures;
using HeleShaw.Reports.Formats;
using HeleShaw.Reports.Html;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Storage;

namespace HeleShaw.Reports;

/// <summary>
/// A report's tables as CSV and its figures as SVG, for use elsewhere. Paths are relative, with forward slashes.
/// </summary>
internal static class Attachments
{
    public const string TablesFolder = "tables/";
    public const string FiguresFolder = "figures/";

    private const int TitleLength = 48;

    /// <param name="findings">The tables and figures.</param>
    /// <param name="prefix">Starts each file's name.</param>
    public static IEnumerable<(string Path, string Text)> Of(Findings findings, string prefix = "")
    {
        return findings
            .Tables.Select((table, i) => ($"{TablesFolder}{prefix}{Name(i, table.Title)}.csv", Csv.Render(table)))
            .Concat(
                findings.Figures.Select(
                    (figure, i) => ($"{FiguresFolder}{prefix}{Name(i, figure.Title)}.svg", Svg.Standalone(figure))
                )
            );
    }

    public static IEnumerable<(string Path, string Text)> Of(RunResult run)
    {
        var slugs = Display.Slugs(run.Checks.Select(check => check.Id));
        return OfTheWhole(run)
            .Where(table => table.Rows.Count > 0)
            .Select(table => ($"{TablesFolder}{Display.Slug(table.Title)}.csv", Csv.Render(table)))
            .Concat(
                run.Series is { } series
                    ? ForAPaper(series.Findings)
                    : run.Checks.SelectMany(check => Of(check.Findings, slugs[check.Id] + "."))
            );
    }

    private static IEnumerable<(string Path, string Text)> ForAPaper(Findings findings) =>
        Of(findings)
            .Concat(
                findings.Tables.Select((table, i) => ($"{TablesFolder}{Name(i, table.Title)}.tex", Latex.Render(table)))
            );

    private static string Name(int index, string title) => $"{index + 1}-{Display.Slug(title, TitleLength)}";

    private static Table[] OfTheWhole(RunResult run) =>
        [
            new(
                "checks",
                [new("check"), new("status"), new("title"), new("message"), new("seconds")],
                [
                    .. run.Checks.Select(check =>
                        new Cell[] { check.Id, check.Status.Word(), check.Title, check.Message, check.Seconds }
                    ),
                ]
            ),
            new(
                "measurements",
                [new("check"), new("measurement"), new("kind"), new("value"), new("min"), new("max"), new("reason")],
                [
                    .. run.Checks.SelectMany(check =>
                        check.Findings.Measurements.Select(m =>
                            new Cell[] { check.Id, m.Name, m.Kind.Word(), m.Value, m.Min, m.Max, m.Reason }
                        )
                    ),
                ]
            ),
            new(
                "claims",
                [new("source"), new("claim"), new("status"), new("checks")],
                [
                    .. run
                        .Claims.Where(_ => !run.Provenance.IsOutside)
                        .Select(claim =>
                            new Cell[]
                            {
                                claim.Source,
                                claim.Statement,
                                claim.Status.Word(),
                                string.Join(' ', claim.CheckIds),
                            }
                        ),
                ]
            ),
            FaultMatrix.AsTable(run.Checks),
            .. run.Baseline?.Tables.Select(table => table with { Title = $"baseline {table.Title.Split(',')[0]}" })
                ?? [],
        ];
}
