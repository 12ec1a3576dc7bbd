namespace HeleShaw.Results.Verdicts;

/// <summary>
/// Names the cause of a failure only if it has been tested: it accounts for every study that failed, and none that
/// passed speaks against it. Otherwise it says what was measured.
/// </summary>
internal static class LikelyCause
{
    /// <summary>A true cause reproduces the smooth part of the errors to this share. At 0.3, other laws pass for constants.</summary>
    public const double MostLeft = 0.25;

    private const int MostStudiesNamed = 6;

    // No stored mistake in the tumour's own equation spoils the nutrient by this many times what its density suggests.
    private const double NutrientExcess = 3;

    // Explicit and implicit growth are 0.4 of a step off in most studies, so a whole step shows as 0.6 to 1.4.
    private const double StepSlack = 0.45;

    /// <summary>The cause or, where none can be named, what was measured; null if no study failed with an answer.</summary>
    public static string? Sentence(IReadOnlyList<CheckResult> checks) =>
        Of(checks) is { } cause ? $"Likely cause: {cause}."
        : Description(checks) is { } seen ? $"What is seen: {seen}."
        : null;

    /// <summary>Null if nothing failed, or if no cause stands the test.</summary>
    public static string? Of(IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] failed = Failed(checks);
        bool ofDensity = !failed.All(check => check.Shows(SymptomKind.PressureAlone));

        // Any mistake in the density spoils the pressure too, so a study that sees only that speaks against none.
        string? InAll(SymptomKind kind) =>
            failed.All(check => check.Shows(kind) || check.Shows(SymptomKind.PressureAlone))
            && Strongest(failed, kind) is { Size: > 0 } symptom
                ? symptom.Text
                : null;
        return InAll(SymptomKind.WrongStart)
            ?? InAll(SymptomKind.LowOrder)
            ?? InAll(SymptomKind.Sawtooth)
            ?? (ofDensity ? InAll(SymptomKind.OtherLaw) : null)
            ?? MissingBranch(failed)
            ?? WrongCoefficient.Of(checks)
            ?? InAll(SymptomKind.Nutrient);
    }

    /// <summary>The branches whose lack accounts for every study that failed in more than the pressure.</summary>
    private static string? MissingBranch(CheckResult[] failed)
    {
        static IEnumerable<string> Lacked(CheckResult check) =>
            (check.Findings.Symptoms ?? []).Where(one => one.Kind == SymptomKind.MissingBranch).Select(one => one.Text);
        CheckResult[] telling = [.. failed.Where(check => !check.Shows(SymptomKind.PressureAlone))];
        string[] names =
        [
            .. telling.Take(1).SelectMany(Lacked).Where(name => telling.All(check => Lacked(check).Contains(name))),
        ];
        return names is [] ? null : $"the solver lacks the branch {string.Join(", or ", names)}";
    }

    /// <summary>Which studies failed, and how large the errors of the worst are; null if none measured one.</summary>
    private static string? Description(IReadOnlyList<CheckResult> checks)
    {
        if (Worst(checks) is not { } worst)
        {
            return null;
        }

        CheckResult[] failed = Failed(checks);
        CheckResult[] passed = [.. checks.Where(check => check.Status == CheckStatus.Pass)];
        string seen = Strongest([worst], SymptomKind.Error)?.Text ?? worst.Message!.TrimEnd('.');
        seen += Strongest(failed, SymptomKind.Sawtooth) is { } tooth ? $". There is {tooth.Text}" : "";
        CheckResult[] ofNutrient =
        [
            .. failed.Where(check => Strongest([check], SymptomKind.NutrientFails)?.Size > NutrientExcess),
        ];
        seen += ofNutrient is []
            ? ""
            : $". The nutrient is wrong in itself: its error is over {NutrientExcess} times what that of the density would cause, in {Names(ofNutrient)}";
        if (checks.Count == 1)
        {
            return seen;
        }

        string what = failed.All(check => check.Shows(SymptomKind.PressureAlone)) ? "the pressure alone fails in " : "";
        string which =
            passed is [] ? ""
            : failed.Length <= passed.Length ? $" ({Names(failed)})"
            : $" (all but {Names(passed)})";
        return $"{what}{failed.Length} of {failed.Length + passed.Length} limit studies{(what is "" ? " fail" : "")}{which}. "
            + $"In {(failed.Length > 1 ? $"the worst, {Names([worst])}," : "it,")} {seen}";
    }

    /// <summary>The failed study with the largest error; null if none measured one.</summary>
    public static CheckResult? Worst(IReadOnlyList<CheckResult> checks) =>
        Failed(checks)
            .Where(check => check.Findings.Limits is not null)
            .MaxBy(check => Strongest([check], SymptomKind.Error)?.Size ?? 0);

    /// <summary>Mistakes that vanish in the limit, and so fail nothing, but cost accuracy on every grid.</summary>
    public static IEnumerable<string> Hints(IReadOnlyList<CheckResult> checks)
    {
        if (Shift(checks) is { } shift)
        {
            yield return shift;
        }

        // Free growth has no error in space that could pass for a step.
        CheckResult[] weighed = [.. checks.Where(check => check.Findings.Limits is [{ Quantity: "mass" }, ..])];
        foreach (int sign in (int[])[-1, 1])
        {
            bool IsOff(CheckResult check) =>
                Strongest([check], SymptomKind.Lead) is { } lead && Math.Abs(lead.Size - sign) < StepSlack;
            if (
                2 * weighed.Count(IsOff) > Math.Max(2, weighed.Length)
                && weighed.Where(check => check.Covers!.Features.Contains(Feature.DiluteGrowth)).All(IsOff)
            )
            {
                yield return sign < 0
                    ? "the answers are about one step τ behind the true flow, as if a step were missing"
                    : "the answers are about one step τ ahead of the true flow, as if there were a step too many";
            }
        }
    }

    public static bool Shows(this CheckResult check, SymptomKind kind) => Strongest([check], kind) is not null;

    private static CheckResult[] Failed(IReadOnlyList<CheckResult> checks) =>
        [.. checks.Where(check => check.Status == CheckStatus.Fail)];

    private static Symptom? Strongest(IEnumerable<CheckResult> checks, SymptomKind kind) =>
        checks
            .SelectMany(check => check.Findings.Symptoms ?? [])
            .Where(symptom => symptom.Kind == kind)
            .MaxBy(symptom => Math.Abs(symptom.Size));

    /// <summary>The shift that several studies see alike.</summary>
    private static string? Shift(IReadOnlyList<CheckResult> checks) =>
        checks
            .Select(check => Strongest([check], SymptomKind.Shift)?.Text)
            .OfType<string>()
            .GroupBy(text => text)
            .Where(alike => alike.Count() >= 3)
            .MaxBy(alike => alike.Count())
            ?.Key;

    private static string Names(CheckResult[] studies) =>
        string.Join(", ", studies.Take(MostStudiesNamed).Select(study => study.Id.Split('/')[^1]))
        + (studies.Length > MostStudiesNamed ? $" and {studies.Length - MostStudiesNamed} more" : "");
}
