using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// Finds, for each packet, every offset at which some row's score, log₂ b − cost, is within a depth of that row's best.
/// Only cells that a bound rules out go unscanned, so far-apart peaks are never missed.
/// </summary>
internal sealed unsafe class WindowSearch<T>(
    Layout layout,
    CostTable costs,
    BoundTree tree,
    Sightlines? walls,
    double* bits,
    double depth,
    double floor,
    double* logMass,
    Scratch scratch
)
    where T : struct, ILanes<T>
{
    // In bits: no more than the depth that a search adds to spare.
    private const double Unevenness = 2;

    // In bits: keeps a faint row's sum to a few percent.
    private const double LeastDepth = 7;
    private readonly Layout layout = layout;
    private readonly Candidates<T> candidates = new(layout, tree, costs.Reach, scratch);
    private readonly double* threshold = scratch.Thresholds.Reserve(Lanes.Packet);
    private readonly double* depths = scratch.Depths.Reserve(Lanes.Packet);
    private Packet packet;
    private double* best;
    private int x;
    private int y;
    private int z;
    private int reach;
    private int clearance;
    private int following = -1;
    private (int X, int Y, int Z) guess;

    /// <summary>
    /// Fills the slab's runs, and each row's best score (+∞ for lanes that are no rows). Given the potential at the
    /// last search, it keeps the windows that still seem to fit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(Slab slab, Packet[] packets, double* bestScores, double* before)
    {
        int low = layout.Length;
        int high = 0;
        slab.Widest = 0;
        slab.Offsets = 0;
        if (before is not null)
        {
            slab.SetRunsAside();
        }

        for (int p = slab.First, count = 0, oldFirst = 0; p < slab.End; p++)
        {
            packet = packets[p];
            best = bestScores + (p * Lanes.Packet);
            int oldEnd = slab.RunStart[p - slab.First + 1];
            Run* old = slab.OldRuns.Data + oldFirst;
            int oldCount = oldEnd - oldFirst;
            oldFirst = oldEnd;
            int first = count;
            int offsets = 0;
            slab.Runs.Reserve(
                count + Math.Max(1024, oldCount),
                count,
                p < slab.First + 4 ? 0 : (long)count * (slab.End - slab.First) / (p - slab.First)
            );

            if (before is not null && StillFits(old, oldCount, before))
            {
                new Span<Run>(old, oldCount).CopyTo(new Span<Run>(slab.Runs.Data + first, oldCount));
                count += oldCount;
            }
            else
            {
                // The first best is a local one. If the scan beats it clearly, a second scan gives a shorter list.
                Start();
                count = Scan(slab.Runs, first);
                count = RaiseThreshold() ? Scan(slab.Runs, first) : count;
            }

            for (Run* run = slab.Runs.Data + first; run < slab.Runs.Data + count; run++)
            {
                offsets += run->Length;
            }

            // Runs come in the order of their positions.
            if (count > first)
            {
                low = Math.Min(low, slab.Runs.Data[first].Target);
                high = Math.Max(high, slab.Runs.Data[count - 1].Target + slab.Runs.Data[count - 1].Length);
            }

            slab.RunStart[p - slab.First + 1] = count;
            slab.Widest = Math.Max(slab.Widest, offsets);
            slab.Offsets += offsets;
        }

        (slab.Low, slab.High) = slab.Widest == 0 ? (0, 0) : (low & -Lanes.Packet, Layout.RoundUp(high + Lanes.Packet));
    }

    /// <summary>
    /// Whether the potential has moved nearly alike at the middle of a packet's window and just outside its rim. If so, the
    /// rows' best scores move with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StillFits(Run* runs, int count, double* before)
    {
        if (count == 0)
        {
            return false;
        }

        Run* middle = runs + (count / 2);
        int centre = middle->Target + (middle->Length / 2);
        uint fits = 0;
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            T moved = T.Load(bits + centre + lane) - T.Load(before + centre + lane);
            T most = T.Of(Unevenness * Unevenness);
            uint uneven = 0;
            for (Run* run = runs; run < runs + count; run++)
            {
                int first = run->Target + lane - 1;
                int last = first + run->Length + 1;
                T atFirst = T.Load(bits + first) - T.Load(before + first) - moved;
                T atLast = T.Load(bits + last) - T.Load(before + last) - moved;
                uneven |= T.Exceeds(atFirst * atFirst, most) | T.Exceeds(atLast * atLast, most);
            }

            // Where there is no column the change is NaN, which exceeds nothing and is exceeded by nothing.
            uint known = T.Exceeds(T.Of(double.PositiveInfinity), moved);
            fits |= (known & ~uneven) << lane;
            (T.Load(best + lane) + moved).Store(threshold + lane);
        }

        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            best[lane] = ((packet.Active >> lane) & 1) == 0 ? double.PositiveInfinity : threshold[lane];
        }

        return (packet.Active & ~fits) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start()
    {
        (x, y, z) = layout.Position(packet.Index);
        clearance = walls?.Clearance(packet.Index, packet.Active) ?? 0;
        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            best[lane] =
                ((packet.Active >> lane) & 1) == 0
                    ? double.PositiveInfinity
                    : double.MaxNative(floor, bits[packet.Index + lane]);
            threshold[lane] = double.NegativeInfinity;
        }

        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            T massBits = logMass is null ? default : T.Load(logMass + packet.Index + lane) * T.Of(1 / Cost.Ln2);
            (T.Of(depth) + T.Min(default, T.Max(massBits, T.Of(LeastDepth - depth)))).Store(depths + lane);
        }

        // If the packet before is adjacent, its last lane has just found a peak that will do for our first.
        int ways = 2 * layout.Strides.Length;
        Climb(BitOperations.TrailingZeroCount(packet.Active), packet.Index == following ? 0 : ways);
        Climb(BitOperations.Log2(packet.Active), ways);
        following = packet.Index + Lanes.Packet;
        RaiseThreshold();
        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            least = double.MinNative(least, threshold[lane]);
        }

        reach = Math.Min(costs.Reach, costs.Cost.Reach(tree.Highest - least));
        candidates.Collect(
            x,
            y,
            z,
            reach,
            costs.Cost.Minorant((guess.X * guess.X) + (guess.Y * guess.Y) + ((double)guess.Z * guess.Z)),
            threshold
        );
    }

    /// <summary>
    /// Walks uphill from the last peak found to one lane's local peak, and credits that offset to all lanes. With no
    /// ways to walk, it only tries the last peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb(int lane, int ways)
    {
        double* own = bits + packet.Index + lane;
        double score = *own;
        (int X, int Y, int Z) at = default;
        (int X, int Y, int Z) next = guess;
        for (int way = ways - 1, failures = -1; failures < ways; )
        {
            bool inReach = Math.Max(Math.Abs(next.X), Math.Max(Math.Abs(next.Y), Math.Abs(next.Z))) <= costs.Reach;
            double there =
                inReach && layout.Contains(x + next.X, y + next.Y, z + lane + next.Z)
                    ? own[layout.Index(next.X, next.Y, next.Z)] - costs.Line(next.X, next.Y)[next.Z].Bits
                    : double.NegativeInfinity;
            if (there > score && ((Hidden(next.X, next.Y, next.Z, 1u << lane) >> lane) & 1) == 0)
            {
                (score, at, failures) = (there, next, 0);
            }
            else
            {
                (way, failures) = (way + 1 < ways ? way + 1 : 0, failures + 1);
            }

            int step = 1 - (2 * (way & 1));
            next =
                way < 2 ? (at.X, at.Y, at.Z + step)
                : way < 4 ? (at.X, at.Y + step, at.Z)
                : (at.X + step, at.Y, at.Z);
        }

        guess = at;
        Credit(
            bits + packet.Index + layout.Index(at.X, at.Y, at.Z),
            costs.Line(at.X, at.Y)[at.Z].Bits,
            Hidden(at.X, at.Y, at.Z, packet.Active)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Hidden(int dx, int dy, int dz, uint wanted) =>
        walls is null || Math.Abs(dx) + Math.Abs(dy) + Math.Abs(dz) < clearance
            ? 0
            : walls.Hidden(packet.Index, dx, dy, dz, wanted);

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
            T raised = T.Load(best + lane) - T.Load(depths + lane);
            risen |= T.Exceeds(raised, T.Load(threshold + lane) + T.Of(depth / 4));
            raised.Store(threshold + lane);
        }

        return risen != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(Buffer<Run> runs, int count)
    {
        for (int dx = candidates.First.X - x; dx <= candidates.Last.X - x; dx++)
        {
            for (int dy = candidates.First.Y - y; dy <= candidates.Last.Y - y; dy++)
            {
                Stack line = candidates.Line(x + dx, y + dy);
                int last = Math.Min(reach, line.Last);
                for (int dz = Math.Max(-reach, line.First); dz <= last; dz += 64)
                {
                    int length = Math.Min(64, last - dz + 1);
                    Run* next = runs.Reserve(count + length, count) + count;
                    bool clear =
                        walls is null
                        || Math.Abs(dx) + Math.Abs(dy) + Math.Max(Math.Abs(dz), Math.Abs(last)) < clearance;
                    count += clear ? ScanLine(dx, dy, dz, length, next) : ScanLineNearWall(dx, dy, dz, length, next);
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ScanLine(int dx, int dy, int dz, int length, Run* runs)
    {
        CostEntry* cost = costs.Line(dx, dy) + dz;
        int first = packet.Index + layout.Index(dx, dy, dz);
        ulong kept = 0;
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            double* target = bits + first + length - 1 + lane;
            T top = T.Load(best + lane);
            T limit = T.Load(threshold + lane);
            ulong found = 0;
            for (CostEntry* entry = cost + length - 1; entry >= cost; entry--, target--)
            {
                T score = T.Load(target) - T.Of(entry->Bits);
                top = T.Max(top, score);
                found = (2 * found) + ((T.Exceeds(score, limit) + 255) >> 8);
            }

            kept |= found;
            top.Store(best + lane);
        }

        int count = 0;
        for (; kept != 0; kept &= kept + (kept & (0 - kept)))
        {
            int start = BitOperations.TrailingZeroCount(kept);
            runs[count++] = new Run(
                first + start,
                dz + start,
                (short)dx,
                (short)dy,
                (ushort)BitOperations.TrailingZeroCount(~(kept >> start)),
                0
            );
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ScanLineNearWall(int dx, int dy, int firstDz, int length, Run* runs)
    {
        int count = 0;
        for (int dz = firstDz; dz < firstDz + length; dz++)
        {
            double* target = bits + packet.Index + layout.Index(dx, dy, dz);
            double cost = costs.Line(dx, dy)[dz].Bits;
            uint wanted = 0;
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                wanted |= T.Exceeds(T.Load(target + lane) - T.Of(cost), T.Load(threshold + lane)) << lane;
            }

            uint hidden = wanted == 0 ? 0 : Hidden(dx, dy, dz, wanted);
            if ((wanted & ~hidden) != 0)
            {
                Credit(target, cost, hidden);
                bool extends =
                    count > 0 && runs[count - 1].Hidden == hidden && runs[count - 1].Dz + runs[count - 1].Length == dz;
                int first = extends ? runs[--count].Dz : dz;
                runs[count++] = new Run(
                    packet.Index + layout.Index(dx, dy, first),
                    first,
                    (short)dx,
                    (short)dy,
                    (ushort)(dz - first + 1),
                    (byte)hidden
                );
            }
        }

        return count;
    }
}
