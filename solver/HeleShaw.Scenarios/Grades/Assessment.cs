using System.Text.Json.Nodes;
using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Grades;

/// <summary>A submission's grade, judged against a bound if there is one.</summary>
/// <param name="Submission">What was graded.</param>
/// <param name="Grade">Its errors, which are finite.</param>
/// <param name="MaxError">The bound on the size of each of them.</param>
internal sealed record Assessment(Submission Submission, Grade Grade, double? MaxError)
{
    // A transposed field that is this much nearer the truth is hardly chance.
    private const double SuspectGain = 3;

    // Two grids that differ by this much are too coarse for their distance to bound the error.
    private const double Rough = 0.05;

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
            _ when Passed => Invariant($"PASS: no error is above {MaxError}.{Caveat}"),
            _ => Invariant($"FAIL: the error is above {MaxError} in {Names(Excessive)}.{Caveat}"),
        };

    /// <summary>A pass needs every error to be clear of the bound, and a failure only one.</summary>
    private string Caveat =>
        (Passed ? Grade.Measured.Any(one => IsClose(one, MaxError)) : Excessive.All(one => IsClose(one, MaxError)))
            ? " But the reference is too rough to be sure of that."
            : "";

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

    /// <summary>Null unless the density would be much nearer the truth with its axes reversed.</summary>
    public static string? Transposition(Submission submission, Grade grade)
    {
        double transposed = grade.Truth.ErrorsOf(submission.Transposed(), []).Density;
        return grade.Errors.Density > SuspectGain * Math.Max(transposed, grade.Truth.OwnError.Density)
            ? Invariant($"With its axes reversed, the density's error would be {transposed:0.0e+0}. ")
                + "If that is the cause, transpose the file or give the order of its indices with --axes."
            : null;
    }

    private static IEnumerable<string> Doubt(Submission submission, Grade grade, double? maxError)
    {
        if (Transposition(submission, grade) is { } doubt)
        {
            yield return doubt;
        }

        GradedError[] close = [.. grade.Measured.Where(measured => IsClose(measured, maxError))];
        GradedError[] unsettled = [.. grade.Unsettled];
        TrueState truth = grade.Truth;
        if (close.Length > 0)
        {
            yield return $"In {Names(close)}, the reference's own error could change the verdict. {Cure(grade, close[0])}";
        }
        else if (truth.OwnError.Density is > Rough and double own)
        {
            string cure = Cure(grade, grade.Measured.ElementAt(1));
            yield return Invariant($"The reference is rough: its own error in the density is {own:0%}. {cure}");
        }
        else if (unsettled.Length > 0)
        {
            yield return $"In {Names(unsettled)}, the reference's own error is over a fifth of the error found. "
                + Cure(grade, unsettled[0]);
        }

        foreach (string warning in truth.Flow.Warnings)
        {
            yield return $"{warning} {Finer(grade)}";
        }
    }

    private static string Cure(Grade grade, GradedError error)
    {
        string source = grade.Truth.Sources.MaxBy(one => one.Error.Of(error.Name)).Source;
        return $"Its largest part is due to {source}. "
            + (
                source == Staircase.Source
                    ? "Give the start as a shape such as \"formula\", which any grid can draw."
                    : Finer(grade)
            );
    }

    private static string Finer(Grade grade)
    {
        TrueState truth = grade.Truth;
        double seconds = Math.Ceiling(TruthCost.OfNext(truth));
        return grade.Obstacle
            ?? (
                truth.CanBeRefined
                    ? Invariant(
                        $"For a finer reference, pass --refinement {2 * truth.Refinement}; that is roughly {seconds} s of work for one core."
                    )
                    : "There is no room for a finer reference."
            );
    }

    private static bool IsClose(GradedError measured, double? maxError) =>
        maxError is double bound && Math.Abs(Math.Abs(measured.Error) - bound) < measured.ReferenceError;

    private static string Names(IEnumerable<GradedError> errors) =>
        string.Join(" and ", errors.Select(error => error.Name));
}
