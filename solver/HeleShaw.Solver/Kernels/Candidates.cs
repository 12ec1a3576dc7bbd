using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.Solver.Machine;
using static HeleShaw.Solver.Machine.Branchless;

namespace HeleShaw.Solver.Kernels;

/// <summary>A block on one tier of the tree of bounds, with a bit for each lane that it may matter to.</summary>
internal readonly record struct Block(int X, int Y, int Z, uint Open);

/// <summary>The offsets along z that lead into the open leaves which share an x and a y. It may be empty.</summary>
internal readonly record struct Stack(int First, int Last);

/// <summary>The offsets of one packet that the tree of bounds cannot rule out: a range of dz for each x and y.</summary>
internal sealed unsafe class Candidates<T>(Layout layout, BoundTree tree, int longestReach, Scratch scratch)
    where T : struct, ILanes<T>
{
    private const int Leaf = BoundTree.LeafSide;
    private const int LeafShift = BoundTree.LeafShift;
    private static readonly Stack None = new(Grid.MaxCellCount, -Grid.MaxCellCount);
    private readonly int sliceLength = Leaves(layout.Ny, longestReach);
    private readonly Stack* stacks = Empty(scratch, layout, longestReach);
    private Block* leaves;
    private int leafCount;
    private (int X, int Y, int Z) at;
    private (int X, int Y, int Z) low;
    private (int X, int Y, int Z) high;
    private int firstStack;

    /// <summary>The first corner of the lines to scan.</summary>
    public (int X, int Y) First { get; private set; }

    public (int X, int Y) Last { get; private set; }

    /// <summary>
    /// Finds the leaves within reach of the packet at (x, y, z) in which some lane's score could pass its threshold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(int x, int y, int z, int reach, (double Intercept, double Slope) cost, double* threshold)
    {
        for (Block* leaf = leaves; leaf < leaves + leafCount; leaf++)
        {
            *StackAt(leaf->X, leaf->Y) = None;
        }

        at = (x, y, z);
        low = (Math.Max(0, x - reach), Math.Max(0, y - reach), Math.Max(0, z - reach));
        high = (
            Math.Min(layout.Nx - 1, x + reach),
            Math.Min(layout.Ny - 1, y + reach),
            Math.Min(layout.Nz - 1, z + Lanes.Packet - 1 + reach)
        );
        firstStack = ((low.X >> LeafShift) * sliceLength) + (low.Y >> LeafShift);

        // A tier at a time, so that no test waits for the one before. The first parents are 2 × 2 × 3 at most.
        int top = Math.Clamp(BitOperations.Log2((uint)reach) + 1 - LeafShift, 0, tree.Tiers.Length - 1);
        int shift = top + LeafShift + 1;
        Block* parents = scratch.Blocks[(top + 1) & 1].Reserve(27);
        int count = 0;
        for (int bx = low.X >> shift; bx <= high.X >> shift; bx++)
        {
            for (int by = low.Y >> shift; by <= high.Y >> shift; by++)
            {
                for (int bz = low.Z >> shift; bz <= high.Z >> shift; bz++)
                {
                    parents[count++] = new Block(bx, by, bz, 0);
                }
            }
        }

        for (int tier = top; tier >= 0; tier--)
        {
            Block* children = scratch.Blocks[tier & 1].Reserve((8L * count) + 1);
            count = Descend(tree.Tiers[tier], parents, count, children, cost, threshold);
            parents = children;
        }

        leaves = parents;
        leafCount = count;
        Gather();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stack Line(int x, int y) => *StackAt(x >> LeafShift, y >> LeafShift);

    /// <summary>The most leaves along an axis that are within reach of one cell.</summary>
    private static int Leaves(int cells, int reach) => (Math.Min(2 * reach, cells) / Leaf) + 2;

    private static Stack* Empty(Scratch scratch, Layout layout, int reach)
    {
        int size = Leaves(layout.Nx, reach) * Leaves(layout.Ny, reach);
        new Span<Stack>(scratch.Stacks.Reserve(size), size).Fill(None);
        return scratch.Stacks.Data;
    }

    /// <summary>
    /// The most that a plane less the cost can be along one axis of a block, seen from a point measured from its
    /// centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Peak(double gradient, T from, T low, T high, T curvature, T toPeak, T rest)
    {
        T rise = T.Of(gradient);
        T peak = T.Min(T.Max(T.Fma(rise, toPeak, from), low), high);
        T move = peak - from;
        return T.Fma(curvature * move, move, T.Fma(rise, peak, rest));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stack* StackAt(int bx, int by) => stacks + ((bx * sliceLength) + by - firstStack);

    /// <summary>Lists the parents' children that stay open, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Descend(
        BoundTree.Tier tier,
        Block* parents,
        int count,
        Block* children,
        (double Intercept, double Slope) cost,
        double* threshold
    )
    {
        int shift = tier.Shift;
        bool solid = tier.HalfX > 0;
        (T lowX, T highX) = (T.Of(-tier.HalfX), T.Of(tier.HalfX));
        (T lowY, T highY) = (T.Of(-tier.HalfY), T.Of(tier.HalfY));
        (T lowZ, T highZ) = (T.Of(-tier.Half), T.Of(tier.Half));
        T side = T.Of(tier.Side);
        T curvature = T.Of(-cost.Slope);
        T toPeak = T.Of(0.5 / cost.Slope);
        T intercept = T.Of(cost.Intercept);
        Vector128<int> least = Vector128.Create(low.X, low.Y, low.Z, 0) >> shift;
        Vector128<int> most = Vector128.Create(high.X, high.Y, high.Z, 0) >> shift;
        double* lanes = stackalloc double[] { 0, 1, 2, 3, 4, 5, 6, 7 };
        Block* next = children;
        for (Block* parent = parents, end = parents + count; parent < end; parent++)
        {
            Vector128<int> corner = Vector128.Load((int*)parent) << 1;
            Vector128<int> first = Vector128.Max(corner, least);
            Vector128<int> last = Vector128.Min(corner + Vector128<int>.One, most);
            (int firstZ, int lastY, int lastZ) = (first[2], last[1], last[2]);
            T startZ = T.Of(at.Z - (firstZ << shift)) + lowZ;
            for (int bx = first[0]; bx <= last[0]; bx++)
            {
                T fromX = T.Of(at.X - (bx << shift)) + lowX;
                for (int by = first[1]; by <= lastY; by++)
                {
                    T fromY = T.Of(at.Y - (by << shift)) + lowY;
                    T fromZ = startZ;
                    Bound* bound = tier.At(bx, by, firstZ);
                    for (int bz = firstZ; bz <= lastZ; bz++, bound++, fromZ -= side)
                    {
                        T height = Peak(
                            bound->Y,
                            fromY,
                            lowY,
                            highY,
                            curvature,
                            toPeak,
                            T.Of(bound->Height) - intercept
                        );
                        if (solid)
                        {
                            height = Peak(bound->X, fromX, lowX, highX, curvature, toPeak, height);
                        }

                        uint open = 0;
                        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
                        {
                            T score = Peak(
                                bound->Z,
                                T.Load(lanes + lane) + fromZ,
                                lowZ,
                                highZ,
                                curvature,
                                toPeak,
                                height
                            );
                            open |= T.Exceeds(score, T.Load(threshold + lane)) << lane;
                        }

                        // Writing always and keeping by a count avoids a branch that cannot be predicted.
                        *next = new Block(bx, by, bz, open);
                        next += (open + 255) >> 8;
                    }
                }
            }
        }

        return (int)(next - children);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather()
    {
        Vector128<int> first = Vector128.Create(Grid.MaxCellCount);
        Vector128<int> last = Vector128.Create(-1);
        int beyond = layout.Nz - at.Z;
        for (Block* leaf = leaves, end = leaves + leafCount; leaf < end; leaf++)
        {
            Stack* stack = StackAt(leaf->X, leaf->Y);
            int dz = (leaf->Z * Leaf) - at.Z;
            *stack = new Stack(
                Least(stack->First, dz - BitOperations.Log2(leaf->Open)),
                -Least(-stack->Last, BitOperations.TrailingZeroCount(leaf->Open) + 1 - Least(dz + Leaf, beyond))
            );
            first = Vector128.Min(first, Vector128.Load((int*)leaf));
            last = Vector128.Max(last, Vector128.Load((int*)leaf));
        }

        First = (Math.Max(low.X, first[0] * Leaf), Math.Max(low.Y, first[1] * Leaf));
        Last = (Math.Min(high.X, (last[0] * Leaf) + Leaf - 1), Math.Min(high.Y, (last[1] * Leaf) + Leaf - 1));
    }
}
