using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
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
            Notes = grade.Balance is { } balance ? [Reference(grade), balance] : [Reference(grade)],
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
        TrueState truth = grade.Truth;
        string mass =
            truth.HasEmptied ? Invariant($"{TrueState.EmptyShare:0%} of the first mass, as less is left")
            : truth.Mass > 0 ? "the true mass"
            : "the volume, as there is no true mass";
        string peak =
            truth.Pressure.Max(Math.Abs) < truth.LeastPressure
                ? Invariant($"{TrueState.EmptyShare:0%} of the first peak, as less is left")
            : truth.Pressure.Any(value => value > 0) ? "the true peak"
            : Invariant($"the model's scale {truth.Model.TypicalPressure:G4}, as there is no true pressure");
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
        TrueFlow flow = grade.Truth.Flow;
        string[] sources = [.. flow.Comparisons.Select(pair => pair.Source).Distinct()];
        string listed = sources is [.. { Length: > 0 } first, var last]
            ? $"{string.Join(", ", first)} and {last}"
            : sources[0];
        string seen = flow.FinestFeature is double width
            ? Invariant(
                $" Formulas of the place are bounded over each cell, which shows any feature wider than {width:0e+0}."
            )
            : "";
        return $"The reference is {method} on {string.Join(" × ", cells)} cells{steps}. "
            + $"Its own error counts what is due to {listed}.{seen}";
    }
}
