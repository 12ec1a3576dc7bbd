using System.Diagnostics;
using HeleShaw.Cli.Terminal;
using HeleShaw.Fields;
using HeleShaw.Reports;
using HeleShaw.Results.Comparing;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Studies.Saved;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw converge</c>: judges saved runs of one scenario on three or more grids.</summary>
internal sealed class ConvergeCommand
{
    private readonly FieldOptions fields = new();
    private readonly Argument<string[]> densities = new("FILE")
    {
        Description = "Each run's density at the final time, in any field format and any order. Give three or more.",
        Arity = ArgumentArity.OneOrMore,
        Validators = { Options.RefuseBlank },
    };

    private readonly Option<string[]> pressures = ForEachRun("--pressure", "pressure at that time");
    private readonly Option<string[]> nutrients = ForEachRun("--nutrient", "nutrient at that time");
    private readonly Option<string[]> starts = ForEachRun("--start", "first density");
    private readonly Option<string> startArray = Options.Text(
        "--start-array",
        "NAME",
        "The array with the first density, if it is neither the state at t = 0 nor named like rho0."
    );

    private readonly Option<bool> nodes = new("--nodes")
    {
        Description = "Arrays without coordinates hold values at nodes, from wall to wall, and not those of cells.",
    };

    private readonly VerifySettings verify = new();

    public static Command Create()
    {
        var converge = new ConvergeCommand();
        var command = new Command("converge", "Says whether runs on three or more grids converge to the true solution.")
        {
            converge.fields.Scenario,
            converge.densities,
            converge.pressures,
            converge.nutrients,
            converge.starts,
            converge.startArray,
            converge.nodes,
            converge.verify.Out.Option,
            converge.verify.Baseline.Option,
            converge.verify.Commit.Option,
        };
        converge.fields.AddOptionsTo(command);
        command.SetAction((parse, cancellation) => Task.FromResult(converge.Run(parse, cancellation)));
        return command;
    }

    private static Option<string[]> ForEachRun(string name, string what) =>
        new(name)
        {
            HelpName = "FILE...",
            Description = $"Each run's {what}, in the order of the densities.",
            AllowMultipleArgumentsPerToken = true,
            Validators = { Options.RefuseBlank },
        };

    private int Run(ParseResult parse, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        using var folder = OutputFolder.Open(parse.GetRequiredValue(verify.Out.Option), Printer.Warn);
        using var rehearsal = new Rehearsal();
        rehearsal.AddFigures();
        RunResult? older;
        ReportFolder reports;
        try
        {
            older = parse.GetValue(verify.Baseline.Option) is { } path
                ? VerifyCommand.ReadBaseline(path, folder)
                : null;
        }
        finally
        {
            reports = ReportFolder.Clear(folder);
        }

        int? refinement = fields.Refinement(parse);
        SavedRun[] runs = SavedRuns.Read(
            parse.GetRequiredValue(fields.Scenario),
            Files(parse),
            fields.Time(parse),
            parse.GetValue(nodes),
            Printer.Note
        );
        Grade finest = FieldOptions.Measure(runs[^1].End, refinement, SavedRunStudy.Budget, cancellation);
        CheckResult check = SavedRunStudy.Judge(runs, finest, cancellation);
        check.Findings.Warnings?.Except(runs.SelectMany(run => run.End.Warnings)).ToList().ForEach(Printer.Warn);
        Scenario scenario = runs[^1].End.Scenario;
        var result = new RunResult
        {
            Verdict = Verdict.Fail,
            Summary = "",
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
            Checks = [check],
            Provenance = Origin.Of(
                ScenarioWriter.ToJson(scenario),
                $"runs of {scenario.Name}",
                Environment.ProcessorCount
            ) with
            {
                Runs = [.. runs.Select(run => run.Path)],
                SolverCommit = parse.GetValue(verify.Commit.Option) ?? WorkingCopy.Commit(),
            },
        };
        result = Grading.Grade(result with { Baseline = older is null ? null : RunComparer.Compare(older, result) });
        reports.Write(result);
        return CheckRun.Conclude(result, folder);
    }

    private RunFiles[] Files(ParseResult parse)
    {
        string[] paths = parse.GetRequiredValue(densities);
        string? Beside(Option<string[]> option, int run) =>
            parse.GetValue(option) switch
            {
                null or [] => null,
                var given when given.Length == paths.Length => given[run],
                var given => throw new InputException(
                    $"{option.Name} has {Grading.Count(given.Length, "file")} for {Grading.Count(paths.Length, "run")}. "
                        + "Give one for each run, in the same order, and put the option after the densities."
                ),
            };
        RunFiles Of(string path, int run)
        {
            FieldSource density = fields.Source(parse, Quantity.Density, path, path)!;
            (string? start, string? name) = (Beside(starts, run), parse.GetValue(startArray));
            FieldRequest first = density.Request with
            {
                Array = name ?? density.Request.Array,
                ArrayOption = $"{startArray.Name} NAME",
                TimeOption = null,
            };
            return new RunFiles(density)
            {
                Pressure = fields.Source(parse, Quantity.Pressure, Beside(pressures, run), path),
                Nutrient = fields.Source(parse, Quantity.Nutrient, Beside(nutrients, run), path),
                Start = start is null && name is null ? null : new FieldSource(start ?? path, first),
            };
        }

        return [.. paths.Select(Of)];
    }
}
