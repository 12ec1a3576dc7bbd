using HeleShaw.Reports.Figures;
using HeleShaw.Reports.Formats;
using HeleShaw.Reports.Html;
using HeleShaw.Reports.Text;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;

namespace HeleShaw.Reports;

/// <summary>The files that tell how a history of runs has drifted.</summary>
internal static class HistoryReport
{
    /// <summary>Each file's name, and what makes its text, in parts.</summary>
    public static IReadOnlyList<(string Name, Func<Drift, IEnumerable<string>> Render)> Files { get; } =
    [
        (ReportFolder.Report, drift => [Page(drift)]),
        ("summary.md", drift => [Markdown.Render(drift)]),
        ("changes.csv", drift => [Csv.Render(drift.TableOf("Changes", drift.Shifts))]),
        ("runs.csv", drift => [Csv.Render(drift.Runs)]),
        ("provenance.csv", drift => [Csv.Render(drift.Circumstances)]),
        ("series.csv", drift => Series(drift.History)),
    ];

    public static string Page(Drift drift)
    {
        RunHistory history = drift.History;
        var figures = new HistoryFigures(history);
        var shifts = drift.Shifts.ToLookup(shift => shift.Check);
        var anchors = Display.Anchors(history.Checks.Select(check => check.Id));
        object Section(CheckHistory check)
        {
            Shift[] own = [.. shifts[check.Id]];
            Shift? leading = own.MinBy(shift => (shift.WorseSince ?? int.MaxValue, shift.ChangedAt));
            var table = drift.TableOf("What changed", own);
            var findings = new Findings
            {
                Figures = [.. figures.Plots(check, own.Select(shift => shift.What).ToHashSet())],
                Tables =
                    own.Length == 0
                        ? []
                        :
                        [
                            table with
                            {
                                Columns = [.. table.Columns.Skip(1)],
                                Rows = [.. table.Rows.Select(row => row.Skip(1).ToArray())],
                            },
                        ],
            };
            return new
            {
                check.Id,
                check.Title,
                Anchor = anchors[check.Id],
                Status = check.Statuses[^1]?.Word() ?? "absent",
                Drifted = leading?.WorseSince is not null,
                Message = leading switch
                {
                    null => "no change",
                    { WorseSince: int since } => $"worse since {history.Name(since)}",
                    _ => $"first changed in {history.Name(leading.ChangedAt)}",
                },
                Strip = figures.Strip(check),
                Findings = FindingsHtml.Render(findings),
            };
        }

        string? Html(Table table) => table.Rows.Count > 0 ? FindingsHtml.Render(table, anchors) : null;
        string Ends(int run) =>
            FormattableString.Invariant(
                $"{history.Name(run)} on {history.Runs[run].Provenance.Started.UtcDateTime:yyyy-MM-dd}"
            );
        string body = Template.Render(
            "history",
            new
            {
                drift.Found,
                drift.Summary,
                history.Runs[^1].Provenance.Solver,
                First = Ends(0),
                Last = Ends(history.Runs.Count - 1),
                LastFailed = history.Runs[^1].Verdict == Verdict.Fail,
                Disorder = history.Disorder(),
                Regressions = Html(drift.Regressions),
                OtherChanges = Html(drift.OtherChanges),
                Circumstances = Html(drift.Circumstances),
                Runs = Html(drift.Runs),
                Checks = history
                    .Checks.OrderByDescending(check => shifts[check.Id].Any(shift => shift.WorseSince is not null))
                    .ThenByDescending(check => shifts.Contains(check.Id))
                    .SelectInParallel(Section),
            }
        );
        return Template.Page($"HeleShaw history: {(drift.Found ? "drift" : "no drift")}", body);
    }

    /// <summary>What the report draws, with a row for each run and a column for each series.</summary>
    private static IEnumerable<string> Series(RunHistory history)
    {
        static IEnumerable<(string Name, Func<int, Cell> At)> Columns(CheckHistory check)
        {
            static Func<int, Cell> Numbers(IReadOnlyList<double> values) =>
                run => double.IsNaN(values[run]) ? null : (double?)values[run];
            yield return ($"{check.Id}: status", run => check.Statuses[run]?.Word());
            yield return ($"{check.Id}: seconds", Numbers(check.Seconds));
            foreach (
                var trace in check.Traces.Where(trace =>
                    trace.Kind is not (MeasurementKind.Value or MeasurementKind.Margin)
                )
            )
            {
                yield return ($"{check.Id}: {trace.Name}", Numbers(trace.Values));
            }
        }

        (string Name, Func<int, Cell> At)[] columns =
        [
            ("run", run => run + 1),
            ("commit", run => history.Runs[run].Commit),
            .. history.Checks.SelectMany(Columns),
        ];
        return Csv.Lines(
            [.. columns.Select(column => new Column(column.Name))],
            Enumerable.Range(0, history.Runs.Count).Select(run => columns.Select(column => column.At(run)).ToArray())
        );
    }
}
