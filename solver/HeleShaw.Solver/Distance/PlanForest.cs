namespace HeleShaw.Solver.Distance;

/// <summary>A transport plan whose pairs form a forest. Each node holds the pair that joins it to its parent.</summary>
internal sealed class PlanForest
{
    public const int None = -1;

    private readonly MassPair pair;
    private readonly int[] tree;
    private readonly int[] treeSize;
    private readonly long[] visited;
    private long visit;

    public PlanForest(MassPair pair)
    {
        this.pair = pair;
        Parents = new int[pair.Count];
        Flows = new double[pair.Count];
        Costs = new double[pair.Count];
        tree = new int[pair.Count];
        treeSize = new int[pair.Count];
        visited = new long[pair.Count];
        for (int node = 0; node < pair.Count; node++)
        {
            Place(node, None, 0, node);
        }
    }

    public int[] Parents { get; }

    public double[] Flows { get; }

    public double[] Costs { get; }

    /// <summary>Rewrites one node. Every node must be rewritten, each after its parent.</summary>
    public void Place(int node, int parent, double flow, int root)
    {
        Parents[node] = parent;
        Flows[node] = flow;
        Costs[node] = parent == None ? 0 : pair.Cost(node, parent);
        tree[node] = root;
        treeSize[root] = parent == None ? 1 : treeSize[root] + 1;
    }

    /// <summary>
    /// Offers a source and a target, in either order, as a new pair. It joins two trees with no flow, or, within one
    /// tree, takes over from another pair if sending mass round their cycle lowers the cost. The marginals stay as they
    /// are.
    /// </summary>
    /// <returns>Whether the forest changed.</returns>
    public bool Offer(int node, int other)
    {
        int first = TreeOf(node);
        int second = TreeOf(other);
        if (first == second)
        {
            return Pivot(node, other);
        }

        if (treeSize[first] > treeSize[second])
        {
            (node, other, first, second) = (other, node, second, first);
        }

        Hang(node, other, 0, None);
        tree[first] = second;
        treeSize[second] += treeSize[first];
        return true;
    }

    private int TreeOf(int node)
    {
        while (tree[node] != node)
        {
            node = tree[node] = tree[tree[node]];
        }

        return node;
    }

    // The cycle's cost is summed afresh, so no potentials need updating and a pivot takes only as long as its cycle.
    private bool Pivot(int node, int other)
    {
        int apex = CommonAncestor(node, other);
        double cost = pair.Cost(node, other);
        double saved = 0;
        var left = Climb(node, apex, ref cost, ref saved);
        var right = Climb(other, apex, ref cost, ref saved);
        if (saved <= cost * (1 + (8 * Rounding.Unit)))
        {
            return false;
        }

        double amount = Math.Min(left.Flow, right.Flow);
        Send(node, apex, amount);
        Send(other, apex, amount);
        if (left.Flow <= right.Flow)
        {
            Hang(node, other, amount, left.Node);
        }
        else
        {
            Hang(other, node, amount, right.Node);
        }

        return true;
    }

    private int CommonAncestor(int node, int other)
    {
        visit++;
        while (true)
        {
            if (node != None)
            {
                if (visited[node] == visit)
                {
                    return node;
                }

                visited[node] = visit;
                node = Parents[node];
            }

            (node, other) = (other, node);
        }
    }

    // From either end of the new pair, the first, third, ... pairs up to the apex lose flow, and the others gain it.
    private (int Node, double Flow) Climb(int node, int apex, ref double cost, ref double saved)
    {
        var weakest = (Node: None, Flow: double.PositiveInfinity);
        for (bool loses = true; node != apex; node = Parents[node], loses = !loses)
        {
            if (!loses)
            {
                cost += Costs[node];
                continue;
            }

            saved += Costs[node];
            if (Flows[node] < weakest.Flow)
            {
                weakest = (node, Flows[node]);
            }
        }

        return weakest;
    }

    private void Send(int node, int apex, double amount)
    {
        for (; node != apex; node = Parents[node], amount = -amount)
        {
            Flows[node] -= amount;
        }
    }

    /// <summary>
    /// Gives a node a new parent, and reverses its old path up to <paramref name="last"/>, whose pair is dropped.
    /// </summary>
    private void Hang(int node, int parent, double flow, int last)
    {
        double cost = pair.Cost(node, parent);
        while (node != None)
        {
            int next = node == last ? None : Parents[node];
            Parents[node] = parent;
            (Flows[node], flow) = (flow, Flows[node]);
            (Costs[node], cost) = (cost, Costs[node]);
            parent = node;
            node = next;
        }
    }
}
