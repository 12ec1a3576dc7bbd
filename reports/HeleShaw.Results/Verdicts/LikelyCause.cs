namespace HeleShaw.Results.Verdicts;

/// <summary>
/// Names the cause of a failure where the studies agree on one: a pattern in the fields, a wrong coefficient, or what
/// the failed flows alone have in common. Otherwise it describes what is seen. Each takes the checks that cover
/// features.
/// </summary>
internal static class LikelyCause
{
    // A trait is a cause if this share of the studies that have it fail.
    private const double MostWithTrait = 0.85;

    // Explicit and implicit growth are 0.4 of a step off in most studies, so a whole step shows as 0.6 to 1.4.
    private const double LeastStep = 0.55;
    private const double MostStep = 1.6;

    /// <summary>Null if nothing failed, or if the errors show no pattern.</summary>
    public static string? Of(IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] failed = Failed(checks);
        if (failed.Length == 0)
        {
            return null;
        }

        string? InAny(SymptomKind kind) => Strongest(failed, kind)?.Text;
        string? InHalf(SymptomKind kind) =>
            2 * failed.Count(check => check.Shows(kind)) >= failed.Length ? InAny(kind) : null;

        // A shift by a cell vanishes in the limit, so it can be what fails only beside a wall or an obstacle.
        bool plainFails = failed.Any(check => check.Covers!.Features.Contains(Feature.Growth));
        bool pressureAlone = failed.All(check => check.Shows(SymptomKind.PressureAlone));
        string mistake = pressureAlone ? "a mistake in the pressure that it reports, which" : "a mistake that";
        return InHalf(SymptomKind.WrongStart)
            ?? InAny(SymptomKind.Erased)
            ?? InHalf(SymptomKind.Sawtooth)
            ?? InHalf(SymptomKind.SawtoothAtWalls)
            ?? (plainFails ? null : Shift(checks))
            ?? InAny(SymptomKind.Drain)
            ?? (pressureAlone ? null : InHalf(SymptomKind.OtherLaw))
            ?? InAny(SymptomKind.HeldFront)
            ?? InHalf(SymptomKind.Lobes)
            ?? InHalf(SymptomKind.LowOrder)
            ?? InHalf(SymptomKind.Diverging)
            ?? WrongCoefficient.Of(checks)
            ?? (SharedTrait(checks, failed) is { } trait ? $"{mistake} shows only with {trait}" : null);
    }

    /// <summary>What can be said of a failure without a cause; null if nothing failed.</summary>
    public static string? Description(IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] failed = Failed(checks);
        if (Worst(checks) is not { } worst)
        {
            return null;
        }

        int judged = failed.Length + checks.Count(check => check.Status == CheckStatus.Pass);
        string what = failed.All(check => check.Shows(SymptomKind.PressureAlone))
            ? "the density converges, but the pressure does not"
            : "the errors do not vanish";
        string count = $"{what} in {failed.Length} of {judged} limit studies{Scope(OnlyDimension(checks, failed))}";
        return Strongest([worst], SymptomKind.Error) is { } error
            ? $"{count}. The worst is {worst.Id}, where {error.Text}"
            : count;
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
                sign * Strongest([check], SymptomKind.Lead)?.Size is > LeastStep and < MostStep;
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

    public static string Scope(int? dimension) => dimension is null ? "" : $", in {dimension}-D only";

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

    /// <summary>The dimension of all failures, if another one passed.</summary>
    private static int? OnlyDimension(IReadOnlyList<CheckResult> checks, CheckResult[] failed)
    {
        int first = failed[0].Covers!.Dimension;
        bool othersPassed = checks.Any(check => check.Status == CheckStatus.Pass && check.Covers!.Dimension != first);
        return othersPassed && failed.All(check => check.Covers!.Dimension == first) ? first : null;
    }

    /// <summary>What all failed flows have, and few that passed.</summary>
    private static string? SharedTrait(IReadOnlyList<CheckResult> checks, CheckResult[] failed)
    {
        // The planar flows of mobility have walls and unequal sides too, so those traits come first.
        static IEnumerable<string> Traits(CheckResult check) =>
            check
                .Covers!.Features.Where(feature => feature >= Feature.OuterWalls)
                .Select(feature => feature.Name())
                .Concat(check.Covers.Traits ?? []);
        int? dimension = OnlyDimension(checks, failed);
        CheckResult[] passed =
        [
            .. checks.Where(check =>
                check.Status == CheckStatus.Pass && (dimension ?? check.Covers!.Dimension) == check.Covers!.Dimension
            ),
        ];
        int Passes(string trait) => passed.Count(check => Traits(check).Contains(trait));
        string? best = Traits(failed[0])
            .Where(trait => failed.All(check => Traits(check).Contains(trait)) && Passes(trait) < passed.Length)
            .MinBy(Passes);
        return best is not null && failed.Length >= MostWithTrait * (failed.Length + Passes(best))
            ? best + Scope(dimension)
            : null;
    }
}
