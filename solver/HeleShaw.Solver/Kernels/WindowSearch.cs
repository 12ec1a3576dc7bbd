using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// Finds, for each packet, every offset at which some row's score, log₂ b − cost, is within a depth of that row's best.
/// A block is passed over only when its bound proves that it holds none, so far-apart peaks are never missed.
/// </summary>
internal sealed unsafe class WindowSearch<T>
    where T : struct, ILanes<T>
{
    private readonly Layout layout;
    private readonly CostTable costs;
    private readonly BoundTree tree;
    private readonly Sightlines? walls;
    private readonly double* bits;
    private readonly double depth;
    private readonly double floor;
    private readonly double* threshold;
    private readonly double* laneZ;
    private readonly Buffer<Lines> candidates;
    private Packet packet;
    private double* best;
    private int x, y, z, reach, clearance;
    private int firstBlockX, firstDz, dzCount, lowDz, highDz;
    private double intercept, slope, halfInverseSlope;
    private (int X, int Y, int Z) guess;

    public WindowSearch(Workspace workspace, CostTable costs, BoundTree tree, Sightlines? walls, double* bits, double depth, double floor, SearchScratch scratch)
    {
        (layout, this.costs, this.tree, this.walls, this.depth, this.floor) = (workspace.Layout, costs, tree, walls, depth, floor);
        this.bits = bits;
        threshold = scratch.Lanes.Reserve(2 * Lanes.Packet);
        laneZ = threshold + Lanes.Packet;
        candidates = scratch.Candidates;
    }

    /// <summary>Fills the slab's runs, and each row's best score (+∞ for lanes that are no rows).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(Slab slab, Packet[] packets, double* bestScores)
    {
        (int low, int high, slab.Widest, slab.Offsets) = (layout.Length, 0, 0, 0);
        for (int p = slab.First, count = 0; p < slab.End; p++)
        {
            Start(packets[p], bestScores + (p * Lanes.Packet));
            int first = count, offsets = 0;

            // The first best is a local one. If the scan beats it clearly, a second scan gives a shorter list.
            count = Scan(slab.Runs, first);
            count = RaiseThreshold() ? Scan(slab.Runs, first) : count;
            for (Run* run = slab.Runs.Data + first; run < slab.Runs.Data + count; run++)
            {
                int target = packet.Index + layout.Index(run->Dx, run->Dy, run->Dz);
                low = Math.Min(low, target);
                high = Math.Max(high, target + ((run->Length - 1) * layout.Pitch));
                offsets += run->Length;
            }

            slab.RunStart[p - slab.First + 1] = count;
            slab.Widest = Math.Max(slab.Widest, offsets);
            slab.Offsets += offsets;
        }

        (slab.Low, slab.High) = slab.Offsets == 0 ? (0, 0) : (low & -Lanes.Packet, Layout.RoundUp(high + Lanes.Packet));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(Packet next, double* bestScores)
    {
        packet = next;
        best = bestScores;
        (x, y, z) = layout.Position(packet.Index);
        clearance = walls?.Clearance(packet.Index, packet.Active) ?? int.MaxValue;
        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            best[lane] = ((packet.Active >> lane) & 1) == 0 ? double.PositiveInfinity : double.MaxNative(floor, bits[packet.Index + lane]);
            laneZ[lane] = z + lane;
            threshold[lane] = double.NegativeInfinity;
        }

        Climb(BitOperations.TrailingZeroCount(packet.Active));
        Climb(BitOperations.Log2(packet.Active));
        RaiseThreshold();
        (intercept, slope) = costs.Cost.Minorant((guess.X * guess.X) + (guess.Y * guess.Y) + ((double)guess.Z * guess.Z));
        halfInverseSlope = 0.5 / slope;
        Collect();
    }

    /// <summary>Walks uphill from the last peak found to one lane's local peak, and credits that offset to all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb(int lane)
    {
        double score = bits[packet.Index + lane];
        (int X, int Y, int Z) at = default;
        Try(guess.X, guess.Y, guess.Z);
        do
        {
            guess = at;
            _ = Try(at.X, at.Y, at.Z + 1) || Try(at.X, at.Y, at.Z - 1);
            _ = layout.Ny > 1 && (Try(at.X, at.Y + 1, at.Z) || Try(at.X, at.Y - 1, at.Z));
            _ = layout.Nx > 1 && (Try(at.X + 1, at.Y, at.Z) || Try(at.X - 1, at.Y, at.Z));
        }
        while (at != guess);
        Credit(bits + packet.Index + layout.Index(at.X, at.Y, at.Z), costs.Line(at.X, at.Z)[at.Y].Bits, Hidden(at.X, at.Y, at.Z, packet.Active));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        bool Try(int dx, int dy, int dz)
        {
            if (!layout.Contains(x + dx, y + dy, z + lane + dz) || Math.Max(Math.Abs(dx), Math.Max(Math.Abs(dy), Math.Abs(dz))) > costs.Reach)
            {
                return false;
            }

            double there = bits[packet.Index + lane + layout.Index(dx, dy, dz)] - costs.Line(dx, dz)[dy].Bits;
            bool better = there > score && ((Hidden(dx, dy, dz, 1u << lane) >> lane) & 1) == 0;
            (score, at) = better ? (there, (dx, dy, dz)) : (score, at);
            return better;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Hidden(int dx, int dy, int dz, uint wanted) =>
        Math.Abs(dx) + Math.Abs(dy) + Math.Abs(dz) < clearance ? 0 : walls!.Hidden(packet.Index, dx, dy, dz, wanted);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Credit(double* target, double cost, uint hidden)
    {
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            T score = T.Load(target + lane) - T.Of(cost) + T.Load(LaneMasks.Of(hidden) + lane);
            T.Max(T.Load(best + lane), score).Store(best + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RaiseThreshold()
    {
        uint risen = 0;
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            T raised = T.Load(best + lane) - T.Of(depth);
            risen |= T.Exceeds(raised, T.Load(threshold + lane) + T.Of(depth / 4));
            raised.Store(threshold + lane);
        }

        return risen != 0;
    }

    /// <summary>Lists, for each slice of leaves along x and each dz, the range of y that the bounds cannot rule out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect()
    {
        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            least = double.MinNative(least, threshold[lane]);
        }

        reach = Math.Min(costs.Reach, costs.Cost.Reach(tree.Highest - least));
        int x0 = Math.Max(0, x - reach), x1 = Math.Min(layout.Nx - 1, x + reach);
        int y0 = Math.Max(0, y - reach), y1 = Math.Min(layout.Ny - 1, y + reach);
        int z0 = Math.Max(0, z - reach), z1 = Math.Min(layout.Nz - 1, z + Lanes.Packet - 1 + reach);
        (firstBlockX, firstDz, dzCount, lowDz, highDz) = (x0 >> BoundTree.LeafShift, -reach, (2 * reach) + 1, reach + 1, -reach - 1);
        int size = ((x1 >> BoundTree.LeafShift) - firstBlockX + 1) * dzCount;
        new Span<Lines>(candidates.Reserve(size), size).Fill(new Lines(short.MaxValue, -1));

        int level = Math.Clamp(BitOperations.Log2((uint)reach) + 1 - BoundTree.LeafShift, 0, tree.Tiers.Length - 1), shift = tree.Tiers[level].Shift;
        Visit(level, x0 >> shift, x1 >> shift, y0 >> shift, y1 >> shift, z0 >> shift, z1 >> shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int level, int x0, int x1, int y0, int y1, int z0, int z1)
    {
        BoundTree.Tier tier = tree.Tiers[level];
        (x1, y1, z1) = (Math.Min(x1, tier.Nx - 1), Math.Min(y1, tier.Ny - 1), Math.Min(z1, tier.Nz - 1));
        for (int bx = x0; bx <= x1; bx++)
        {
            for (int by = y0; by <= y1; by++)
            {
                for (int bz = z0; bz <= z1; bz++)
                {
                    ref Bound bound = ref tier.At(bx, by, bz);
                    double height = bound.Height - intercept + Peak(bound.Y, y - (by << tier.Shift) - tier.HalfY, tier.HalfY);
                    height += layout.Nx > 1 ? Peak(bound.X, x - (bx << tier.Shift) - tier.HalfX, tier.HalfX) : 0;
                    uint open = 0;
                    for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
                    {
                        T source = T.Load(laneZ + lane) - T.Of((bz << tier.Shift) + tier.Half);
                        T peak = T.Min(T.Max(source + T.Of(bound.Z * halfInverseSlope), T.Of(-tier.Half)), T.Of(tier.Half)), move = peak - source;
                        open |= T.Exceeds(T.Fma(peak, T.Of(bound.Z), T.Of(height)) - (T.Of(slope) * move * move), T.Load(threshold + lane)) << lane;
                    }

                    if (open != 0 && level > 0)
                    {
                        Visit(level - 1, 2 * bx, (2 * bx) + 1, 2 * by, (2 * by) + 1, 2 * bz, (2 * bz) + 1);
                    }
                    else if (open != 0)
                    {
                        Keep(bx, by << BoundTree.LeafShift, bz << BoundTree.LeafShift, open);
                    }
                }
            }
        }
    }

    /// <summary>The most that a plane minus the cost can be along one axis of a block, for a source at a distance from its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Peak(double gradient, double source, double half)
    {
        double peak = double.MinNative(double.MaxNative(source + (gradient * halfInverseSlope), -half), half);
        return (gradient * peak) - (slope * (peak - source) * (peak - source));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int bx, int leafY, int leafZ, uint open)
    {
        if (Math.Abs((bx << BoundTree.LeafShift) + 1.5 - x) > reach + 1.5)
        {
            return;
        }

        int from = Math.Max(-reach, leafZ - z - BitOperations.Log2(open));
        int to = Math.Min(reach, Math.Min(leafZ + BoundTree.LeafSide, layout.Nz) - 1 - z - BitOperations.TrailingZeroCount(open));
        (lowDz, highDz) = (Math.Min(lowDz, from), Math.Max(highDz, to));
        Lines* lines = candidates.Data + ((bx - firstBlockX) * dzCount) - firstDz;
        for (int dz = from; dz <= to; dz++)
        {
            lines[dz] = new Lines(Math.Min(lines[dz].First, leafY), Math.Max(lines[dz].Last, leafY + BoundTree.LeafSide - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(Buffer<Run> runs, int count)
    {
        for (int dx = Math.Max(-x, -reach); dx <= Math.Min(layout.Nx - 1 - x, reach); dx++)
        {
            Lines* lines = candidates.Data + ((((x + dx) >> BoundTree.LeafShift) - firstBlockX) * dzCount) - firstDz;
            for (int dz = lowDz; dz <= highDz; dz++)
            {
                int last = Math.Min(reach, Math.Min(lines[dz].Last, layout.Ny - 1) - y);
                for (int dy = Math.Max(-reach, lines[dz].First - y); dy <= last; dy += 64)
                {
                    int length = Math.Min(64, last - dy + 1);
                    Run* next = runs.Reserve(count + length, count) + count;
                    bool clear = Math.Abs(dx) + Math.Abs(dz) + Math.Max(Math.Abs(dy), Math.Abs(last)) < clearance;
                    count += clear ? ScanLine(dx, dy, dz, length, next) : ScanLineNearWall(dx, dy, dz, length, next);
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ScanLine(int dx, int dy, int dz, int length, Run* runs)
    {
        CostEntry* cost = costs.Line(dx, dz) + dy;
        ulong kept = 0;
        for (int lane = 0, pitch = layout.Pitch; lane < Lanes.Packet; lane += T.Count)
        {
            double* target = bits + packet.Index + layout.Index(dx, dy, dz) + lane;
            T top = T.Load(best + lane), limit = T.Load(threshold + lane);
            for (int k = 0; k < length; k++, target += pitch)
            {
                T score = T.Load(target) - T.Of(cost[k].Bits);
                top = T.Max(top, score);
                kept |= (ulong)((T.Exceeds(score, limit) + 255) >> 8) << k;
            }

            top.Store(best + lane);
        }

        int count = 0;
        for (; kept != 0; kept &= kept + (kept & (0 - kept)))
        {
            int start = BitOperations.TrailingZeroCount(kept);
            runs[count++] = new Run(dz, (short)dx, (short)(dy + start), (ushort)BitOperations.TrailingZeroCount(~(kept >> start)), 0);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ScanLineNearWall(int dx, int firstDy, int dz, int length, Run* runs)
    {
        int count = 0;
        for (int dy = firstDy; dy < firstDy + length; dy++)
        {
            double* target = bits + packet.Index + layout.Index(dx, dy, dz);
            double cost = costs.Line(dx, dz)[dy].Bits;
            uint wanted = 0;
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                wanted |= T.Exceeds(T.Load(target + lane) - T.Of(cost), T.Load(threshold + lane)) << lane;
            }

            uint hidden = wanted == 0 ? 0 : Hidden(dx, dy, dz, wanted);
            if ((wanted & ~hidden) != 0)
            {
                Credit(target, cost, hidden);
                bool extends = count > 0 && runs[count - 1].Hidden == hidden && runs[count - 1].Dy + runs[count - 1].Length == dy;
                count += extends ? 0 : 1;
                runs[count - 1] = extends ? runs[count - 1] with { Length = (ushort)(runs[count - 1].Length + 1) } : new Run(dz, (short)dx, (short)dy, 1, (byte)hidden);
            }
        }

        return count;
    }
}

/// <summary>A range of y, empty if First exceeds Last.</summary>
internal readonly record struct Lines(int First, int Last);

/// <summary>One thread's working memory.</summary>
internal sealed class SearchScratch(Arena arena)
{
    public Buffer<double> Lanes { get; } = new(arena);

    public Buffer<Lines> Candidates { get; } = new(arena);

    public Buffer<double> Entries { get; } = new(arena);

    public Buffer<int> Targets { get; } = new(arena);
}
