using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Solving;

namespace HeleShaw.Results.Flows;

/// <summary>What is shown of a grade: its errors, where the true state comes from, and where the errors lie.</summary>
internal static class GradeReport
{
    public static SolveReport Of(Assessment assessment)
    {
        Grade grade = assessment.Grade;
        Scenario scenario = assessment.Submission.Scenario;
        var findings = new Findings
        {
            Tables = [TableOf(grade)],
            Notes = [Reference(grade)],
            Figures = [.. ErrorFigures.Of(assessment.Submission, grade.Truth)],
            Parameters =
            [
                .. SolveReport.Problem(scenario, grade.Truth.Domain),
                new("time", Invariant($"{grade.Time:G6}")),
                new("true mass", Invariant($"{grade.Truth.Mass:G8}")),
                new("version", Checkpoint.ThisBuild),
            ],
        };
        string summary = $"{assessment.Verdict} {grade.Sentence}".TrimStart();
        return new SolveReport(scenario.Name, summary, assessment.Warnings, findings) { Kind = "grade" };
    }

    public static Table TableOf(Grade grade)
    {
        string mass = grade.Truth.Mass > 0 ? "the true mass" : "the volume, as there is no true mass";
        string peak = grade.Truth.Pressure.Any(value => value > 0)
            ? "the true peak"
            : Invariant($"the model's scale {grade.Truth.Model.TypicalPressure:G4}, as there is no true pressure");
        string Measure(GradedError error) =>
            error.Name switch
            {
                "mass" => $"signed, over {mass}",
                "density" => $"L¹, over {mass}",
                "pressure" => $"largest, over {peak}",
                _ => "largest, over the true peak",
            };
        return new Table(
            Invariant($"True error at t = {grade.Time:G6}"),
            [new("quantity"), new("error", "0.00e+0"), new("reference's own", "0.0e+0"), new("measure")],
            [.. grade.Measured.Select(e => new Cell[] { e.Name, e.Error, e.ReferenceError, Measure(e) })]
        );
    }

    public static string Reference(Grade grade)
    {
        IEnumerable<int> cells = grade.Truth.Flow.End.Grid.Cells;
        string method = grade.Truth.Model.IsHard ? "the direct solution" : "by finite volumes";
        string steps = grade.Truth.Flow.Steps > 1 ? $", in {grade.Truth.Flow.Steps} steps" : "";
        return $"The reference is {method} on {string.Join(" × ", cells)} cells{steps}. Its own error is its distance "
            + $"from the solution on a grid half as fine{(steps == "" ? "" : ", plus that from half as many steps")}.";
    }
}
