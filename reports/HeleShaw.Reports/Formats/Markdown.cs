using System.Text.RegularExpressions;
using HeleShaw.Reports.Text;
using HeleShaw.Results;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Formats;

/// <summary>A run in brief, for a CI job's summary page.</summary>
internal static partial class Markdown
{
    // GitHub refuses a job summary above 1 MiB.
    private const int MaxRows = 200;
    private const int MaxCellLength = 500;

    public static string Render(RunResult run)
    {
        var groups = CheckGroup.Of(run.Checks);
        var statuses = Enum.GetValues<CheckStatus>();
        Worth? worth = Worth.Of(run);
        Table[] tables =
        [
            .. worth is null ? [] : new[] { worth.Features },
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
            ),
            new(
                "Checks",
                [new("Kind"), .. statuses.Select(status => new Column(status.ToString()))],
                [
                    .. groups.Select(group =>
                        (Cell[])[group.Title, .. statuses.Select(status => (Cell)group.Count(status))]
                    ),
                ]
            ),
            new(
                "Studies",
                [new("Study"), new("Status"), new("Result")],
                [
                    .. groups
                        .Where(group => group.Anchor == CheckGroup.Studies)
                        .SelectMany(group => group.Checks)
                        .Select(check => new Cell[] { check.Id, check.Status.Word(), check.Message }),
                ]
            ),
            .. run.Baseline?.Tables.Select(table => table with { Title = $"Against the baseline: {table.Title}" })
                ?? [],
            new(
                "Provenance",
                [new("What"), new("Value")],
                [.. run.Provenance.Describe().Select(fact => new Cell[] { fact.Name, fact.Value })]
            ),
        ];
        string[] parts =
        [
            $"# HeleShaw verification: {run.Verdict.Word().ToUpperInvariant()}",
            $"**Verdict:** {Escape(run.Summary)}",
            .. worth?.Sentences.Select(Escape) ?? [],
            .. tables.Where(table => table.Rows.Count > 0).Select(table => Render(table, ResultsFile.Name)),
        ];
        return string.Join("\n\n", parts) + "\n";
    }

    public static string Render(Drift drift)
    {
        Table[] tables = [drift.Regressions, drift.OtherChanges];
        string[] parts =
        [
            $"# HeleShaw history: {(drift.Found ? "DRIFT" : "no drift")}",
            Escape(drift.Summary),
            .. tables.Where(table => table.Rows.Count > 0).Select(table => Render(table, "changes.csv")),
        ];
        return string.Join("\n\n", parts) + "\n";
    }

    private static string Render(Table table, string wholeFile)
    {
        var columns = Enumerable.Range(0, table.Columns.Count);
        string Line(Func<int, string> cell) => $"| {string.Join(" | ", columns.Select(cell))} |";
        string[] lines =
        [
            $"## {Escape(table.Title)}",
            "",
            Line(i => Escape(table.Columns[i].Name)),
            Line(i => Display.IsNumeric(table, i) ? "---:" : "---"),
            .. table.Rows.Take(MaxRows).Select(row => Line(i => Escape(Display.Cell(table, row, i)))),
            .. table.Rows.Count > MaxRows
                ? ["", $"{table.Rows.Count - MaxRows} more rows are in {wholeFile}."]
                : Array.Empty<string>(),
        ];
        return string.Join('\n', lines);
    }

    /// <summary>Text on one line in which nothing is markup, a link, a mention or an emoji code.</summary>
    private static string Escape(string text)
    {
        string line = Display
            .Clean(text.Length > MaxCellLength ? text[..MaxCellLength] + "…" : text)
            .ReplaceLineEndings(" ");
        return Markup()
            .Replace(line, match => match.Value switch
                {
                    "<" => "&lt;",
                    ">" => "&gt;",
                    "&" => "&amp;",
                    var mark => "\\" + mark,
                });
    }

    [GeneratedRegex(@"[\\`*_\[\]<>&|~#$@!]|:(?=[/\w+-])|(?<=www)\.", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
