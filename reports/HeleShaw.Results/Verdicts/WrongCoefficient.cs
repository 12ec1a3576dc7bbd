namespace HeleShaw.Results.Verdicts;

/// <summary>
/// Finds the one wrong coefficient that explains the limits of all studies, those that pass included.
/// </summary>
internal static class WrongCoefficient
{
    // The sensitivities are linear, and rough along one axis of a curved front, so a fit may miss by this share.
    private const double Roughness = 0.4;

    // A fit that leaves no more than this share of the squared limits is a cause, unless a limit refutes it.
    private const double Unexplained = 0.1;

    // A limit refutes a fit if one of them is this many bands from 0, and this many times the other.
    private const double Refuting = 4;

    // Beyond this size of mistake, its effect is no longer in proportion.
    private const double Linear = 0.15;

    // Fits whose sums of squared misses, in bands, are this close cannot be told apart.
    private const double Tie = 0.25;

    /// <summary>Null if there is none.</summary>
    public static string? Of(IReadOnlyList<CheckResult> checks)
    {
        Seen[] seen =
        [
            .. from check in checks
            from limit in check.Findings.Limits ?? []
            where double.IsFinite(limit.Value) && limit.Sensitivities.Count > 0
            select new Seen(check.Id, check.Covers!.Dimension, limit),
        ];

        // Limits that noise has just pushed over their bands do not tell one coefficient from another.
        bool IsClear(Limit limit) => Math.Abs(limit.Value) > (limit.Weak ? Refuting : 1) * limit.Band;
        if (!seen.Any(one => IsClear(one.Limit)) || checks.Any(HasOtherError))
        {
            return null;
        }

        int[] dimensions = [.. seen.Select(one => one.Dimension).Distinct()];
        int?[] scopes = [null, .. dimensions.Length > 1 ? dimensions : []];
        Term[] constants = [.. seen.SelectMany(one => one.Limit.Constants?.Keys ?? []).Distinct().Select(Term.Of)];
        Fit[] fits =
        [
            .. from scope in scopes
            from term in constants.Concat(Enum.GetValues<Coefficient>().Select(Term.Of))
            // The limits of one study move together, whatever the mistake.
            where seen.Where(one => (scope ?? one.Dimension) == one.Dimension).DistinctBy(one => one.Study).Count() > 1
            let fit = Fit.Of(seen, term, scope)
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
        Fit[] widely = [.. tied.Where(fit => fit.Scope == widest)];

        // The user's own names say more than ours.
        Fit[] named = [.. widely.Where(fit => constants.Contains(fit.Term))];
        var causes = named.Length > 0 ? named : widely.DistinctBy(fit => Invariant($"{fit.Size:G3} {fit.Misfit:G3}"));
        string about = seen.All(one => !one.Limit.Broken || one.Limit.Weak) ? "at least " : "";
        return string.Join(", or ", causes.Select(fit => fit.Describe(about))) + LikelyCause.Scope(widest);
    }

    /// <summary>No coefficient makes an answer that is no density, or spoils a density and leaves its limits.</summary>
    private static bool HasOtherError(CheckResult check) =>
        check.Status == CheckStatus.Fail
        && (
            check.Findings.Limits is not { } limits
            || (check.Shows(SymptomKind.DensityStalls) && limits.All(limit => Math.Abs(limit.Value) < limit.Band / 4))
        );

    private sealed record Seen(string Study, int Dimension, Limit Limit);

    /// <summary>One coefficient, off by <paramref name="Size"/> in one dimension or in all.</summary>
    private sealed record Fit(Term Term, int? Scope, double Size, double Misfit)
    {
        // The limits are logarithms, and so linear in a rate of growth.
        private double Share => Term.IsRate ? Size : Percent.Share(Size);

        /// <summary>The least-squares fit in units of the bands; null if it does not explain the limits.</summary>
        public static Fit? Of(Seen[] all, Term term, int? scope)
        {
            // A weak limit that held may be the smallest of several estimates, and says nothing of a size.
            Seen[] seen = [.. all.Where(one => !one.Limit.Weak || one.Limit.Broken)];
            double Slope(Seen one) =>
                (scope ?? one.Dimension) == one.Dimension ? term.Sensitivity(one.Limit) / one.Limit.Band : 0;
            static double Value(Seen one) => one.Limit.Value / one.Limit.Band;
            double size = seen.Sum(one => Slope(one) * Value(one)) / seen.Sum(one => Slope(one) * Slope(one));
            double Miss(Seen one) => Math.Abs(Value(one) - (size * Slope(one)));
            double misfit = seen.Sum(one => Miss(one) * Miss(one));

            bool Explains(Seen one) => Miss(one) <= 1 + (Roughness * Math.Abs(size * Slope(one)));
            bool Refutes(Seen one) =>
                Miss(one) > Refuting * Math.Max(1, Math.Min(Math.Abs(Value(one)), Math.Abs(size * Slope(one))));
            bool explainsAll =
                seen.All(Explains)
                && seen.Any(one => one.Limit.Broken && Miss(one) <= Roughness * Math.Abs(Value(one)));
            bool explainsMost = misfit <= Unexplained * seen.Sum(one => Value(one) * Value(one)) && !seen.Any(Refutes);
            bool WouldHaveCaught(Seen one) =>
                !one.Limit.Broken && (1 - Roughness) * Math.Abs(size * Slope(one)) * one.Limit.Band > one.Limit.Caught;
            var fit = new Fit(term, scope, size, misfit);
            return (explainsAll || explainsMost) && !all.Any(WouldHaveCaught) && fit.Share is > -0.95 and < 10
                ? fit
                : null;
        }

        public string Describe(string about)
        {
            about = Math.Abs(Size) > Linear ? "roughly " : about;
            return $"{Term.Name} is {about}{Percent.Size(Share)} too {(Size > 0 ? Term.Up : Term.Down)}";
        }
    }

    /// <summary>Something that may be off, with the words for too much and too little of it.</summary>
    private sealed record Term(string Name, Func<Limit, double> Sensitivity, bool IsRate = false)
    {
        public string Up => IsRate ? "fast" : "high";

        public string Down => IsRate ? "slow" : "low";

        public static Term Of(string constant) =>
            new(constant, limit => limit.Constants?.GetValueOrDefault(constant) ?? 0);

        public static Term Of(Coefficient coefficient)
        {
            double Sensitivity(Limit limit) => limit.Sensitivities.GetValueOrDefault(coefficient);
            return coefficient switch
            {
                Coefficient.Growth => new("growth", Sensitivity, IsRate: true),
                Coefficient.DiluteGrowth => new("dilute growth", Sensitivity, IsRate: true),
                Coefficient.Feedback => new("the feedback of pressure on growth", Sensitivity),
                Coefficient.Mobility => new("the mobility", Sensitivity),
                Coefficient.Pressure => new("the pressure that it reports", Sensitivity),
                Coefficient.GrowthLaw => new("the growth rate G as a whole", Sensitivity),
                Coefficient.Uptake => new("the uptake of the nutrient", Sensitivity),
                Coefficient.NutrientDiffusion => new("the diffusion of the nutrient", Sensitivity),
                _ => new($"the flux along {"xyz"[coefficient - Coefficient.FluxX]}", Sensitivity),
            };
        }
    }
}
