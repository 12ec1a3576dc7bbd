using HeleShaw.Fields;
using HeleShaw.Reports.Outline;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Results;

namespace HeleShaw.Cli.Terminal;

/// <summary>Prints results on standard output, as plain text that a script can search.</summary>
internal static class Printer
{
    public static void Line(string text = "") => Console.Out.WriteLine(TerminalText.Printable(text));

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {TerminalText.Printable(text)}");

    /// <summary>Tells what in a solver's own model may not say what was meant.</summary>
    public static void WarnOfModel(SolverInfo? solver) => solver?.Declared?.Warnings.ToList().ForEach(Warn);

    /// <summary>Tells how a field file was read.</summary>
    public static void Note(FieldNote note) => Console.Error.WriteLine(TerminalText.Printable(note.ToString()));

    /// <summary>
    /// The failures, what was skipped, the comparison with a baseline, what the verdict is worth, and last the verdict.
    /// </summary>
    public static void Print(RunResult run)
    {
        // An error that has nothing to do with the check, such as a bad first line, is the same in many.
        var failures = run
            .Checks.Where(check => check.Failed && run.Series is null)
            .GroupBy(check => check is { Status: CheckStatus.Error, Findings.Replay: null } ? check.Message : check.Id)
            .Select(group => group.ToArray())
            .ToArray();
        foreach (CheckResult[] alike in failures)
        {
            Print(alike, alike[0].Message, alike[0].Findings.Replay);
        }

        if (run.Provenance.IsOutside)
        {
            PrintSkips(run);
        }

        Print([.. run.Series?.Findings.Tables ?? [], .. run.Baseline?.Tables ?? []]);

        // A table would only repeat one error that befell every check.
        bool allAlike = failures is [[_, _, ..]] && !run.Checks.Any(check => check.Status == CheckStatus.Pass);
        if (!allAlike && SolverVerdict.Of(run) is { } worth)
        {
            Print(worth.Orders is { } orders ? [worth.Features, orders] : [worth.Features]);
            worth.Sentences.ToList().ForEach(Line);
        }

        Line($"{run.Outcome.ToUpperInvariant()}: {run.Summary}");
    }

    public static void Print(IEnumerable<Table> tables)
    {
        foreach (var table in tables.Where(table => table.Rows.Count > 0))
        {
            var columns = Enumerable.Range(0, table.Columns.Count);
            string[][] lines =
            [
                [.. table.Columns.Select(column => column.Name)],
                .. table.Rows.Select(row =>
                    columns.Select(i => Display.Cell(table, row, i).ReplaceLineEndings(" ")).ToArray()
                ),
            ];
            int[] widths = [.. columns.Select(i => lines.Max(line => line[i].Length))];
            Line($"{table.Title}:");
            Array.ForEach(lines, line =>
                Line("  " + string.Join("  ", line.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd())
            );
            Line();
        }
    }

    /// <summary>Each reason for a gap in the verdict, once; and every reason, if nothing ran.</summary>
    private static void PrintSkips(RunResult run)
    {
        bool nothingRan = run.Checks.All(check => check.Status == CheckStatus.Skip);
        foreach (Part reason in Skips.Of(run.Checks.Where(check => check.IsGap || nothingRan)))
        {
            Print(reason.Checks, reason.Title);
        }
    }

    private static void Print(IReadOnlyList<CheckResult> alike, string? message, string? replay = null)
    {
        const int MostNamed = 3;
        string word = alike[0].SkipCause == SkipCause.NotPosed ? "not posed" : alike[0].Status.Word();
        string more = alike.Count > MostNamed ? $" and {alike.Count - MostNamed} more" : "";
        Line($"{word} {string.Join(", ", alike.Take(MostNamed).Select(check => check.Id))}{more}");
        Line($"    {message?.ReplaceLineEndings("\n    ")}");
        if (replay is not null)
        {
            Line($"    Replay: {replay}");
        }

        Line();
    }
}
