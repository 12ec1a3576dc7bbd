using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Reports.Formats;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Output;
using HeleShaw.Scenarios.Solving;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw solve</c>: computes one scenario's flow and writes its fields, frames and report.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "The scenario, a JSON file." };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the results.",
            HelpName = "DIR",
            Required = true,
        };
        var threads = new Option<int?>("--threads")
        {
            Description =
                "The most threads to use; all processors unless given. The results are the same for any number.",
            HelpName = "N",
        };
        var resume = new Option<bool>("--resume")
        {
            Description = "Go on from the checkpoint in DIR, if there is one.",
        };
        Option<string> time = Options.Time();
        var command = new Command("solve", "Computes the flow that a scenario describes.")
        {
            scenario,
            output,
            time,
            threads,
            resume,
        };
        command.SetAction(
            (parse, cancellationToken) =>
                Task.FromResult(
                    Run(
                        parse.GetRequiredValue(scenario),
                        parse.GetRequiredValue(output),
                        parse.GetValue(time),
                        parse.GetValue(threads) ?? Environment.ProcessorCount,
                        parse.GetValue(resume),
                        cancellationToken
                    )
                )
        );
        return command;
    }

    private static int Run(
        string scenario,
        string directory,
        string? time,
        int threads,
        bool resume,
        CancellationToken cancellationToken
    )
    {
        SolveRun.Supersede(directory);
        if (threads < 1)
        {
            throw new InputException($"--threads is {threads}. Give 1 or more, or leave it out to use all processors.");
        }

        using var rehearsal = new Rehearsal();
        using var run = SolveRun.Open(scenario, directory, resume, Printer.Warn, Options.ReadTime(time));
        run.Scenario.PlainNotes.ToList().ForEach(Printer.Note);
        rehearsal.AddFigures();
        if (run.State.Step > 0)
        {
            Tell($"Resuming after step {run.State.Step} of {run.Scenario.Steps}.");
        }

        SolveSummary summary = ProgressDisplay.Run(run.Scenario.Name, run.Scenario.Steps - run.State.Step, progress =>
            run.Solve(
                threads,
                (step, warnings) => Show(progress, step, run.Scenario.Steps, warnings),
                cancellationToken
            )
        );
        Publish(run, summary);
        if (summary.Status != SolveStatus.Complete)
        {
            Tell($"error: {summary.Cause ?? summary.Sentence}");
            return summary.Status == SolveStatus.Interrupted ? ExitCode.Interrupted : ExitCode.NotConverged;
        }

        Console.WriteLine(summary.Sentence);
        if (summary.Balance is { } balance)
        {
            Printer.Line(balance);
        }

        Printer.Line(summary.TrueError!.Sentence);
        if (summary.TrueError.IsLeftToGrade)
        {
            string density = Shell.Quoted(run.Folder.PathOf(SolveRun.DensityFile));
            string pressure = run.Scenario.Model.HasPressureToJudge
                ? $" --pressure {Shell.Quoted(run.Folder.PathOf(SolveRun.PressureFile))}"
                : "";
            string when = time is null ? "" : $" --time {Shell.Quoted(time)}";
            Printer.Line($"    heleshaw grade {Shell.Quoted(scenario)} {density}{pressure}{when}");
        }

        Console.WriteLine(TerminalText.Printable($"Report: {run.Folder.PathOf(SolveRun.ReportFile)}"));
        return ExitCode.Passed;
    }

    private static void Show(ProgressDisplay progress, StepRecord step, int steps, IEnumerable<FlowWarning> warnings)
    {
        foreach (FlowWarning warning in warnings)
        {
            progress.Log($"warning: {warning}");
        }

        progress.Advance(
            1,
            $"step {step.Step}/{steps}: t = {step.Time:G6}, mass {step.Mass:G8}, residual {step.Residual:0.0e+0}, "
                + $"{step.Iterations} iterations, {step.Seconds:F2} s"
        );
    }

    /// <summary>Writes what only the reports library can render.</summary>
    public static void Publish(SolveRun run, SolveSummary summary)
    {
        SolveReport report = SolveReport.Of(summary, run.Frames);
        run.Folder.WriteText(SolveRun.StepsFile, Csv.Render(SolveReport.TableOf(summary.State.Steps)));
        foreach ((string name, string svg) in Attachments.Of(report.Findings with { Tables = [] }))
        {
            run.Folder.WriteText(name, svg);
        }

        run.Conclude(summary, HtmlReport.Render(report));
    }

    private static void Tell(string line) => Console.Error.WriteLine(TerminalText.Printable(line));
}
