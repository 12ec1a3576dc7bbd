using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Runs;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw merge</c>: joins shards, and exits as the unsharded run would.</summary>
internal static class MergeCommand
{
    public static Command Create()
    {
        var results = new Argument<string[]>("RESULTS")
        {
            Description = "Each shard's results.json, or its folder.",
            Arity = ArgumentArity.OneOrMore,
            Validators = { Options.RefuseBlank },
        };
        var output = Options.Out();
        var command = new Command("merge", "Joins the shards of a run into one result and one report.")
        {
            results,
            output,
        };
        command.SetAction(parse =>
            Run([.. parse.GetRequiredValue(results).Select(ResultsFile.Locate)], parse.GetRequiredValue(output))
        );
        return command;
    }

    private static int Run(string[] paths, string output)
    {
        using var folder = OutputFolder.Open(output, Printer.Warn);
        if (paths.FirstOrDefault(path => folder.NameOf(path) == ResultsFile.Name) is string overwritten)
        {
            throw new InputException(
                $"The merged results would replace {overwritten}, one of the inputs. Choose another --out."
            );
        }

        var reports = ReportFolder.Clear(folder, paths);
        var run = ShardMerger.Merge([.. paths.Select(path => (path, ResultsFile.Read(path)))]);
        reports.Write(run);
        return CheckRun.Conclude(run, folder);
    }
}
