using HeleShaw.Cli.Configuration;
using HeleShaw.Cli.Terminal;
using HeleShaw.Reports;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Solvers.External;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw verify</c>: runs the catalogue and writes the results and the reports.</summary>
internal sealed class VerifyCommand
{
    private const string BaselineCopy = "baseline.json";

    private readonly VerifySettings options = new();
    private readonly Option<string> settingsFile = Options.Text(
        "--settings",
        "FILE",
        $"A file of these options, in place of {Settings.FileName} in this folder."
    );
    private readonly Option<bool> noSettings = new("--no-settings") { Description = "Reads no settings file." };
    private readonly Option<bool> list = new("--list")
    {
        Description = "Prints the ids of the selected checks, and runs nothing.",
    };
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Reads every input and starts the solver, but runs no check and writes nothing.",
    };

    public static Command Create()
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Runs the properties, snapshots and studies, and writes a report.");
        Option[] options =
        [
            .. verify.options.All.Select(setting => setting.Option),
            verify.settingsFile,
            verify.noSettings,
            verify.list,
            verify.dryRun,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction((parse, cancellation) => Task.FromResult(verify.Start(parse, cancellation)));
        return command;
    }

    private int Start(ParseResult parse, CancellationToken cancellation)
    {
        using var settings = new Settings(parse, options.All, FileOf(parse), Printer.Warn);
        if (settings.File is string file)
        {
            Console.Error.WriteLine(TerminalText.Printable($"Settings: {Path.GetFullPath(file)}"));
        }

        if (parse.GetValue(list))
        {
            return List(settings);
        }

        return parse.GetValue(dryRun) ? DryRun(settings, cancellation) : Run(settings, cancellation);
    }

    private string? FileOf(ParseResult parse) =>
        (parse.GetValue(settingsFile), parse.GetValue(noSettings)) switch
        {
            (string, true) => throw new InputException(
                "--settings names a file, and --no-settings reads none. Give only one."
            ),
            (string named, _) => named,
            (null, false) when Path.Exists(Settings.FileName) => Settings.FileName,
            _ => null,
        };

    private int List(Settings settings)
    {
        foreach (var check in Plan(settings).Select().Checks)
        {
            Printer.Line(check.Info.Id);
        }

        return ExitCode.Passed;
    }

    private int DryRun(Settings settings, CancellationToken cancellation)
    {
        var plan = Plan(settings);
        int count = plan.Select().Checks.Count;
        if (settings[options.Baseline] is string baseline)
        {
            ResultsFile.Read(baseline);
        }

        if (plan.GoldenDirectory is string golden)
        {
            Origin.HashOfGolden(golden);
        }

        IStepSolver solver = settings[options.Answers] is string answers
            ? new AnswerFolder(answers)
            : Verifier.BuiltIn(threads: 1);
        using var started = settings[options.SolverCommand] is string command
            ? ExternalSolver.Start(command, TimeoutsOf(settings), cancellation)
            : null;
        if (started?.GivenUp is string cause)
        {
            throw new InputException($"{settings.SourceOf(options.SolverCommand)}: {cause}");
        }

        Printer.WarnOfModel((started ?? solver).Info);
        foreach (var setting in settings.Given)
        {
            Printer.Line($"{setting.Name} = {setting.Value} ({setting.Source})");
        }

        Printer.Line($"Ready to run {Grading.Count(count, "check")} on {(started ?? solver).Info.Name}.");
        return ExitCode.Passed;
    }

    private int Run(Settings settings, CancellationToken cancellation)
    {
        using var folder = OutputFolder.Open(settings[options.Out]!, Printer.Warn);

        // Reading the suite keeps only one processor busy.
        using var rehearsal = new Rehearsal();
        rehearsal.AddFigures();
        if (!settings.Has(options.SolverCommand) && !settings.Has(options.Answers))
        {
            Task.Run(Verifier.Rehearse, cancellation);
        }

        RunPlan plan;
        RunResult? older;
        ReportFolder reports;
        try
        {
            plan = Plan(settings) with { Output = folder };
            older = settings[options.Baseline] is string path ? ReadBaseline(path, folder) : null;
        }
        finally
        {
            reports = ReportFolder.Clear(folder, settings[options.Suite]);
        }

        string? commit = settings[options.Commit] ?? (plan.OutsideSolver ? WorkingCopy.Commit() : null);
        var run = CheckRun.Run(
            plan,
            plan.Select(),
            settings[options.SolverCommand],
            cancellation,
            settings[options.Answers],
            TimeoutsOf(settings)
        );
        run = run with { Provenance = WithSettings(run.Provenance, settings) with { SolverCommit = commit } };
        if (older is not null && run.Complete)
        {
            run = Grading.Grade(run with { Baseline = RunComparer.Compare(older, run) });
        }

        reports.Write(run);
        return CheckRun.Conclude(run, folder);
    }

    /// <summary>Plans the run, and sets aside the standing settings that do not suit what was asked for.</summary>
    private RunPlan Plan(Settings settings)
    {
        settings.Overrule(options.SolverCommand, options.Answers);
        if (settings.Has(options.Answers))
        {
            settings.Overrule(options.Answers, options.SolverCommand, options.Profile, options.Suite, options.Filter);
        }

        if (settings.Has(options.Answers) && settings.Has(options.SolverCommand))
        {
            throw new InputException(
                $"{settings.SourceOf(options.Answers)} and {settings.SourceOf(options.SolverCommand)} each name a "
                    + "solver. Give only one."
            );
        }

        ExportRecord? export = settings[options.Answers] is string folder ? ExportRecord.Read(folder) : null;
        var suite = Suite.Load(settings[options.Suite] ?? export?.Suite);
        if (suite.Resolved.TryGetProperty("replay", out _))
        {
            settings.Overrule(options.Suite, options.Filter, options.Shard, options.Baseline);
        }

        Profile profile =
            export is null || settings.Has(options.Profile)
                ? VerifySettings.ParseProfile(settings[options.Profile]!)
                : export.Profile;
        return new(suite, profile)
        {
            Filter = settings[options.Filter] ?? export?.Filter,
            Seed = VerifySettings.ParseSeed(settings[options.Seed]!),
            OutsideSolver = export is not null || settings.Has(options.SolverCommand),
            Shard = settings[options.Shard] is string text ? Shard.Parse(text) : null,
            GoldenDirectory = settings[options.Golden],
        };
    }

    private Timeouts TimeoutsOf(Settings settings) =>
        new(Timeouts.Parse(settings[options.HelloTimeout]!), Timeouts.Parse(settings[options.ReplyTimeout]!));

    // What differs from shard to shard, or from commit to commit, is left out.
    private Provenance WithSettings(Provenance provenance, Settings settings) =>
        settings.GoBeyondFlags
            ? provenance with
            {
                SettingsFile = settings.File,
                Settings =
                [
                    .. settings.Given.Where(given =>
                        !new[] { options.Out.Key, options.Shard.Key, options.Commit.Key }.Contains(given.Name)
                    ),
                ],
            }
            : provenance;

    /// <summary>Reads the baseline, and keeps a copy if this run is about to replace it.</summary>
    public static RunResult ReadBaseline(string path, OutputFolder folder)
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
