using HeleShaw.Verification.Results;
using static System.FormattableString;

namespace HeleShaw.Results.Verdicts;

/// <summary>What a verdict on an outside solver is worth: the features that were tested, and how sharply.</summary>
/// <param name="Features">A row for each feature, and a column for each of the solver's dimensions.</param>
/// <param name="Sentences">The likely cause of a failure, the sharpness, and what weakens the verdict.</param>
internal sealed record Worth(Table Features, IReadOnlyList<string> Sentences)
{
    public const string Passed = "passed";
    public const string WeakPass = "weak pass";
    public const string Failed = "FAILED";
    public const string Error = "ERROR";
    public const string Missing = "MISSING";

    private const string NotRun = "not run";

    // The first of these among a feature's checks is its outcome: the worst, or else the sharpest pass.
    private static readonly string[] Outcomes = [Failed, Error, Missing, "declined", "too large", Passed, WeakPass];

    /// <summary>Null for the built-in solver, and for a run with no check that covers a feature.</summary>
    public static Worth? Of(RunResult run)
    {
        CheckResult[] checks =
        [
            .. run.Checks.Where(check => check.Covers is not null && check.SkipCause != SkipCause.OtherDimension),
        ];
        if (run.Provenance.Declared is not { } declared || checks.Length == 0)
        {
            return null;
        }

        Cell[][] rows =
        [
            .. from feature in Enum.GetValues<Feature>()
            where declared.Dimensions.Any(dimension => dimension >= feature.LowestDimension())
            select (Cell[])
                [feature.Name(), .. declared.Dimensions.Select(dimension => (Cell)Outcome(checks, feature, dimension))],
        ];
        bool Shows(string outcome) => rows.Any(row => row.Contains(outcome));
        string?[] sentences =
        [
            LikelyCause.Of(checks) is { } cause ? $"Likely cause: {cause}." : null,
            Sharpness(checks),
            Shows(WeakPass)
                ? "In a weak pass the runs scatter or are coarse, so only a larger error would have shown."
                : null,
            Shows("too large") ? "Raise maxCells to about 4,000 or more to test what was too large." : null,
            Shows(NotRun) ? "The full profile of the built-in suite, with no filter, runs every feature." : null,
        ];
        return new Worth(
            new Table(
                "Features",
                [new("Feature"), .. declared.Dimensions.Select(dimension => new Column($"{dimension}-D"))],
                rows
            ),
            [.. sentences.OfType<string>()]
        );
    }

    /// <summary>
    /// The smallest relative error in growth, of either sign, that would have broken a band which held; null if none
    /// did. It shifts the errors of all runs alike, so the band stays as it is.
    /// </summary>
    public static double? SmallestGrowthError(IEnumerable<CheckResult> checks) =>
        checks
            .Where(check => check.Status == CheckStatus.Pass)
            .SelectMany(check => check.Findings.Limits ?? [])
            .Where(limit => limit.Sensitivities.GetValueOrDefault(Coefficient.Growth) > 0)
            .Min(limit => (double?)(limit.Caught / limit.Sensitivities[Coefficient.Growth]));

    private static string? Sharpness(CheckResult[] checks)
    {
        // Where a limit is broken, the bands that held say little about the solver.
        string[] smallest =
        [
            .. from check in checks
            group check by check.Covers!.Dimension into dimension
            orderby dimension.Key
            let error = SmallestGrowthError(dimension)
            where error is not null && !dimension.Any(check => check.Failed)
            select Invariant($"{RoundedUp(100 * error.Value):G2}% in {dimension.Key}-D"),
        ];
        return smallest.Length == 0
            ? null
            : $"This run would have caught an error in growth of {string.Join(", ", smallest)}.";
    }

    private static double RoundedUp(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Ceiling(value / unit) * unit;
    }

    private static string Outcome(CheckResult[] checks, Feature feature, int dimension)
    {
        if (dimension < feature.LowestDimension())
        {
            return "–";
        }

        string[] outcomes =
        [
            .. checks
                .Where(check => check.Covers!.Dimension == dimension && check.Covers.Features.Contains(feature))
                .Select(Outcome),
        ];
        return Outcomes.FirstOrDefault(outcomes.Contains, NotRun);
    }

    private static string Outcome(CheckResult check) =>
        check switch
        {
            { Status: CheckStatus.Fail } => Failed,
            { AnswerMissing: true } => Missing,
            { Status: CheckStatus.Error } => Error,
            { SkipCause: SkipCause.TooLarge } => "too large",
            { Status: CheckStatus.Skip } => "declined",
            _ => check.Findings.Limits?.Any(limit => limit.Weak) == true ? WeakPass : Passed,
        };
}
