namespace HeleShaw.Solver.Distance;

/// <summary>Turns the plan of a coarse grid into a first forest for the grid twice as fine.</summary>
internal static class PlanRefinement
{
    /// <summary>
    /// Each coarse cell's flows are shared among its fine cells in proportion to their masses, and matched up in order.
    /// </summary>
    public static PlanForest Refine(MassPair coarse, PlanForest plan, MassPair fine)
    {
        var supplies = new Queue<Share>[coarse.Count];
        var marginals = new double[coarse.Count];
        var pairs = new List<(int Source, int Target, double Flow)>();
        for (int node = 0; node < coarse.Count; node++)
        {
            supplies[node] = [];
            if (plan.Parents[node] is int parent and not PlanForest.None)
            {
                pairs.Add((Math.Min(node, parent), Math.Max(node, parent), plan.Flows[node]));
                marginals[node] += plan.Flows[node];
                marginals[parent] += plan.Flows[node];
            }
        }

        for (int node = 0; node < fine.Count; node++)
        {
            int cover = coarse.NodeAt(fine.CoarseSite(node), fine.IsSource(node));
            supplies[cover].Enqueue(new Share(node, marginals[cover] * (fine.Masses[node] / coarse.Masses[cover])));
        }

        pairs.Sort();
        var forest = new PlanForest(fine);
        foreach (var (source, target, flow) in pairs)
        {
            for (
                double left = flow;
                left > 0 && supplies[source].TryPeek(out var from) && supplies[target].TryPeek(out var to);

            )
            {
                double amount = Math.Min(left, Math.Min(from.Left, to.Left));
                if (double.IsFinite(fine.Cost(from.Node, to.Node)))
                {
                    forest.Offer(from.Node, to.Node);
                }

                left -= amount;
                Take(supplies[source], amount);
                Take(supplies[target], amount);
            }
        }

        return forest;
    }

    private static void Take(Queue<Share> supply, double amount)
    {
        if ((supply.Peek().Left -= amount) <= 0)
        {
            supply.Dequeue();
        }
    }

    private sealed class Share(int node, double amount)
    {
        public int Node => node;

        public double Left { get; set; } = amount;
    }
}
