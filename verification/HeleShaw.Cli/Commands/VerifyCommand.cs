using System.CommandLine;
using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Results;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw verify</c>: runs the catalogue and writes the results and the reports.</summary>
internal sealed class VerifyCommand
{
    private const string BaselineCopy = "baseline.json";

    private readonly Option<string> profile = Options.Profile();

    private readonly Option<ulong> seed = new("--seed")
    {
        HelpName = "N",
        Description = "The seed of the properties' random cases.",
        DefaultValueFactory = _ => RunPlan.DefaultSeed,
    };

    private readonly Option<string> suite = Options.Suite();
    private readonly Option<string> filter = Options.Text(
        "--filter",
        "TEXT",
        "Runs only the checks whose id contains this text."
    );
    private readonly Option<string> output = Options.Out(Path.Combine("reports", "latest"));
    private readonly Option<string> baseline = Options.Text(
        "--baseline",
        "RESULTS",
        "Earlier results; a regression from them fails the run."
    );
    private readonly Option<string> golden = Options.Golden();
    private readonly Option<string> solverCommand = Options.SolverCommand();
    private readonly Option<string> answers = Options.Text(
        "--answers",
        "DIR",
        "Verifies your solver's answers to `heleshaw problems`, with that export's profile, suite and filter."
    );
    private readonly Option<string> shard = Options.Text(
        "--shard",
        "I/N",
        "Runs part I of N, counted from 1, for `heleshaw merge`."
    );
    private readonly Option<bool> list = new("--list")
    {
        Description = "Prints the ids of the selected checks, and runs nothing.",
    };

    public static Command Create()
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Runs the properties, snapshots and studies, and writes a report.")
        {
            verify.profile,
            verify.suite,
            verify.filter,
            verify.seed,
            verify.output,
            verify.baseline,
            verify.golden,
            verify.solverCommand,
            verify.answers,
            verify.shard,
            verify.list,
        };
        command.SetAction(
            (parse, cancellation) =>
                Task.FromResult(parse.GetValue(verify.list) ? verify.List(parse) : verify.Run(parse, cancellation))
        );
        return command;
    }

    private int List(ParseResult parse)
    {
        foreach (var check in Plan(parse).Select().Checks)
        {
            Printer.Line(check.Info.Id);
        }

        return ExitCode.Passed;
    }

    private int Run(ParseResult parse, CancellationToken cancellation)
    {
        using var folder = OutputFolder.Open(parse.GetRequiredValue(output), Printer.Warn);
        RunResult? older;
        ReportFolder reports;
        try
        {
            older = parse.GetValue(baseline) is string path ? ReadBaseline(path, folder) : null;
        }
        finally
        {
            reports = ReportFolder.Clear(folder, parse.GetValue(suite));
        }

        var plan = Plan(parse) with { Output = folder };
        var run = CheckRun.Run(
            plan,
            plan.Select(),
            parse.GetValue(solverCommand),
            cancellation,
            parse.GetValue(answers)
        );
        if (older is not null && run.Complete)
        {
            run = Grading.Grade(run with { Baseline = RunComparer.Compare(older, run) });
        }

        reports.Write(run);
        return CheckRun.Conclude(run, folder);
    }

    private RunPlan Plan(ParseResult parse)
    {
        if (parse.GetValue(answers) is not null && parse.GetValue(solverCommand) is not null)
        {
            throw new InputException("--answers and --solver-command each name a solver. Give only one.");
        }

        ExportRecord? export = parse.GetValue(answers) is string folder ? ExportRecord.Read(folder) : null;
        Profile chosen =
            export is not null && parse.GetResult(profile) is not { Implicit: false }
                ? export.Profile
                : Enum.Parse<Profile>(parse.GetRequiredValue(profile), ignoreCase: true);
        return new(Suite.Load(parse.GetValue(suite) ?? export?.Suite), chosen)
        {
            Filter = parse.GetValue(filter) ?? export?.Filter,
            Seed = parse.GetValue(seed),
            OutsideSolver = export is not null || parse.GetValue(solverCommand) is not null,
            Shard = parse.GetValue(shard) is string text ? Shard.Parse(text) : null,
            GoldenDirectory = parse.GetValue(golden),
        };
    }

    /// <summary>Reads the baseline, and keeps a copy if this run is about to replace it.</summary>
    private static RunResult ReadBaseline(string path, OutputFolder folder)
    {
        var older = ResultsFile.Read(path);
        string? name = folder.NameOf(ResultsFile.Locate(path));
        if (name == ResultsFile.Name || name == OutputFolder.StaleName(ResultsFile.Name))
        {
            folder.WriteText(BaselineCopy, ResultsFile.Serialize(older));
            Printer.Warn($"This run replaces its baseline, which is kept as {folder.PathOf(BaselineCopy)}.");
        }

        return older;
    }
}
