using System.Net;
using System.Text.RegularExpressions;
using HeleShaw.Reports.Outline;
using HeleShaw.Reports.Text;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;

namespace HeleShaw.Reports.Formats;

/// <summary>A run in brief, for a CI job's summary page.</summary>
internal static partial class Markdown
{
    // GitHub refuses a job summary above 1 MiB.
    private const int MaxRows = 200;
    private const int MaxCellLength = 500;

    /// <summary>In the order of the HTML report.</summary>
    public static string Render(RunResult run)
    {
        SolverVerdict? worth = SolverVerdict.Of(run);
        BesselStudy? bessel = BesselStudy.Of(run);
        string?[] parts =
        [
            $"# HeleShaw verification: {run.Outcome.ToUpperInvariant()}",
            $"**Verdict:** {Escape(run.Summary)}",
            .. worth?.Sentences.Select(Escape) ?? [],
            Section(Regressions.Of(run)),
            Section(worth?.Features),
            Section(worth?.Orders),
            run.Series is null ? Section(Failures(run)) : null,
            bessel is null ? null : $"## {BesselStudy.Title}\n\n{Escape(bessel.Finding)}\n\n{Grid(bessel.Table)}",
            .. run.Series is { } series ? OfSeries(series.Findings) : Contents.Of(run).Select(Render),
            Section(Skipped(run)),
            .. Regressions
                .OtherTables(run)
                .Select(table => Fold(table with { Title = $"Against the baseline: {table.Title}" })),
            Fold(Provenance(run)),
        ];
        return string.Join("\n\n", parts.OfType<string>()) + "\n";
    }

    public static string Render(Drift drift)
    {
        string?[] parts =
        [
            $"# HeleShaw history: {(drift.Found ? "DRIFT" : "no drift")}",
            Escape(drift.Summary),
            drift.History.Disorder() is string disorder ? $"**Warning:** {Escape(disorder)}" : null,
            Section(drift.Regressions, "changes.csv"),
            Section(drift.OtherChanges, "changes.csv"),
        ];
        return string.Join("\n\n", parts.OfType<string>()) + "\n";
    }

    private static IEnumerable<string?> OfSeries(Findings findings) =>
        [
            .. findings.Warnings?.Select(warning => $"**Warning:** {Escape(warning)}") ?? [],
            .. findings.Tables.Select(table => Section(table)),
        ];

    private static string Render(Chapter chapter)
    {
        var passed = chapter
            .Checks.Where(check => !check.Failed)
            .Select(check => new Cell[] { check.Id, check.Message });
        var table = new Table("What passed", [new("Check"), new("Result")], [.. passed]);
        return $"## {chapter.Title}\n\n{Escape(chapter.Finding)}\n\n{Fold(table)}".TrimEnd();
    }

    private static Table Failures(RunResult run) =>
        new(
            "Failures",
            [new("Check"), new("Status"), new("Cause"), new("Replay")],
            [
                .. run
                    .Checks.Where(check => check.Failed)
                    .Select(check =>
                        new Cell[] { check.Id, check.Status.Word(), check.Message, check.Findings.Replay }
                    ),
            ]
        );

    private static Table Skipped(RunResult run) =>
        new(
            "Not tested",
            [new("Checks"), new("Reason")],
            [.. Skips.Of(run).Select(reason => new Cell[] { reason.Checks.Count, reason.Title })]
        );

    private static Table Provenance(RunResult run) =>
        new(
            "Provenance",
            [new("What"), new("Value")],
            [.. run.Provenance.Describe().Select(fact => new Cell[] { fact.Name, fact.Value })]
        );

    private static string? Section(Table? table, string wholeFile = ResultsFile.Name) =>
        table?.Rows.Count > 0 ? $"## {Escape(table.Title)}\n\n{Grid(table, wholeFile)}" : null;

    // Markdown is not read inside the summary's tags, so its text is escaped as HTML.
    private static string? Fold(Table table) =>
        table.Rows.Count > 0
            ? $"<details><summary>{WebUtility.HtmlEncode(OneLine(table.Title))}</summary>\n\n{Grid(table)}\n\n</details>"
            : null;

    private static string Grid(Table table, string wholeFile = ResultsFile.Name)
    {
        var columns = Enumerable.Range(0, table.Columns.Count);
        string Line(Func<int, string> cell) => $"| {string.Join(" | ", columns.Select(cell))} |";
        string[] lines =
        [
            Line(i => Escape(table.Columns[i].Name)),
            Line(i => Display.IsNumeric(table, i) ? "---:" : "---"),
            .. table.Rows.Take(MaxRows).Select(row => Line(i => Escape(Display.Cell(table, row, i)))),
            .. table.Rows.Count > MaxRows
                ? ["", $"{table.Rows.Count - MaxRows} more rows are in {wholeFile}."]
                : Array.Empty<string>(),
        ];
        return string.Join('\n', lines);
    }

    private static string OneLine(string text) =>
        Display.Clean(text.Length > MaxCellLength ? text[..MaxCellLength] + "…" : text).ReplaceLineEndings(" ");

    /// <summary>Text on one line in which nothing is markup, a link, a mention or an emoji code.</summary>
    private static string Escape(string text) =>
        Markup()
            .Replace(OneLine(text), match => match.Value switch
                {
                    "<" => "&lt;",
                    ">" => "&gt;",
                    "&" => "&amp;",
                    var mark => "\\" + mark,
                });

    [GeneratedRegex(@"[\\`*_\[\]<>&|~#$@!]|:(?=[/\w+-])|(?<=www)\.", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
