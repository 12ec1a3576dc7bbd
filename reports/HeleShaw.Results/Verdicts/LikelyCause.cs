using System.Globalization;
using HeleShaw.Verification.Results;
using static System.FormattableString;

namespace HeleShaw.Results.Verdicts;

/// <summary>
/// Names the one wrong coefficient that explains all limits or, failing that, the features at which errors show.
/// </summary>
internal static class LikelyCause
{
    // The sensitivities are linear, and rough along one axis of a curved front, so a fit may miss by this share.
    private const double Roughness = 0.4;

    // A fit that leaves no more than this share of the squared limits is a cause, whatever it makes of a few of them.
    private const double Unexplained = 0.1;

    // Fits whose sums of squared misses, in bands, are this close cannot be told apart.
    private const double Tie = 0.25;

    // An error that shows with more features than this is no mistake in one of them.
    private const int MostFeatures = 2;

    /// <summary>Null if nothing failed, or if the limits show no pattern.</summary>
    /// <param name="checks">The checks that cover features.</param>
    public static string? Of(IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] failed = [.. checks.Where(check => check.Status == CheckStatus.Fail)];
        Seen[] seen =
        [
            .. from check in checks
            from limit in check.Findings.Limits ?? []
            // A weak limit that held may be the smallest of several estimates, and says nothing of a size.
            where double.IsFinite(limit.Value) && (!limit.Weak || Math.Abs(limit.Value) > limit.Band)
            select new Seen(check.Covers!.Dimension, limit),
        ];
        if (seen.Any(one => one.Broken) && WrongCoefficient(seen) is { } coefficient)
        {
            return coefficient;
        }

        if (failed.Length > 0 && failed.All(FailsByOrderAlone))
        {
            return "the solver converges to the right flow, but at a lower order than it declares";
        }

        // With plain growth wrong as well, a list of features would be a list of nearly all.
        if (failed.Length == 0 || failed.Any(check => check.Covers!.Features.Contains(Feature.Growth)))
        {
            return null;
        }

        // The planar studies of mobility have walls and unequal sides too, so a feature of the geometry is the likelier
        // cause.
        Feature[] suspects = [.. failed.Select(check => check.Covers!.Features.Max()).Distinct().Order()];
        string[] features =
        [
            .. suspects
                .Where(feature => feature >= Feature.OuterWalls)
                .DefaultIfEmpty(suspects[0])
                .Select(feature => feature.Name()),
        ];
        if (features.Length > MostFeatures)
        {
            return null;
        }

        int[] dimensions = [.. failed.Select(check => check.Covers!.Dimension).Distinct()];
        bool othersPassed = checks.Any(check =>
            check.Status == CheckStatus.Pass && check.Covers!.Dimension != dimensions[0]
        );
        string scope = Scope(dimensions.Length == 1 && othersPassed ? dimensions[0] : null);
        return $"a mistake that shows only with {string.Join(", and with ", features)}{scope}";
    }

    private static bool FailsByOrderAlone(CheckResult check) =>
        check.Findings.Limits?.All(limit => Math.Abs(limit.Value) <= limit.Band) == true;

    private static string? WrongCoefficient(Seen[] seen)
    {
        int[] dimensions = [.. seen.Select(one => one.Dimension).Distinct()];
        int?[] scopes = [null, .. dimensions.Length > 1 ? dimensions : []];
        Fit[] fits =
        [
            .. from scope in scopes
            from coefficient in Enum.GetValues<Coefficient>()
            let fit = Fit.Of(seen, coefficient, scope)
            where fit is not null
            select fit,
        ];
        if (fits.MinBy(fit => fit.Misfit) is not { } best)
        {
            return null;
        }

        // The widest scope comes first, so a narrower one is named only if the other dimensions speak against that.
        Fit[] tied = [.. fits.Where(fit => fit.Misfit <= (best.Misfit * (1 + Tie)) + Tie)];
        int? widest = tied[0].Scope;
        var causes = tied.Where(fit => fit.Scope == widest)
            .DistinctBy(fit => Invariant($"{fit.Size:G3} {fit.Misfit:G3}"));
        string about = seen.All(one => !one.Broken || one.Limit.Weak) ? "at least " : "";
        return string.Join(", or ", causes.Select(fit => fit.Describe(about))) + Scope(widest);
    }

    private static string Scope(int? dimension) => dimension is null ? "" : $", in {dimension}-D only";

    private sealed record Seen(int Dimension, Limit Limit)
    {
        public bool Broken => Math.Abs(Limit.Value) > Limit.Band;
    }

    /// <summary>One coefficient, off by the relative <paramref name="Size"/> in one dimension or in all.</summary>
    private sealed record Fit(Coefficient Coefficient, int? Scope, double Size, double Misfit)
    {
        /// <summary>The least-squares fit in units of the bands; null if it does not explain the limits.</summary>
        public static Fit? Of(Seen[] seen, Coefficient coefficient, int? scope)
        {
            double Slope(Seen one) =>
                (scope ?? one.Dimension) == one.Dimension
                    ? one.Limit.Sensitivities.GetValueOrDefault(coefficient) / one.Limit.Band
                    : 0;
            static double Value(Seen one) => one.Limit.Value / one.Limit.Band;
            double size = seen.Sum(one => Slope(one) * Value(one)) / seen.Sum(one => Slope(one) * Slope(one));
            double Miss(Seen one) => Math.Abs(Value(one) - (size * Slope(one)));
            double misfit = seen.Sum(one => Miss(one) * Miss(one));

            bool Explains(Seen one) => Miss(one) <= 1 + (Roughness * Math.Abs(size * Slope(one)));
            bool explainsAll =
                seen.All(Explains) && seen.Any(one => one.Broken && Miss(one) <= Roughness * Math.Abs(Value(one)));
            bool explainsMost = misfit <= Unexplained * seen.Sum(one => Value(one) * Value(one));
            return explainsAll || explainsMost ? new Fit(coefficient, scope, size, misfit) : null;
        }

        public string Describe(string about)
        {
            string name = Coefficient switch
            {
                Coefficient.Growth => "growth",
                Coefficient.DiluteGrowth => "dilute growth",
                Coefficient.Feedback => "the feedback of pressure on growth",
                Coefficient.Mobility => "the mobility",
                Coefficient.Pressure => "the pressure that it reports",
                _ => $"the flux along {"xyz"[Coefficient - Coefficient.FluxX]}",
            };
            (string up, string down) = Coefficient is Coefficient.Growth or Coefficient.DiluteGrowth
                ? ("fast", "slow")
                : ("high", "low");

            // The limits are logarithms.
            double share = Math.Abs(Math.Exp(Size) - 1);
            string size = share.ToString(share < 0.0095 ? "0.00%" : "0.0%", CultureInfo.InvariantCulture);
            return $"{name} is {about}{size} too {(Size > 0 ? up : down)}";
        }
    }
}
