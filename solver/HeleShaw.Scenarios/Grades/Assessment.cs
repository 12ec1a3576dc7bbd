using System.Text.Json.Nodes;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Grades;

/// <summary>A submission's grade, judged against a bound if there is one.</summary>
/// <param name="Submission">What was graded.</param>
/// <param name="Grade">Its errors, which are finite.</param>
/// <param name="MaxError">The bound on the size of each of them.</param>
internal sealed record Assessment(Submission Submission, Grade Grade, double? MaxError)
{
    // A transposed field that is this much nearer the truth is hardly chance.
    private const double SuspectGain = 3;

    /// <summary>Reasons not to take the errors, or the verdict, at face value.</summary>
    public IReadOnlyList<string> Doubts { get; } = [.. Doubt(Submission, Grade, MaxError)];

    public IReadOnlyList<string> Warnings => [.. Submission.Warnings, .. Doubts];

    /// <summary>True where there is no bound.</summary>
    public bool Passed => !Excessive.Any();

    /// <summary>Null where there is no bound.</summary>
    public string? Verdict =>
        MaxError switch
        {
            null => null,
            _ when Passed => Invariant($"PASS: no error is above {MaxError}."),
            _ => Invariant($"FAIL: the error is above {MaxError} in {Names(Excessive)}."),
        };

    private IEnumerable<GradedError> Excessive => Grade.Measured.Where(measured => Math.Abs(measured.Error) > MaxError);

    public JsonObject ToJson()
    {
        JsonObject json = Grade.ToJson();
        json.Insert(0, "formatVersion", 1);
        json["maxError"] = MaxError;
        json["passed"] = MaxError is null ? null : Passed;
        json["warnings"] = new JsonArray([.. Warnings.Select(warning => JsonValue.Create(warning))]);
        return json;
    }

    private static IEnumerable<string> Doubt(Submission submission, Grade grade, double? maxError)
    {
        double transposed = grade.Truth.ErrorsOf(submission.Transposed(), []).Density;
        if (grade.Errors.Density > SuspectGain * Math.Max(transposed, grade.Truth.OwnError.Density))
        {
            yield return Invariant($"With its axes reversed, the density's error would be {transposed:0.0e+0}. ")
                + "The first index must be x: transpose the file, if that is the cause.";
        }

        bool IsClose(GradedError measured) =>
            maxError is double bound && Math.Abs(Math.Abs(measured.Error) - bound) < measured.ReferenceError;
        if (grade.Measured.Any(IsClose))
        {
            yield return $"In {Names(grade.Measured.Where(IsClose))}, the reference's own error could change the "
                + Invariant($"verdict. It falls with a higher --refinement, which is {grade.Truth.Refinement} here.");
        }
    }

    private static string Names(IEnumerable<GradedError> errors) =>
        string.Join(" and ", errors.Select(error => error.Name));
}
