using HeleShaw.Cli.Terminal;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw compare</c>: what changed between two stored runs.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var before = Options.Results("OLD");
        var after = Options.Results("NEW");
        var command = new Command("compare", "Lists what changed between two runs, and fails if anything got worse.")
        {
            before,
            after,
        };
        command.SetAction(parse =>
            Run(ResultsFile.Read(parse.GetRequiredValue(before)), ResultsFile.Read(parse.GetRequiredValue(after)))
        );
        return command;
    }

    private static int Run(RunResult before, RunResult after)
    {
        var comparison = RunComparer.Compare(before, after);
        Printer.Print(comparison.Tables);
        if (after.Verdict == Verdict.Fail)
        {
            Printer.Line($"The new run did not pass: {after.Summary}");
        }

        Printer.Line(comparison.Summary);
        return comparison.Regressed ? ExitCode.Failed : ExitCode.Passed;
    }
}
