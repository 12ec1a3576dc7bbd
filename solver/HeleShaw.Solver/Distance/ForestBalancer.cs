using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Distance;

/// <summary>
/// Finds the best plan, marginals included, among those that use only a forest's pairs.
/// On a tree, u + v = c fixes the potentials up to one shift, the shift makes the mass sent equal the mass received,
/// and the flows follow from the leaves inwards. Keeping the flows non-negative is an isotonic regression of the shift
/// on the tree: the nodes that want a larger shift than the common one are cut from the others, and each piece is
/// treated likewise.
/// </summary>
internal sealed partial class ForestBalancer
{
    /// <summary>The potential of a node with no pair. It stands for infinity: true potentials stay below it.</summary>
    private const double Unpaired = 330;

    /// <summary>
    /// A piece gets a new root if its own carries less than this share of what its heaviest source does.
    /// </summary>
    private const double LightRoot = 1e-4;

    private const int MostPasses = 8;
    private const int None = PlanForest.None;

    private readonly MassPair pair;
    private readonly PlanForest forest;
    private readonly int[] firstChild;
    private readonly int[] nextSibling;
    private readonly int[] work;
    private readonly Entry[] entries;
    private readonly Piece[] pieces;

    public ForestBalancer(MassPair pair, PlanForest forest)
    {
        this.pair = pair;
        this.forest = forest;
        firstChild = new int[pair.Count];
        nextSibling = new int[pair.Count];
        work = new int[pair.Count];
        entries = new Entry[pair.Count];
        pieces = new Piece[pair.Count];
        Potentials = new double[pair.Count];
        Marginals = new double[pair.Count];
    }

    /// <summary>u on the sources and v on the targets.</summary>
    public double[] Potentials { get; }

    /// <summary>What each node sends or receives: its mass times e^(−potential).</summary>
    public double[] Marginals { get; }

