using HeleShaw.Cli.Terminal;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Snapshots;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw accept</c>: the only way to change the golden snapshots.</summary>
internal static class AcceptCommand
{
    public static Command Create()
    {
        var reason = Options.Text(
            "--reason",
            "TEXT",
            "Why the numbers changed. It is recorded in each file that is rewritten."
        );
        reason.Required = true;
        var golden = Options.Golden();
        var command = new Command("accept", "Rewrites the snapshots that changed, unless a property or a study fails.")
        {
            reason,
            golden,
        };
        command.SetAction(
            (parse, cancellation) =>
                Task.FromResult(Run(parse.GetRequiredValue(reason), parse.GetValue(golden), cancellation))
        );
        return command;
    }

    private static int Run(string reason, string? golden, CancellationToken cancellation)
    {
        string folder = golden
            ?? GoldenFiles.FindInCheckout()
            ?? throw new InputException(
                "The snapshots embedded in the tool cannot change. Run this in a checkout, or give a folder "
                    + "with --golden."
            );
        if (File.Exists(folder))
        {
            throw new InputException($"{folder} is a file; --golden takes the folder that holds the snapshots.");
        }

        var plan = new RunPlan(Suite.Load(null), Profile.Full);
        var others = new Selection([
            .. plan.Select().Checks.Where(check => !check.Info.Id.StartsWith("snapshot/", StringComparison.Ordinal)),
        ]);
        var run = CheckRun.Run(plan, others, null, cancellation);
        Printer.Print(run);
        if (Acceptance.Accept(folder, reason, run, cancellation) is not { } changes)
        {
            Printer.Line("Refused: no snapshot changes until every property and study passes.");
            return ExitCode.Of(run);
        }

        foreach (string line in changes.DefaultIfEmpty("Every snapshot already matches, so nothing changed."))
        {
            Printer.Line(line);
        }

        return ExitCode.Passed;
    }
}
