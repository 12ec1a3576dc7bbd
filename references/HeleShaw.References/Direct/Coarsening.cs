using System.Numerics;
using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// The step from a grid to one twice as coarse. A coarse node is a connected part of a block of 2ᵈ cells, so no
/// coarse grid ever joins the two sides of a wall, however thin.
/// </summary>
internal sealed class Coarsening
{
    /// <summary>The nodes that a sweep covers in the time of one <see cref="Gather"/>.</summary>
    public const int RowCost = 100;

    /// <summary>The parent of a node with no neighbour, which needs no coarser grid. It lies in the margin.</summary>
    private const int None = 0;

    private readonly int[] childStart;
    private readonly int[] children;

    [MethodImpl(Lanes.Hot)]
    public Coarsening(Laplacian fine, Workers workers)
    {
        int[] cells = [.. fine.Graph.Cells.Select(n => (n + 1) / 2)];
        int[] blocks = Blocks(fine.Graph, cells, workers);
        Parent = Roots(fine, blocks, workers);
        int[] cellOfExtra = NumberParts(cells, blocks);
        int firstExtra = Graph.Margin(cells) + Graph.Product(cells);
        var graph = new Graph(cells, cellOfExtra, LinksOfExtras(fine, firstExtra));

        childStart = Graph.Starts(graph.End, Parent);
        children = new int[Parent.Length];
        int[] next = [.. childStart];
        for (int node = 0; node < Parent.Length; node++)
        {
            children[next[Parent[node]]++] = node;
        }

        OpenFace = fine.Faces.Append(fine.Links).Max(Largest);
        Coarse = new Laplacian(graph, fine.Absorption) { Ground = graph.Field<float>() };
        workers.Each(graph.End - graph.First, RowCost, k => Gather(graph.First + k, fine, fine.Volume, Coarse));
    }

    /// <summary>The coarse node of each fine one.</summary>
    public int[] Parent { get; }

    /// <summary>The coarse operator with no cell held at 0.</summary>
    public Laplacian Coarse { get; }

    /// <summary>The conductance of a fine face that nothing obstructs.</summary>
    public float OpenFace { get; }

    /// <summary>Sets one row of a coarse operator from the rows of its children.</summary>
    /// <param name="node">The coarse node.</param>
    /// <param name="fine">The fine operator.</param>
    /// <param name="free">Above 0 on the fine nodes that are unknowns; the others are held at 0.</param>
    /// <param name="coarse">Receives the row.</param>
    [MethodImpl(Lanes.Hot)]
    public void Gather(int node, Laplacian fine, float[] free, Laplacian coarse)
    {
        Graph graph = coarse.Graph;
        foreach (float[] faces in coarse.Faces)
        {
            faces[node] = 0;
        }

        coarse.Links.AsSpan(graph.FirstLink(node)..graph.FirstLink(node + 1)).Clear();
        float absorption = 0;
        float volume = 0;
        float grounding = 0;
        float outward = 0;
        for (int k = childStart[node]; k < childStart[node + 1]; k++)
        {
            int child = children[k];
            if (free[child] == 0)
            {
                continue;
            }

            float ground = fine.Ground.Length > 0 ? fine.Ground[child] : 0;
            absorption += fine.Sink[child] - ground;
            foreach ((int other, float conductance) in fine.Around(child))
            {
                if (free[other] == 0)
                {
                    ground += conductance;
                }
                else if (Parent[other] != node)
                {
                    // Coarse centres are twice as far apart.
                    outward += conductance / 2;
                    Connect(coarse, node, Parent[other], conductance / 2);
                }
            }

            // The way to the front is longer by half a fine cell, which is a resistance in series.
            grounding += ground / (1 + (ground / (2 * OpenFace)));
            volume += fine.Volume[child];
        }

        coarse.Volume[node] = volume;
        coarse.Ground[node] = grounding;
        coarse.Sink[node] = absorption + grounding;
        coarse.Diagonal[node] = coarse.Sink[node] + outward;
    }

