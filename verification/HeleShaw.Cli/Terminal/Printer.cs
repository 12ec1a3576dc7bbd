using HeleShaw.Fields;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;

namespace HeleShaw.Cli.Terminal;

/// <summary>Prints results on standard output, as plain text that a script can search.</summary>
internal static class Printer
{
    public static void Line(string text = "") => Console.Out.WriteLine(TerminalText.Printable(text));

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {TerminalText.Printable(text)}");

    /// <summary>Tells how a field file was read.</summary>
    public static void Note(FieldNote note) => Console.Error.WriteLine(TerminalText.Printable(note.ToString()));

    /// <summary>
    /// The failures, the comparison with a baseline, what the verdict is worth, and last the verdict.
    /// </summary>
    public static void Print(RunResult run)
    {
        foreach (var check in run.Checks.Where(check => check.Failed))
        {
            Line($"{check.Status.Word()} {check.Id}");
            Line($"    {check.Message?.ReplaceLineEndings("\n    ")}");
            if (check.Findings.Replay is string replay)
            {
                Line($"    Replay: {replay}");
            }

            Line();
        }

        Print(run.Baseline?.Tables ?? []);
        if (Worth.Of(run) is { } worth)
        {
            Print(worth.Orders is { } orders ? [worth.Features, orders] : [worth.Features]);
            worth.Sentences.ToList().ForEach(Line);
        }

        Line($"{run.Verdict.Word().ToUpperInvariant()}: {run.Summary}");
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
}
