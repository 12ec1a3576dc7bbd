using static HeleShaw.Results.Verdicts.LikelyCause;

namespace HeleShaw.Results.Verdicts;

/// <summary>
/// Finds the one wrong term that reproduces the limits of all studies, those that pass included. Its size is fitted by
/// least squares, with each limit in units of its band.
/// </summary>
internal static class WrongCoefficient
{
    // The sensitivities come from a coarse grid, and may be off by this share. They are linear too, and so off
    // by more for a large mistake.
    private const double Coarseness = 0.1;

    // Beyond this size of mistake its effect is no longer in proportion, and the fit is good for one digit.
    private const double Linear = 0.15;

    // Fits whose sums of squared misses, in bands, are this close cannot be told apart.
    private const double Tie = 0.25;

    /// <summary>Null if there is none.</summary>
    public static string? Of(IReadOnlyList<CheckResult> checks)
    {
        // No term makes an answer that is no density, or one with spikes.
        if (
            checks.Any(check =>
                check.Status == CheckStatus.Fail && (check.Findings.Limits is null || check.Shows(SymptomKind.Sawtooth))
            )
        )
        {
            return null;
        }

        // A term may be wrong in one dimension only. One study cannot show that.
        int?[] scopes =
        [
            null,
            .. from check in checks
            where check.Findings.Limits is not null
            group check by check.Covers?.Dimension into studies
            where studies.Count(study => study.Status == CheckStatus.Fail) > 1
            select studies.Key,
        ];

        // Within the bands of noisy runs, almost any mistake in G looks like a factor on all of it.
        bool isNoisy = checks.Any(check => check.Findings.Limits is [{ Noisy: true }, ..]);
        Term[] terms = [.. Term.In(checks).Where(term => !isNoisy || term.Coefficient != Coefficient.GrowthLaw)];
        Fit[] fits = [.. scopes.SelectMany(scope => terms.Select(term => Fit.Of(checks, term, scope))).OfType<Fit>()];
        if (fits.MinBy(fit => fit.Misfit) is not { } best)
        {
            return null;
        }

        // The widest scope comes first, so a narrower one is named only if the other dimensions speak against that.
        Fit[] tied = [.. fits.Where(fit => fit.Misfit <= (best.Misfit * (1 + Tie)) + Tie)];
        tied = [.. tied.Where(fit => fit.Scope == tied[0].Scope)];

        // A fit far beyond the range of the sensitivities is no rival of one within it.
        double least = tied.Min(fit => Math.Abs(fit.Size));
        tied = [.. tied.Where(fit => Math.Abs(fit.Size) <= Math.Max(2 * Power.MostConclusive, least / MostLeft))];

        // The user's own names say more than ours. Of ours, two with the same effect are one, as a flux in 1-D is.
        Fit[] named = [.. tied.Where(fit => fit.Term.Coefficient is null)];
        var causes = named.Length > 0 ? named : tied.DistinctBy(fit => Invariant($"{fit.Size:G3} {fit.Misfit:G3}"));
        return string.Join(", or ", causes.Select(fit => fit.Words))
            + (tied[0].Scope is int only ? $", in {only}-D only" : "");
    }

    /// <summary>One term, off by <paramref name="Size"/> in one dimension or in all.</summary>
    private sealed record Fit(Term Term, int? Scope, double Size, double Misfit)
    {
        public string Words =>
            $"{Term.Name} is {(Math.Abs(Size) > Linear ? $"roughly {Percent.Size(Share, 1)}" : Percent.Size(Share))} too "
            + (Term.IsRate ? (Size > 0 ? "fast" : "slow") : (Size > 0 ? "high" : "low"));

        private double Share => Term.IsRate ? Size : Percent.Share(Size);

        /// <summary>Null unless it reproduces most of each failure, and no limit refutes it.</summary>
        public static Fit? Of(IReadOnlyList<CheckResult> checks, Term term, int? scope)
        {
            Seen[] seen =
            [
                .. from check in checks
                from limit in check.Findings.Limits ?? []
                let slope = scope is null || scope == check.Covers?.Dimension ? term.Slope(limit) : (0, 0)
                where slope is not null
                select new Seen(
                    check,
                    limit.Value / limit.Band,
                    slope.Value.Along / limit.Band,
                    slope.Value.Across / limit.Band
                ),
            ];
            double size = seen.Sum(one => one.Along * one.Value) / seen.Sum(one => Square(one.Effect));
            double Miss(Seen one) => double.Hypot(one.Value - (size * one.Along), size * one.Across);
            double roughness = Coarseness + (MostLeft * Math.Abs(size));
            bool Refutes(Seen one) => !(Miss(one) <= 1 + (roughness * Math.Abs(size) * one.Effect));

            // A study whose cells fail, while the term leaves its limits well within their bands, fails of something else.
            bool IsUnexplained(CheckResult check) =>
                check.Status == CheckStatus.Fail
                && seen.Where(one => ReferenceEquals(one.Study, check)).Max(one => (double?)one.Effect) * Math.Abs(size)
                    < MostLeft;
            Seen[] broken = [.. seen.Where(one => Math.Abs(one.Value) > 1)];
            bool reproduces = broken.Sum(one => Square(Miss(one))) < broken.Sum(one => Square(MostLeft * one.Value));
            var fit = new Fit(term, scope, size, seen.Sum(one => Square(Miss(one))));

            // A scope is one more thing fitted. With it, a gross mistake of another kind passes for a large factor.
            bool isInRange = scope is null ? fit.Share is > -0.95 and < 10 : Math.Abs(size) <= Power.MostConclusive;
            return reproduces && isInRange && !seen.Any(Refutes) && !checks.Any(IsUnexplained) ? fit : null;
        }

        private static double Square(double value) => value * value;
    }

    /// <summary>A limit, and what the term does to it, in bands.</summary>
    private sealed record Seen(CheckResult Study, double Value, double Along, double Across)
    {
        public double Effect => double.Hypot(Along, Across);
    }
}