    /// <summary>Sums a fine field over the children of each coarse node.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Restrict<T>(Run run, T[] fine, T[] coarse)
        where T : struct, INumber<T>
    {
        int[] all = children;
        int[] starts = childStart;
        int k = starts[run.From];
        for (int node = run.From; node < run.To; node++)
        {
            T sum = T.Zero;
            for (int end = starts[node + 1]; k < end; k++)
            {
                sum += fine[all[k]];
            }

            coarse[node] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Connect(Laplacian coarse, int node, int other, float conductance)
    {
        Graph graph = coarse.Graph;
        if (Math.Max(node, other) >= graph.FirstExtra)
        {
            int link = graph.FirstLink(node);
            while (graph.Links[link].To != other)
            {
                link++;
            }

            coarse.Links[link] += conductance;
            return;
        }

        // A face belongs to the row of its lower node.
        for (int axis = 0; axis < graph.Strides.Length; axis++)
        {
            if (other - node == graph.Strides[axis])
            {
                coarse.Faces[axis][node] += conductance;
            }
        }
    }

    private static float Largest(float[] values) => values.Length == 0 ? 0 : values.Max();

    /// <summary>The coarse cell that each fine node lies in.</summary>
    private static int[] Blocks(Graph fine, int[] coarseCells, Workers workers)
    {
        int[] n = [1, 1, .. fine.Cells];
        int[] m = [1, 1, .. coarseCells];
        int[] blocks = fine.Field<int>();
        workers.Each(n[^3] * n[^2], n[^1], Row);
        foreach ((int extra, int cell) in fine.CellOfExtra.Index())
        {
            blocks[fine.FirstExtra + extra] = blocks[fine.First + cell];
        }

        return blocks;

        [MethodImpl(Lanes.Hot)]
        void Row(int row)
        {
            (int i, int j) = Math.DivRem(row, n[^2]);
            int first = ((i / 2 * m[^2]) + (j / 2)) * m[^1];
            Span<int> cells = blocks.AsSpan(fine.First + (row * n[^1]), n[^1]);
            for (int k = 0; k < cells.Length; k++)
            {
                cells[k] = first + (k / 2);
            }
        }
    }

    /// <summary>
    /// A forest of the connected parts of each block, in which every node points to itself or a lower one.
    /// </summary>
    private static int[] Roots(Laplacian fine, int[] blocks, Workers workers)
    {
        // No block spans two slabs of two layers, so threads can share those. An extra node may lie in any block.
        Graph graph = fine.Graph;
        int[] roots = graph.Field<int>();
        int slab = 2 * graph.Strides[0];
        int Start(int k) => Math.Min(graph.First + (k * slab), graph.FirstExtra);
        workers.Each((graph.CellCount + slab - 1) / slab, slab, k => Join(fine, blocks, roots, Start(k), Start(k + 1)));
        Join(fine, blocks, roots, graph.FirstExtra, graph.End);
        return roots;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Join(Laplacian fine, int[] blocks, int[] roots, int from, int to)
    {
        for (int node = from; node < to; node++)
        {
            foreach ((int other, _) in fine.Around(node))
            {
                if (roots[node] == None)
                {
                    roots[node] = node;
                }

                if (other < node && blocks[other] == blocks[node])
                {
                    int mine = Root(roots, node);
                    int theirs = Root(roots, other);
                    roots[Math.Max(mine, theirs)] = Math.Min(mine, theirs);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(int[] roots, int node)
    {
        while (roots[node] != node)
        {
            node = roots[node];
        }

        return node;
    }

    /// <summary>
    /// Turns the forest in <see cref="Parent"/> into coarse nodes, and returns the cells of the extra ones.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private int[] NumberParts(int[] cells, int[] blocks)
    {
        int first = Graph.Margin(cells);
        var taken = new bool[Graph.Product(cells)];
        var extras = new List<int>();
        for (int node = None + 1; node < Parent.Length; node++)
        {
            if (Parent[node] != node)
            {
                Parent[node] = Parent[Parent[node]];
            }
            else if (taken[blocks[node]])
            {
                Parent[node] = first + taken.Length + extras.Count;
                extras.Add(blocks[node]);
            }
            else
            {
                Parent[node] = first + blocks[node];
                taken[blocks[node]] = true;
            }
        }

        return [.. extras];
    }

    [MethodImpl(Lanes.Hot)]
    private (int From, int To)[] LinksOfExtras(Laplacian fine, int firstExtra)
    {
        var links = new HashSet<(int From, int To)>();
        for (int node = 0; node < Parent.Length; node++)
        {
            if (Parent[node] < firstExtra)
            {
                continue;
            }

            foreach ((int other, _) in fine.Around(node))
            {
                if (Parent[other] != Parent[node])
                {
                    links.Add((Parent[node], Parent[other]));
                    links.Add((Parent[other], Parent[node]));
                }
            }
        }

        (int From, int To)[] sorted = [.. links];
        Array.Sort(sorted);
        return sorted;
    }
}
