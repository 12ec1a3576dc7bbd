using HeleShaw.Cli.Terminal;
using HeleShaw.Fields;
using HeleShaw.Reports;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw grade</c>: measures anyone's result for a scenario against its true state.</summary>
internal sealed class GradeCommand
{
    private readonly FieldOptions fields = new();
    private readonly Argument<string> density = new("DENSITY")
    {
        Description = "The density at the final time, in any field format.",
        Validators = { Options.RefuseBlank },
    };

    private readonly Option<string> pressure = Options.Text("--pressure", "FILE", "The pressure at that time.");
    private readonly Option<string> nutrient = Options.Text("--nutrient", "FILE", "The nutrient at that time.");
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

    public static Command Create()
    {
        var grade = new GradeCommand();
        var command = new Command("grade", "Measures how far a result is from a scenario's true solution.")
        {
            grade.fields.Scenario,
            grade.density,
            grade.pressure,
            grade.nutrient,
            grade.maxError,
            grade.output,
            grade.json,
        };
        grade.fields.AddOptionsTo(command);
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
        if (assessment.Grade.Balance is { } balance)
        {
            Printer.Line(balance);
        }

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
        int? refinement = fields.Refinement(parse);
        Submission submission = Read(parse);
        using GradeFolder? folder = directory is null ? null : GradeFolder.Open(directory, submission, Printer.Warn);
        Grade grade = FieldOptions.Measure(submission, refinement, Refiner.Budget, cancellationToken);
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
        return Submission.Read(
            parse.GetRequiredValue(fields.Scenario),
            fields.Source(parse, Quantity.Density, densityFile, densityFile)!,
            fields.Source(parse, Quantity.Pressure, parse.GetValue(pressure), densityFile),
            Printer.Note,
            fields.Source(parse, Quantity.Nutrient, parse.GetValue(nutrient), densityFile),
            fields.Time(parse)
        );
    }
}