    /// <summary>Sets the forest's flows, and drops the pairs that are left with none.</summary>
    public void Balance()
    {
        // A chain of moves close to π/2 can take potentials out of range. Such a pass is inexact, but it breaks the
        // chain.
        for (int pass = 0, outOfRange = 1; pass < MostPasses && outOfRange > 0; pass++)
        {
            Traverse();
            outOfRange = Potentials.Count(potential => Math.Abs(potential) > Unpaired);
            for (int open = work.Length; open > 0; )
            {
                var positions = work.AsSpan(0, open);
                Weigh(positions);
                if (MoveLightRoots(positions))
                {
                    Weigh(positions);
                }

                Accumulate(positions);
                open = CutOrSettle(positions);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Traverse()
    {
        int[] parents = forest.Parents;
        int count = 0;
        Array.Fill(firstChild, None);
        for (int node = 0; node < parents.Length; node++)
        {
            if (parents[node] == None)
            {
                // Any value serves. The last one keeps the shift small, unless it was far out of range.
                Reach(node, None, Math.Abs(Potentials[node]) < Unpaired / 2 ? Potentials[node] : 0);
                continue;
            }

            nextSibling[node] = firstChild[parents[node]];
            firstChild[parents[node]] = node;
        }

        for (int k = 0; k < count; k++)
        {
            work[k] = k;
            int node = entries[k].Node;
            for (int child = firstChild[node]; child != None; child = nextSibling[child])
            {
                Reach(child, k, forest.Costs[child] - Potentials[node]);
            }
        }

        void Reach(int node, int parent, double potential)
        {
            Potentials[node] = potential;
            double weight = pair.Masses[node] * Math.Exp(-Math.Clamp(potential, -Unpaired, Unpaired));
            entries[count++] = new Entry
            {
                Node = node,
                Parent = parent,
                Weight = pair.IsSource(node) ? weight : -weight,
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Span<int> positions)
    {
        foreach (int k in positions)
        {
            ref var entry = ref entries[k];
            entry.Excess = 0;
            entry.Root = entry.Parent == None ? k : entries[entry.Parent].Root;
            if (entry.Parent == None)
            {
                pieces[k] = new Piece { Heaviest = k };
            }

            ref var piece = ref pieces[entry.Root];
            piece.Sent += double.MaxNative(entry.Weight, 0);
            piece.Received += double.MaxNative(-entry.Weight, 0);
            piece.Heaviest = entry.Weight > entries[piece.Heaviest].Weight ? k : piece.Heaviest;
        }
    }

    // Flows are summed towards the root. Under a root in a faint tail, the tail's flows would drown in the rest's
    // rounding errors.
    private bool MoveLightRoots(Span<int> positions)
    {
        List<int>? reversed = null;
        foreach (int k in positions)
        {
            if (entries[k].Root == k && HasLightRoot(entries[k].Weight, pieces[k]))
            {
                for (int at = pieces[k].Heaviest, parent = None; at != None; )
                {
                    (reversed ??= []).Add(at);
                    entries[at].Root = None;
                    (entries[at].Parent, parent, at) = (parent, at, entries[at].Parent);
                }
            }
        }

        if (reversed is null)
        {
            return false;
        }

        // The reversed paths go first, which keeps every parent before its children.
        for (int from = positions.Length - 1, to = from; from >= 0; from--)
        {
            if (entries[positions[from]].Root != None)
            {
                positions[to--] = positions[from];
            }
        }

        reversed.CopyTo(positions);
        return true;
    }

    private bool HasLightRoot(double weight, in Piece piece) =>
        piece.Sent > 0
        && weight / (weight > 0 ? piece.Sent : -piece.Received)
            < LightRoot * (entries[piece.Heaviest].Weight / piece.Sent);

    // A subtree whose excess has the wrong sign for its pair cannot pass it on: it would rather take another shift.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(Span<int> positions)
    {
        for (int at = positions.Length - 1; at >= 0; at--)
        {
            ref var entry = ref entries[positions[at]];
            ref var piece = ref pieces[entry.Root];
            if (piece.Growth == 0 && piece.Sent > 0 && piece.Received > 0)
            {
                piece.Growth = Math.Sqrt(piece.Sent) / Math.Sqrt(piece.Received);
                piece.Decay = 1 / piece.Growth;
            }

            bool source = entry.Weight > 0;
            entry.Excess += entry.Weight * (source ? piece.Decay : piece.Growth);
            entry.Blocked = entry.Parent != None && (source ? entry.Excess <= 0 : entry.Excess >= 0);
            if (entry.Blocked)
            {
                piece.SourceBlocked |= source;
                piece.TargetBlocked |= !source;
            }
            else if (entry.Parent != None)
            {
                entries[entry.Parent].Excess += entry.Excess;
            }
        }
    }

    /// <summary>
    /// Settles the pieces with no blocked pair and cuts the others. Returns how many positions stay open.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CutOrSettle(Span<int> positions)
    {
        int open = 0;
        foreach (int k in positions)
        {
            ref var entry = ref entries[k];
            ref var piece = ref pieces[entry.Root];
            if (!piece.SourceBlocked && !piece.TargetBlocked)
            {
                Settle(entry, ref piece);
                continue;
            }

            positions[open++] = k;
            if (entry.Parent == None)
            {
                // With one kind of block the root's side is known, and rounding must not be left to choose a side that
                // cuts nothing.
                entry.Rises = piece.SourceBlocked && (!piece.TargetBlocked || entry.Excess > 0);
                continue;
            }

            bool parentRises = entries[entry.Parent].Rises;
            entry.Rises = entry.Blocked ? entry.Weight < 0 : parentRises;
            entry.Parent = entry.Rises == parentRises ? entry.Parent : None;
        }

        return open;
    }

    private void Settle(in Entry entry, ref Piece piece)
    {
        if (entry.Parent == None)
        {
            piece.Shift = Math.Log(piece.Growth);
        }

        bool source = entry.Weight > 0;
        int parent = entry.Parent == None ? None : entries[entry.Parent].Node;
        forest.Place(entry.Node, parent, parent == None ? 0 : Math.Abs(entry.Excess), entries[entry.Root].Node);
        Potentials[entry.Node] =
            piece.Growth == 0 ? Unpaired : Potentials[entry.Node] + (source ? piece.Shift : -piece.Shift);
        Marginals[entry.Node] = entry.Weight * (source ? piece.Decay : -piece.Growth);
    }
}
