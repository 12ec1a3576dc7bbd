using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// An approximate Cholesky factorization of a graph Laplacian plus a diagonal, after Kyng and Sachdeva: eliminating a
/// node joins its neighbours by a random tree with the clique's expectation, so the graph never gains edges. Nodes go
/// in their own order.
/// </summary>
internal sealed unsafe class Elimination(Arena arena)
{
    private readonly Buffer<Node> nodes = new(arena);
    private readonly Buffer<Edge> edges = new(arena);
    private readonly Buffer<Neighbour> factor = new(arena);
    private readonly Buffer<Pivot> pivots = new(arena);
    private readonly Buffer<double> tails = new(arena);
    private int nodeCount;
    private int edgeCount;
    private int unusedEdge;
    private ulong random;

    public void Reset(int count)
    {
        // A fixed seed keeps results reproducible.
        nodeCount = count;
        edgeCount = 0;
        unusedEdge = -1;
        random = 1;
        new Span<Node>(nodes.Reserve(count), count).Fill(new Node { First = -1, Slot = -1 });
        pivots.Reserve(count);
    }

    public void Ground(int node, double weight) => nodes.Data[node].Ground += weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int a, int b, double weight)
    {
        int edge = unusedEdge;
        if (edge < 0)
        {
            edge = edgeCount++;
            edges.Reserve(edgeCount, edge);
        }
        else
        {
            unusedEdge = edges.Data[edge].Next;
        }

        Node* earlier = nodes.Data + Math.Min(a, b);
        edges.Data[edge] = new Edge(earlier->First, Math.Max(a, b), weight);
        earlier->First = edge;
    }

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextRandom()
    {
        random = (random * 6364136223846793005) + 1442695040888963407;
        return (long)(random >> 11) * (1.0 / (1L << 53));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorize()
    {
        for (int node = 0, start = 0; node < nodeCount; node++)
        {
            int count = Gather(node, start);
            Neighbour* neighbours = factor.Data + start;
            double* tail = tails.Reserve(count + 1);
            tail[count] = 0;
            for (int k = count - 1; k >= 0; k--)
            {
                tail[k] = tail[k + 1] + neighbours[k].Weight;
            }

            double ground = nodes.Data[node].Ground;
            double inverse = 1 / (tail[0] + ground);
            for (int k = 0; k < count; k++)
            {
                double share = neighbours[k].Weight * inverse;
                nodes.Data[neighbours[k].Node].Ground += share * ground;
                if (k + 1 < count)
                {
                    int partner = count - 1;
                    for (double drawn = NextRandom() * tail[k + 1]; tail[partner] <= drawn && partner > k + 1; )
                    {
                        partner--;
                    }

                    Join(neighbours[k].Node, neighbours[partner].Node, share * tail[k + 1]);
                }

                neighbours[k].Weight = share;
            }

            start += count;
            pivots.Data[node] = new Pivot(start, inverse);
        }
    }

    /// <summary>Overwrites a right-hand side with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double* x)
    {
        Neighbour* entry = factor.Data;
        Neighbour* first = entry;
        Pivot* pivot = pivots.Data;
        for (int node = 0; node < nodeCount; node++)
        {
            double value = x[node];
            for (Neighbour* end = first + pivot[node].End; entry < end; entry++)
            {
                x[entry->Node] += entry->Weight * value;
            }
        }

        for (int node = nodeCount - 1; node >= 0; node--)
        {
            double value = x[node] * pivot[node].Inverse;
            for (Neighbour* start = first + (node > 0 ? pivot[node - 1].End : 0); entry > start; )
            {
                entry--;
                value += entry->Weight * x[entry->Node];
            }

            x[node] = value;
        }
    }

    /// <summary>Moves a node's edges to the factor, repeats merged and the lightest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Gather(int node, int start)
    {
        int end = start;
        for (int edge = nodes.Data[node].First; edge >= 0; )
        {
            (int next, int other, double weight) = edges.Data[edge];
            ref int slot = ref nodes.Data[other].Slot;
            if (slot < start)
            {
                factor.Reserve(end + 1, end)[end] = new Neighbour { Node = other };
                slot = end++;
            }

            factor.Data[slot].Weight += weight;
            edges.Data[edge] = new Edge(unusedEdge, 0, 0);
            unusedEdge = edge;
            edge = next;
        }

        Neighbour* list = factor.Data;
        for (int k = start + 1; k < end; k++)
        {
            Neighbour moved = list[k];
            int place = k;
            for (; place > start && list[place - 1].Weight > moved.Weight; place--)
            {
                list[place] = list[place - 1];
            }

            list[place] = moved;
        }

        return end - start;
    }

    private readonly record struct Edge(int Next, int Other, double Weight);

    private readonly record struct Pivot(int End, double Inverse);

    private struct Node
    {
        public int First;
        public int Slot;
        public double Ground;
    }

    private struct Neighbour
    {
        public int Node;
        public double Weight;
    }
}
