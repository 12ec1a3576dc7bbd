using System.CommandLine.Parsing;
using HeleShaw.Cli.Terminal;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Cli.Commands;

/// <summary>
/// <c>heleshaw problems</c>: writes the studies' flows as folders, for a solver that reads and writes files.
/// </summary>
internal sealed class ProblemsCommand
{
    private readonly Option<string> output = Options.Out();

    private readonly Option<string> profile = Options.Profile();

    private readonly Option<string> suite = Options.Suite();

    private readonly Option<string> filter = Options.Text(
        "--filter",
        "TEXT",
        "Only the studies whose id contains this text."
    );

    private readonly Option<ImmutableArray<int>?> dimensions = new("--dimensions")
    {
        HelpName = "1,2",
        Description = "The dimensions that your solver handles: as in DIR/solver.json, or else 1,2.",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = Dimensions,
    };

    private readonly Option<int?> maxCells = new("--max-cells")
    {
        HelpName = "N",
        Description = "The most cells in a problem: as in DIR/solver.json, or else no limit.",
        CustomParser = Cells,
    };

    public static Command Create()
    {
        var problems = new ProblemsCommand();
        var command = new Command(
            "problems",
            "Writes flows for your solver to answer in files, for `verify --answers`."
        )
        {
            problems.output,
            problems.profile,
            problems.suite,
            problems.filter,
            problems.dimensions,
            problems.maxCells,
        };
        command.SetAction((parse, cancellation) => Task.FromResult(problems.Run(parse, cancellation)));
        return command;
    }

    private static ImmutableArray<int>? Dimensions(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        string[] words = text.Split(',', StringSplitOptions.TrimEntries);
        if (words.All(word => word is "1" or "2" or "3"))
        {
            return [.. words.Select(word => word[0] - '0').Distinct().Order()];
        }

        result.AddError($"--dimensions takes some of 1, 2 and 3, such as 1,2, and not \"{text}\".");
        return null;
    }

    private static int? Cells(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (int.TryParse(text, out int cells) && cells > 0)
        {
            return cells;
        }

        result.AddError($"--max-cells takes a whole number above 0, such as 8192, and not \"{text}\".");
        return null;
    }

    private int Run(ParseResult parse, CancellationToken cancellation)
    {
        string? ownSuite = parse.GetValue(suite);
        var plan = new RunPlan(
            Suite.Load(ownSuite),
            Enum.Parse<Profile>(parse.GetRequiredValue(profile), ignoreCase: true)
        )
        {
            Filter = parse.GetValue(filter),
            OutsideSolver = true,
        };
        plan.Suite.Notes.ToList().ForEach(Printer.Note);
        var studies = FlowScope.Studies(plan);
        using var folder = OutputFolder.Open(parse.GetRequiredValue(output), Printer.Warn);
        SolverFile solver = SolverFile.Prepare(folder, parse.GetValue(dimensions), parse.GetValue(maxCells));
        Printer.WarnOfModel(solver.Info);
        var names = new ProblemExport(folder, Printer.Warn).Write(studies, solver.Info, cancellation);
        ExportRecord.Write(folder, plan.Profile, plan.Filter, ownSuite is null ? null : plan.Suite.Resolved);

        int answered = names.Select(folder.PathOf).Count(AnswerFiles.AnyIn);
        Printer.Line(
            $"{Grading.Count(names.Count, "problem")}, of which {answered} answered, are listed in "
                + $"{folder.PathOf(ProblemExport.List)}."
        );
        Printer.Line(
            $"1. Describe your solver, and any \"model\" of its own, in {folder.PathOf(SolverFile.Name)}. "
                + "If you change more than its name, export again."
        );
        Printer.Line("2. Run it in each folder, as the README.txt there says.");
        Printer.Line($"3. heleshaw verify --answers {folder.Root}");
        return ExitCode.Passed;
    }
}
