using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Cli.Commands;

/// <summary>What the commands that run checks, or conclude a run, have in common.</summary>
internal static class CheckRun
{
    private const string SolverLog = "solver.log";

    /// <summary>
    /// Runs checks with progress on standard error, against the built-in solver unless there is a command or a
    /// folder of answers.
    /// </summary>
    public static RunResult Run(
        RunPlan plan,
        Selection selection,
        string? solverCommand,
        CancellationToken cancellation,
        string? answers = null,
        Timeouts? timeouts = null
    )
    {
        plan.Suite.Notes.ToList().ForEach(Printer.Note);
        if (answers is not null)
        {
            var folder = new AnswerFolder(answers);
            RunResult answered = WithProgress(plan, selection, folder, solverCommand: null, cancellation);
            foreach (string note in folder.Notes)
            {
                Console.Error.WriteLine(TerminalText.Printable(note));
            }

            return answered;
        }

        using var solver = solverCommand is null
            ? null
            : ExternalSolver.Start(solverCommand, timeouts ?? Timeouts.FromEnvironment(), cancellation);
        RunResult run = WithProgress(plan, selection, solver, solverCommand, cancellation);
        if (solver?.GivenUp is string cause && !run.Checks.Any(check => check.Failed))
        {
            // Every check that was selected was skipped before it met the solver.
            Printer.Warn(cause);
        }

        plan.Output?.Remove(name => name == SolverLog);
        if (solver?.Log is { Length: > 0 } log)
        {
            plan.Output?.WriteText(SolverLog, log);
        }

        return run;
    }

    /// <summary>Prints the verdict and where the report is, and gives the exit code.</summary>
    public static int Conclude(RunResult run, OutputFolder folder)
    {
        Printer.Print(run);
        Printer.Line($"Report: {folder.PathOf(ReportFolder.Report)}");
        return ExitCode.Of(run);
    }

    private static RunResult WithProgress(
        RunPlan plan,
        Selection selection,
        IStepSolver? solver,
        string? solverCommand,
        CancellationToken cancellation
    )
    {
        Printer.WarnOfModel(solver?.Info);
        int count = selection.Checks.Count;
        int done = 0;
        bool neverStarted = solver is ExternalSolver { GivenUp: not null };
        string title = solver is null ? Grading.Count(count, "check") : "Verifying";
        return ProgressDisplay.Run(title, selection.Checks.Sum(check => check.Cost), progress => new Verifier(plan)
            {
                Solver = solver,
                SolverCommand = solverCommand,
                Finished = (check, result) =>
                {
                    string line = $"{result.Status.Word(), -5} {result.Id} ({Display.Duration(result.Seconds)})";
                    if (solver is null)
                    {
                        Action<double, string> report = result.Failed ? progress.AdvanceAndLog : progress.Advance;
                        report(check.Cost, $"[{++done}/{count}] {line}");
                    }
                    else
                    {
                        // Most checks do not concern an outside solver, so it gets a list of those that it met.
                        bool ran = result.Status != CheckStatus.Skip && !neverStarted;
                        progress.AdvanceAndLog(check.Cost, ran ? $"[{++done}] {line}" : null);
                    }
                },
            }.Run(selection, cancellation));
    }
}
