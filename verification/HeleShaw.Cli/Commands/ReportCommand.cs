using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Cli.Commands;

/// <summary>
/// <c>heleshaw report</c>: draws stored results again. It checks nothing, so it exits 0 whatever their verdict.
/// </summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var results = Options.Results();
        var output = Options.Out();
        var command = new Command("report", "Writes the reports of a stored run, without solving anything.")
        {
            results,
            output,
        };
        command.SetAction(parse =>
            Run(ResultsFile.Locate(parse.GetRequiredValue(results)), parse.GetRequiredValue(output))
        );
        return command;
    }

    private static int Run(string path, string output)
    {
        using var folder = OutputFolder.Open(output, Printer.Warn);
        var reports = ReportFolder.Clear(folder, path);
        var run = ResultsFile.Read(path);
        reports.Write(run);
        CheckRun.Conclude(run, folder);
        return ExitCode.Passed;
    }
}
