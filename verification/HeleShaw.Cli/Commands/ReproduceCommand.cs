using HeleShaw.Cli.Terminal;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Runs;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw reproduce</c>: reruns a results file and says how well the two agree.</summary>
internal static class ReproduceCommand
{
    public static Command Create()
    {
        var results = Options.Results();
        var solverCommand = Options.SolverCommand();
        var golden = Options.Golden();
        var command = new Command("reproduce", "Reruns a results file, and says whether the same numbers come out.")
        {
            results,
            solverCommand,
            golden,
        };
        command.SetAction(
            (parse, cancellation) =>
                Task.FromResult(
                    Run(
                        parse.GetRequiredValue(results),
                        parse.GetValue(solverCommand),
                        parse.GetValue(golden),
                        cancellation
                    )
                )
        );
        return command;
    }

    private static int Run(string path, string? solverCommand, string? golden, CancellationToken cancellation)
    {
        var stored = ResultsFile.Read(path);
        if (stored.Series is not null)
        {
            throw new InputException(
                $"{path} came from `heleshaw converge`. Run that again, with --baseline to see what has changed."
            );
        }

        string? answers = solverCommand is null ? stored.Provenance.Answers : null;
        if (solverCommand is null && answers is null)
        {
            RequireBuiltInSolver(stored.Provenance, path);
        }

        var plan = Rerun.PlanOf(stored, path);
        plan = plan with { GoldenDirectory = golden ?? plan.GoldenDirectory };
        var rerun = CheckRun.Run(plan, Rerun.Select(plan, stored), solverCommand, cancellation, answers);
        cancellation.ThrowIfCancellationRequested();

        var reproduction = Reproduction.Of(stored, rerun);
        Printer.Print([reproduction.Differences, RunComparer.ProvenanceTable(stored.Provenance, rerun.Provenance)]);
        Printer.Line($"The stored verdict is {stored.Verdict.Word()}: {stored.Summary}");
        Printer.Line(
            reproduction.Agreement switch
            {
                Agreement.Identical => "The rerun is identical bit for bit.",
                Agreement.WithinTolerance => "The rerun is within tolerance.",
                _ => "The rerun is different.",
            }
        );
        return reproduction.Agreement == Agreement.Different ? ExitCode.Failed : ExitCode.Passed;
    }

    // A results file may come from anyone, so the command in it is shown and never run.
    private static void RequireBuiltInSolver(Provenance provenance, string path)
    {
        if (provenance.SolverCommand is string command)
        {
            throw new InputException(
                $"{path} came from the solver command: {command}\n"
                    + "A command in a file is never run. If you trust it, give it with --solver-command."
            );
        }

        if (provenance.Solver != Verifier.BuiltIn(threads: 1).Info.Name)
        {
            throw new InputException(
                $"{path} came from \"{provenance.Solver}\", a solver inside another program. "
                    + "Run that program again, and use `heleshaw compare`."
            );
        }
    }
}
