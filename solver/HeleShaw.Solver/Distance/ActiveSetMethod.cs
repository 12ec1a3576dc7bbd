namespace HeleShaw.Solver.Distance;

/// <summary>
/// Minimizes the unregularized primal over plans on forests, coarse grids first. A round finds the best plan on the
/// present forest, then offers it the pairs that break u + v ≤ c. Each round lowers the primal, and with no such pair
/// left the plan is optimal.
/// </summary>
internal static class ActiveSetMethod
{
    private const int CoarsestNodes = 32;
    private const double CoarseGap = 1e-4;

    // Pricing all pairs costs about as much as ten rounds. It is done when the gap looks closed, and otherwise this
    // often.
    private const int RoundsPerCertificate = 32;

    // Certificates in a row that may bring no progress. While a faint tail settles, the gains are too small to show in
    // a sum.
    private const int Patience = 100;

    // Offers in grid order drag the trees one way. Interleaving them takes up to three times fewer rounds.
    private const int Stride = 61;
    private const int Skip = 38;

    /// <summary>
    /// Tightens the bounds to the gap, or until rounding stops all progress. Both densities must hold some mass.
    /// </summary>
    public static Outcome Solve(MassPair pair, double relativeGap, CancellationToken cancellationToken)
    {
        var forest = Start(pair, cancellationToken);
        var balancer = new ForestBalancer(pair, forest);
        var pricing = new Pricing(pair, balancer.Potentials, balancer.Marginals);
        balancer.Balance();
        var bounds = new DistanceBounds(0, Certificate.Primal(pair, forest));
        for (int round = 1, idle = 0; ; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (pricing.PriceNearby(forest) <= relativeGap * bounds.Upper || round % RoundsPerCertificate == 0)
            {
                double upper = Certificate.Primal(pair, forest);
                double lower = Certificate.Dual(pair, pricing.PriceAll(relativeGap * upper));
                var tighter = bounds.Intersect(new DistanceBounds(lower, upper));
                idle = tighter.Width < bounds.Width ? 0 : idle + 1;
                bounds = tighter;
                if (bounds.IsWithin(relativeGap) || idle > Patience || !pricing.FoundAny)
                {
                    return new Outcome(bounds, forest, round);
                }
            }

            for (int pass = 0; pass < Stride; pass++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (int node = ((pass * Skip) + (round * 7)) % Stride; node < pair.Count; node += Stride)
                {
                    if (pricing.PartnerOf(node) is int partner)
                    {
                        forest.Offer(node, partner);
                    }
                }
            }

            balancer.Balance();
        }
    }

    private static PlanForest Start(MassPair pair, CancellationToken cancellationToken)
    {
        if (pair.Count <= CoarsestNodes)
        {
            return new PlanForest(pair);
        }

        var coarse = pair.Coarsen();
        return PlanRefinement.Refine(coarse, Solve(coarse, CoarseGap, cancellationToken).Plan, pair);
    }

    /// <summary>The bounds, the last plan, and the rounds spent on the finest grid.</summary>
    internal sealed record Outcome(DistanceBounds Bounds, PlanForest Plan, int Rounds);
}
