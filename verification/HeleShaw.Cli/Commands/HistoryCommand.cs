using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw history</c>: how many stored runs have moved from the first of them.</summary>
internal static class HistoryCommand
{
    public static Command Create()
    {
        var results = new Argument<string[]>("RESULTS")
        {
            Description = "Each run's results.json or its folder, or a folder of such runs.",
            Arity = ArgumentArity.OneOrMore,
            Validators = { Options.RefuseBlank },
        };
        var output = Options.Out();
        var asGiven = new Option<bool>("--as-given")
        {
            Description = "Takes the runs in the order given, with run-2 before run-10, and not by date.",
        };
        var command = new Command(
            "history",
            "Draws many runs by commit, and fails if the last is worse than the first."
        )
        {
            results,
            output,
            asGiven,
        };
        command.SetAction(
            (parse, cancellation) =>
                Task.FromResult(
                    Run(
                        parse.GetRequiredValue(results),
                        parse.GetRequiredValue(output),
                        parse.GetValue(asGiven),
                        cancellation
                    )
                )
        );
        return command;
    }

    private static int Run(string[] inputs, string output, bool asGiven, CancellationToken cancellation)
    {
        if (HoldsARun(output))
        {
            throw new InputException(
                $"{output} holds a run, whose report the history would replace. Choose another --out."
            );
        }

        using var folder = OutputFolder.Open(output, Printer.Warn);
        string[] names = [.. HistoryReport.Files.Select(file => file.Name)];
        Array.ForEach(names, folder.MarkStale);

        // A pattern such as runs/* also matches runs/history.
        string[] given = [.. inputs.Where(input => inputs.Length == 1 || folder.NameOf(input) != ".")];
        string[] paths = [.. NaturalOrder.MendPattern(given).SelectMany(FilesOf)];
        RunResult Read(string path)
        {
            cancellation.ThrowIfCancellationRequested();
            return ResultsFile.ReadBrief(path);
        }

        var history = RunHistory.Of(paths.Length > 0 ? paths : throw NoRuns(inputs[0]), Read, asGiven);
        if (history.Disorder() is string disorder)
        {
            Printer.Warn(disorder);
        }

        var drift = new Drift(history);
        foreach (var (name, render) in HistoryReport.Files)
        {
            folder.Write(name, stream =>
            {
                foreach (string part in render(drift))
                {
                    AtomicFile.Text(part)(stream);
                }
            });
        }

        folder.Remove(names.Select(OutputFolder.StaleName).Contains);
        Printer.Print([
            drift.Regressions,
            drift.OtherChanges,
            RunComparer.ProvenanceTable(history.Runs[0].Provenance, history.Runs[^1].Provenance),
        ]);
        if (history.Runs[^1].Verdict == Verdict.Fail)
        {
            Printer.Line($"The last run, {history.Runs[^1].Path}, did not pass.");
        }

        Printer.Line(drift.Summary);
        Printer.Line($"Report: {folder.PathOf(ReportFolder.Report)}");
        return drift.Found ? ExitCode.Failed : ExitCode.Passed;
    }

    /// <summary>
    /// A thousand paths do not fit on a Windows command line, so a folder may stand for the runs in it.
    /// </summary>
    private static string[] FilesOf(string input)
    {
        if (!Directory.Exists(input) || HoldsARun(input))
        {
            return [ResultsFile.Locate(input)];
        }

        var folders = Directory.GetDirectories(input).Where(HoldsARun).Select(ResultsFile.Locate);
        string[] files = [.. NaturalOrder.Sort(Directory.GetFiles(input, "*.json").Concat(folders))];
        return files.Length > 0 ? files : throw NoRuns(input);
    }

    private static bool HoldsARun(string folder) =>
        File.Exists(Path.Combine(folder, ResultsFile.Name))
        || File.Exists(Path.Combine(folder, OutputFolder.StaleName(ResultsFile.Name)));

    private static InputException NoRuns(string folder) =>
        new(
            $"{folder} holds no results. Give the files that `heleshaw verify` wrote, their folders, or a folder of either."
        );
}
