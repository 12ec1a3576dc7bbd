namespace HeleShaw.Solver.Distance;

/// <summary>
/// The primal and the dual objective, each rounded outwards. The bounds rest on these two sums, not on the optimizer.
/// </summary>
internal static class Certificate
{
    /// <summary>Σ cγ + H(γ¹ | first) + H(γ² | second), which is at least Ŵ² for every plan γ ≥ 0.</summary>
    public static double Primal(MassPair pair, PlanForest plan)
    {
        var total = default(EnclosedSum);
        var marginals = new double[pair.Count];
        var terms = new int[pair.Count];
        for (int node = 0; node < pair.Count; node++)
        {
            int parent = plan.Parents[node];
            double cost =
                parent == PlanForest.None
                    ? double.PositiveInfinity
                    : pair.Lattice.CostAbove(pair.Sites[node] - pair.Sites[parent]);
            if (double.IsFinite(cost))
            {
                total.Add(cost * plan.Flows[node]);
                marginals[node] += plan.Flows[node];
                marginals[parent] += plan.Flows[node];
                terms[node]++;
                terms[parent]++;
            }
        }

        for (int node = 0; node < pair.Count; node++)
        {
            // The entropy is convex, so over the interval that holds the exact marginal it is largest at an end.
            double error = Math.Max(terms[node] - 1, 0) * 2 * Rounding.Unit * marginals[node];
            double mass = pair.Masses[node];
            total.Add(
                Math.Max(
                    Rounding.Entropy(marginals[node] - error, mass),
                    Rounding.Entropy(marginals[node] + error, mass)
                )
            );
        }

        return total.Above;
    }

    /// <summary>Σ mass (1 − e^(−potential)), which is at most Ŵ² if u + v ≤ c for all pairs.</summary>
    public static double Dual(MassPair pair, double[] potentials)
    {
        var total = default(EnclosedSum);
        for (int node = 0; node < pair.Count; node++)
        {
            double mass = pair.Masses[node];
            double u = potentials[node];
            int twin = pair.NodeAt(pair.Sites[node], !pair.IsSource(node));
            if (twin < 0 || Math.Abs(u) > 1 || Math.Abs(potentials[twin]) > 1)
            {
                total.Add(mass * (Math.Abs(u) > 1 ? 1 - Math.Exp(-u) : u - Rounding.ExpRemainder(u)));
                continue;
            }

            // The linear terms of a cell's source and target nearly cancel, so they are combined before they are
            // rounded.
            total.Add(-mass * Rounding.ExpRemainder(u));
            if (pair.IsSource(node))
            {
                total.Add((mass - pair.Masses[twin]) * u);
                total.Add(pair.Masses[twin] * (u + potentials[twin]));
            }
        }

        return total.Below;
    }

    /// <summary>
    /// The bounds from moving nothing. Σ (√a − √b)² is always an upper bound. It is Ŵ² itself if the potentials u = −v
    /// = ½ log(a/b) differ by no more than the cost of the shortest move; this form stays accurate for densities one
    /// rounding error apart.
    /// </summary>
    public static DistanceBounds InPlace(Lattice lattice, double[] first, double[] second)
    {
        var total = default(EnclosedSum);
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int cell = 0; cell < first.Length; cell++)
        {
            if (first[cell] > 0 || second[cell] > 0)
            {
                double difference = (first[cell] - second[cell]) / (Math.Sqrt(first[cell]) + Math.Sqrt(second[cell]));
                total.Add(difference * difference);
                double potential = Rounding.LogOnePlus((first[cell] - second[cell]) / second[cell]) / 2;
                low = Math.Min(low, potential);
                high = Math.Max(high, potential);
            }
        }

        // The cost of a move is at least its squared length. The factor 2 is room for rounding.
        double size = Math.Max(high, -low);
        bool optimal = size < 1 && 2 * (high - low + (16 * Rounding.Unit * size)) <= lattice.Spacing * lattice.Spacing;
        bool oneIsEmpty = !first.Any(mass => mass > 0) || !second.Any(mass => mass > 0);
        return new DistanceBounds(optimal || oneIsEmpty ? total.Below : 0, total.Above);
    }
}
