using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>A range of y, empty if First exceeds Last.</summary>
internal readonly record struct Lines(int First, int Last);

/// <summary>
/// The offsets of one packet that the tree of bounds cannot rule out: a range of y for each slice of leaves along x and
/// each dz.
/// </summary>
internal sealed unsafe class Candidates<T>(Layout layout, BoundTree tree, int longestReach, Scratch scratch)
    where T : struct, ILanes<T>
{
    private const int Leaf = BoundTree.LeafSide;
    private const int LeafShift = BoundTree.LeafShift;

    // A descent holds a box for each of at most 3 × 3 × 4 first blocks, and for 7 siblings on each of at most 25 tiers.
    private const int MostPending = 256;
    private static readonly Lines None = new(short.MaxValue, -1);
    private readonly int sliceLength = (2 * longestReach) + 1;
    private readonly Lines* ranges = Empty(scratch, (Math.Min(2 * longestReach, layout.Nx) / Leaf) + 2, longestReach);
    private int firstSlice;
    private int slices;

    public int LowDz { get; private set; }

    public int HighDz { get; private set; }

    /// <summary>The ranges in the plane at <paramref name="x"/>, indexed by dz.</summary>
    public Lines* InPlane(int x) => ranges + (((x >> LeafShift) - firstSlice) * sliceLength);

    /// <summary>
    /// Finds the leaves within reach of the packet at (x, y, z) in which some lane's score could pass its threshold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Collect(int x, int y, int z, int reach, (double Intercept, double Slope) cost, double* threshold)
    {
        int x0 = Math.Max(0, x - reach);
        int x1 = Math.Min(layout.Nx - 1, x + reach);
        int y0 = Math.Max(0, y - reach);
        int y1 = Math.Min(layout.Ny - 1, y + reach);
        int z0 = Math.Max(0, z - reach);
        int z1 = Math.Min(layout.Nz - 1, z + Lanes.Packet - 1 + reach);
        for (int slice = 0; slice < slices; slice++)
        {
            for (int dz = LowDz; dz <= HighDz; dz++)
            {
                ranges[(slice * sliceLength) + dz] = None;
            }
        }

        firstSlice = x0 >> LeafShift;
        slices = (x1 >> LeafShift) - (x0 >> LeafShift) + 1;
        LowDz = reach + 1;
        HighDz = -reach - 1;

        // Each entry is a box of blocks on one tier. Pushing always and keeping by a count avoids a branch that cannot
        // be predicted.
        Box* pending = stackalloc Box[MostPending];
        int top = Math.Clamp(BitOperations.Log2((uint)reach) + 1 - LeafShift, 0, tree.Tiers.Length - 1);
        int shift = top + LeafShift;
        pending[0] = new Box(top, x0 >> shift, x1 >> shift, y0 >> shift, y1 >> shift, z0 >> shift, z1 >> shift);
        double* lanes = stackalloc double[] { 0, 1, 2, 3, 4, 5, 6, 7 };
        double slope = cost.Slope;
        double toPeak = 0.5 / slope;
        for (int count = 1; count > 0; )
        {
            Box box = pending[--count];
            BoundTree.Tier tier = tree.Tiers[box.Tier];
            double half = tier.Half;
            double halfX = tier.HalfX;
            double halfY = tier.HalfY;
            shift = tier.Shift;
            for (int bx = box.X0, lastX = Math.Min(box.X1, x1 >> shift); bx <= lastX; bx++)
            {
                for (int by = box.Y0, lastY = Math.Min(box.Y1, y1 >> shift); by <= lastY; by++)
                {
                    double fromX = x - (bx << shift) - halfX;
                    double fromY = y - (by << shift) - halfY;
                    Bound* bound = tier.At(bx, by, box.Z0);
                    for (int bz = box.Z0, lastZ = Math.Min(box.Z1, z1 >> shift); bz <= lastZ; bz++, bound++)
                    {
                        double height = bound->Height - cost.Intercept + Peak(bound->Y, fromY, halfY, slope, toPeak);
                        height += halfX > 0 ? Peak(bound->X, fromX, halfX, slope, toPeak) : 0;
                        uint open = 0;
                        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
                        {
                            T from = T.Load(lanes + lane) + T.Of(z - (bz << shift) - half);
                            T gradient = T.Of(bound->Z);
                            T peak = T.Min(T.Max(T.Fma(gradient, T.Of(toPeak), from), T.Of(-half)), T.Of(half));
                            T move = peak - from;
                            open |=
                                T.Exceeds(
                                    T.Fma(peak, gradient, T.Of(height)),
                                    T.Fma(T.Of(slope) * move, move, T.Load(threshold + lane))
                                ) << lane;
                        }

                        if (box.Tier > 0)
                        {
                            int firstX = Math.Max(2 * bx, x0 >> (shift - 1));
                            pending[count] = new Box(
                                box.Tier - 1,
                                firstX,
                                (2 * bx) + 1,
                                2 * by,
                                (2 * by) + 1,
                                2 * bz,
                                (2 * bz) + 1
                            );
                            count += (int)((open + 255) >> 8);
                        }
                        else if (open != 0)
                        {
                            int first = (bz * Leaf) - z;
                            int last = Math.Min(first + Leaf, layout.Nz - z) - 1;
                            Keep(
                                bx,
                                by,
                                Math.Max(-reach, first - BitOperations.Log2(open)),
                                Math.Min(reach, last - BitOperations.TrailingZeroCount(open))
                            );
                        }
                    }
                }
            }
        }
    }

    private static Lines* Empty(Scratch scratch, int slices, int reach)
    {
        int size = slices * ((2 * reach) + 1);
        new Span<Lines>(scratch.Candidates.Reserve(size), size).Fill(None);
        return scratch.Candidates.Data + reach;
    }

    /// <summary>
    /// The most that a plane less the cost can be along one axis of a block, seen from a point measured from its
    /// centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Peak(double gradient, double from, double half, double slope, double toPeak)
    {
        double peak = double.MinNative(double.MaxNative(from + (gradient * toPeak), -half), half);
        return (gradient * peak) - (slope * (peak - from) * (peak - from));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int bx, int by, int firstDz, int lastDz)
    {
        LowDz = Math.Min(LowDz, firstDz);
        HighDz = Math.Max(HighDz, lastDz);
        Lines* lines = InPlane(bx * Leaf);

        // A minimum and a maximum by sign masks: inside a loop the compiler would branch, and mispredict.
        for (int dz = firstDz; dz <= lastDz; dz++)
        {
            int lower = (by * Leaf) - lines[dz].First;
            int higher = lines[dz].Last - ((by * Leaf) + Leaf - 1);
            lines[dz] = new Lines(
                lines[dz].First + (lower & (lower >> 31)),
                lines[dz].Last - (higher & (higher >> 31))
            );
        }
    }

    private readonly record struct Box(int Tier, int X0, int X1, int Y0, int Y1, int Z0, int Z1);
}
