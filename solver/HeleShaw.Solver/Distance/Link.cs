namespace HeleShaw.Solver.Distance;

/// <summary>
/// An entry of a plan: the cells that it joins, and a flow above 0, in a unit that the whole plan shares.
/// </summary>
internal readonly record struct Link(int Source, int Target, double Flow)
{
    /// <summary>The pairs of a forest that carry mass at a finite cost.</summary>
    public static IEnumerable<Link> Of(MassPair pair, PlanForest plan) =>
        from node in Enumerable.Range(0, pair.Count)
        let parent = plan.Parents[node]
        where parent != PlanForest.None && plan.Flows[node] > 0 && double.IsFinite(plan.Costs[node])
        select new Link(
            pair.Lattice.CellOf(pair.Sites[Math.Min(node, parent)]),
            pair.Lattice.CellOf(pair.Sites[Math.Max(node, parent)]),
            plan.Flows[node]
        );
}
