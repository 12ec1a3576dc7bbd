using HeleShaw.Cli.Terminal;
using HeleShaw.Fields;
using HeleShaw.Reports;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw grade</c>: measures anyone's result for a scenario against its true state.</summary>
internal sealed class GradeCommand
{
    private readonly Argument<string> scenario = new("SCENARIO")
    {
        Description = "The scenario, a JSON file.",
        Validators = { Options.RefuseBlank },
    };

    private readonly Argument<string> density = new("DENSITY")
    {
        Description = "The density at the final time, in any field format.",
        Validators = { Options.RefuseBlank },
    };

    private readonly Option<string> pressure = Options.Text("--pressure", "FILE", "The pressure at that time.");
    private readonly Option<string> nutrient = Options.Text("--nutrient", "FILE", "The nutrient at that time.");
    private readonly Option<string> time = Options.Time();
    private readonly Option<string> axes = Options.Axes();
    private readonly Option<string> densityArray = Options.Text(
        "--density-array",
        "NAME",
        "The array or column of DENSITY to take, if it has several."
    );

    private readonly Option<string> pressureArray = Options.Text(
        "--pressure-array",
        "NAME",
        "The same for the pressure. Without --pressure, it is taken from DENSITY."
    );

    private readonly Option<string> nutrientArray = Options.Text(
        "--nutrient-array",
        "NAME",
        "The same for the nutrient."
    );

    private readonly Option<string> maxError = Options.Text(
        "--max-error",
        "X",
        "Exit 1 if any of the errors is above X; 0.01 is 1%."
    );

    private readonly Option<string> output = Options.Text(
        "--out",
        "DIR",
        "Draw both fronts and the errors in this folder."
    );
    private readonly Option<bool> json = new("--json") { Description = "Print the errors as JSON." };
    private readonly Option<int?> refinement = new("--refinement")
    {
        Description =
            "How many times finer the reference's grid is: 1, 2, 4, 8 or 16. Chosen by its cost unless given.",
        HelpName = "N",
    };

    public static Command Create()
    {
        var grade = new GradeCommand();
        var command = new Command("grade", "Measures how far a result is from a scenario's true solution.")
        {
            grade.scenario,
            grade.density,
            grade.time,
            grade.pressure,
            grade.nutrient,
            grade.densityArray,
            grade.pressureArray,
            grade.nutrientArray,
            grade.axes,
            grade.maxError,
            grade.output,
            grade.json,
            grade.refinement,
        };
        command.SetAction((parse, cancellationToken) => Task.FromResult(grade.Run(parse, cancellationToken)));
        return command;
    }

    /// <summary>Writes the report, the figures, the true state and the verdict.</summary>
    public static void Publish(GradeFolder folder, Assessment assessment)
    {
        SolveReport report = GradeReport.Of(assessment);
        folder.Write(assessment, Attachments.Of(report.Findings with { Tables = [] }), HtmlReport.Render(report));
    }

    private static void Print(Assessment assessment, GradeFolder? folder)
    {
        Printer.Print([GradeReport.TableOf(assessment.Grade)]);
        Printer.Line(GradeReport.Reference(assessment.Grade));
        if (folder is not null)
        {
            Printer.Line($"Report: {folder.ReportPath}");
        }

        if (assessment.Verdict is { } verdict)
        {
            Printer.Line(verdict);
        }
    }

    private int Run(ParseResult parse, CancellationToken cancellationToken)
    {
        string? directory = parse.GetValue(output);
        if (directory is not null)
        {
            GradeFolder.Supersede(directory);
        }

        double? bound = ReadBound(parse.GetValue(maxError));
        if (parse.GetValue(refinement) is not (null or 1 or 2 or 4 or 8 or 16))
        {
            throw new InputException($"--refinement is {parse.GetValue(refinement)}; give 1, 2, 4, 8 or 16.");
        }

        Submission submission = Read(parse);
        using GradeFolder? folder = directory is null ? null : GradeFolder.Open(directory, submission, Printer.Warn);
        Grade grade = submission.Measure(parse.GetValue(refinement), Environment.ProcessorCount, cancellationToken);
        var assessment = new Assessment(submission, grade, bound);
        assessment.Doubts.ToList().ForEach(Printer.Warn);
        if (folder is not null)
        {
            Publish(folder, assessment);
        }

        if (parse.GetValue(json))
        {
            Printer.Line(assessment.ToJson().ToJsonString());
        }
        else
        {
            Print(assessment, folder);
        }

        return assessment.Passed ? ExitCode.Passed : ExitCode.Failed;
    }

    private static double? ReadBound(string? text) =>
        text is null
            ? null
            : Options.Positive(text)
                ?? throw new InputException($"--max-error is \"{text}\"; give a number above 0, like 0.01 for 1%.");

    private Submission Read(ParseResult parse)
    {
        string densityFile = parse.GetRequiredValue(density);
        FieldSource? Submitted(string? path, Quantity quantity, Option<string> array)
        {
            string? name = parse.GetValue(array);
            var request = new FieldRequest(quantity, ValueRange.Any)
            {
                Array = name,
                ArrayOption = $"{array.Name} NAME",
                TimeOption = "--time T",
                Axes = Options.ReadAxes(parse.GetValue(axes)),
                AxesOption = axes.Name,
            };
            return path is null && name is null ? null : new FieldSource(path ?? densityFile, request);
        }

        return Submission.Read(
            parse.GetRequiredValue(scenario),
            Submitted(densityFile, Quantity.Density, densityArray)!,
            Submitted(parse.GetValue(pressure), Quantity.Pressure, pressureArray),
            Printer.Note,
            Submitted(parse.GetValue(nutrient), Quantity.Nutrient, nutrientArray),
            Options.ReadTime(parse.GetValue(time))
        );
    }
}
