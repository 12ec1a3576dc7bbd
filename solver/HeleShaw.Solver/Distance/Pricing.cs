using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Distance;

/// <summary>
/// Finds, for each node, a partner with which it breaks u + v ≤ c, at the potentials and marginals of the present
/// round.
/// </summary>
internal sealed class Pricing
{
    private static readonly Site[] Steps =
    [
        new(1, 0, 0),
        new(-1, 0, 0),
        new(0, 1, 0),
        new(0, -1, 0),
        new(0, 0, 1),
        new(0, 0, -1),
    ];

    private readonly MassPair pair;
    private readonly double[] potentials;
    private readonly double[] marginals;
    private readonly PartnerSearch sources;
    private readonly PartnerSearch targets;
    private readonly int degree;
    private readonly int[] neighbours;
    private readonly int[] partners;
    private readonly double[] violations;

    public Pricing(MassPair pair, double[] potentials, double[] marginals)
    {
        this.pair = pair;
        this.potentials = potentials;
        this.marginals = marginals;
        sources = new PartnerSearch(pair, 0, pair.SourceCount);
        targets = new PartnerSearch(pair, pair.SourceCount, pair.Count);
        partners = new int[pair.Count];
        violations = new double[pair.Count];
        degree =
            pair.Lattice.Extent.Z > 1 ? 6
            : pair.Lattice.Extent.Y > 1 ? 4
            : 2;
        neighbours = new int[pair.Count * degree];
        for (int k = 0; k < neighbours.Length; k++)
        {
            neighbours[k] = pair.NodeAt(pair.Sites[k / degree] + Steps[k % degree], pair.IsSource(k / degree));
        }
    }

    public bool FoundAny => violations.AsSpan().ContainsAnyExcept(0);

    /// <summary>The partner of the worst violation found at a node, if there is one.</summary>
    public int? PartnerOf(int node) => violations[node] > 0 ? partners[node] : null;

    /// <summary>
    /// Starts afresh, and tries the neighbours of each node's present partners. Returns an estimate of the duality gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PriceNearby(PlanForest forest)
    {
        Array.Clear(violations);
        for (int node = 0; node < pair.Count; node++)
        {
            if (forest.Parents[node] is int parent and not PlanForest.None)
            {
                PriceAround(node, parent);
                PriceAround(parent, node);
            }
        }

        double gap = 0;
        for (int node = 0; node < pair.Count; node++)
        {
            gap += marginals[node] * violations[node];
        }

        return gap / 2;
    }

    /// <summary>
    /// Tries all pairs, and returns a copy of the potentials, lowered until no pair breaks u + v ≤ c.
    /// </summary>
    /// <param name="allowedGap">The duality gap aimed at, which tells what loss is negligible.</param>
    public double[] PriceAll(double allowedGap)
    {
        double[] feasible = [.. potentials];
        targets.Load(feasible);
        for (int source = 0; source < pair.SourceCount; source++)
        {
            var (value, target) = targets.Minimize(pair.Sites[source], feasible[source]);
            if (target != PlanForest.None)
            {
                Note(source, target, feasible[source] - value);

                // The lighter end gives way, so that a faint tail which has yet to settle cannot spoil the bound.
                double loss = pair.Masses[source] * Math.Exp(-value) * Math.Min(1, feasible[source] - value);
                if (marginals[source] <= marginals[target] || loss < 0.1 * allowedGap / pair.Count)
                {
                    feasible[source] = value;
                }
            }
        }

        // This pass alone makes the potentials feasible, whatever the first one did.
        sources.Load(feasible);
        for (int target = pair.SourceCount; target < pair.Count; target++)
        {
            var (value, source) = sources.Minimize(pair.Sites[target], feasible[target]);
            if (source != PlanForest.None)
            {
                Note(target, source, feasible[target] - value);
                feasible[target] = value;
            }
        }

        return feasible;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PriceAround(int node, int partner)
    {
        foreach (int other in neighbours.AsSpan(partner * degree, degree))
        {
            if (other >= 0)
            {
                Note(node, other, potentials[node] + potentials[other] - pair.Cost(node, other));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(int node, int other, double violation)
    {
        if (
            violation > violations[node]
            && violation > 8 * Rounding.Unit * (Math.Abs(potentials[node]) + Math.Abs(potentials[other]))
        )
        {
            violations[node] = violation;
            partners[node] = other;
        }
    }
}
