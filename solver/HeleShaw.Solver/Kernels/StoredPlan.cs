using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>Consecutive positions on a line, as a packet's first lane meets them.</summary>
internal readonly record struct Strip(int Target, int Length);

/// <summary>
/// The larger entries of the plan Γ in single precision, for the Hessian only. Its graph Laplacian
/// diag(γ²) − Γᵀ diag(1/γ¹) Γ acts on differences from each row's mean, so rounding is not amplified by 1/ε.
/// </summary>
internal sealed unsafe class StoredPlan
{
    /// <summary>Changes the Hessian by a few parts in ten thousand, about what the last linear solve leaves.</summary>
    public const double UsualCutoff = 1e-4;
    private readonly Workspace workspace;
    private readonly double weakest;
    private readonly Rows rows;
    private readonly Part[] parts;
    private readonly double* inverseMass;

    /// <param name="workspace">The grid.</param>
    /// <param name="rows">The plan's rows.</param>
    /// <param name="weakest">A coupling below this share of a row's mass is too weak to matter.</param>
    public StoredPlan(Workspace workspace, Rows rows, double weakest)
    {
        this.workspace = workspace;
        this.rows = rows;
        this.weakest = weakest;
        parts = [.. rows.Slabs.Select(slab => new Part(workspace.Arena, slab.End - slab.First))];
        inverseMass = workspace.Arena.Allocate<double>((long)rows.Packets.Length * Lanes.Packet);
    }

    /// <summary>
    /// Entries under this share of their row's largest are cut, which changes the Hessian by a few times as much.
    /// </summary>
    public double Cutoff { get; set; } = UsualCutoff;

    /// <summary>A row whose largest entry is a smaller mass than this is cut as if it were this.</summary>
    public double Lightest { get; set; }

    /// <summary>Whether to keep every entry that could matter, however small beside the rest of its row.</summary>
    public bool KeepsWeakEntries { get; set; }

    /// <summary>The offsets stored, each with 8 values.</summary>
    public long Count => parts.Sum(part => (long)part.Start[^1].Offset);

    /// <summary>One packet's strips, and 8 values for each of their positions.</summary>
    public ReadOnlySpan<Strip> Entries(int slab, int packet, out float* values)
    {
        Part part = parts[slab];
        int local = packet - rows.Slabs[slab].First;
        (int strip, int offset) = part.Start[local];
        values = part.Values.Data + ((long)offset * Lanes.Packet);
        return new(part.Strips.Data + strip, part.Start[local + 1].Strip - strip);
    }

    /// <summary>
    /// Stores a packet's entries times each row's weight, without the small ones at the runs' ends. Each row's largest
    /// entry is overwritten by its cut, and its sum by the mass stored.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Keep<T>(
        int slab,
        int packet,
        double* entries,
        Run* run,
        Run* end,
        double* weight,
        double* sum,
        double* largest
    )
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            // A row that sends nearly all to one cell couples cells only through the rest, so the cut is relative to
            // that.
            T top = T.Load(largest + lane);
            T rest = T.Max(KeepsWeakEntries ? default : T.Load(sum + lane) - top, top * T.Of(weakest));
            T lightest = T.Of(Lightest) / T.Max(T.Load(weight + lane), T.Of(1e-300));
            (T.Max(T.Min(top, rest), lightest) * T.Of(Cutoff)).Store(largest + lane);
            default(T).Store(sum + lane);
        }

        Part part = parts[slab];
        Slab windows = rows.Slabs[slab];
        int local = packet - windows.First;
        (int firstStrip, int start) = part.Start[local];
        long used = (long)start * Lanes.Packet;

        // The first windows are shallow, and hold about as many entries as any later cut keeps of deeper ones.
        long expected = local < 8 ? windows.Offsets : (long)start * part.Start.Length / local;
        Strip* first = part.Strips.Reserve(firstStrip + (end - run) + 1, firstStrip, expected / 4) + firstStrip;
        float* values =
            part.Values.Reserve(used + ((windows.Widest + 2L) * Lanes.Packet), used, expected * Lanes.Packet) + used;
        Strip* kept = first;
        int offsets = 0;
        for (; run < end; run++)
        {
            double* from = entries;
            double* to = entries += run->Length * Lanes.Packet;
            int target = run->Target;
            for (; from < to && !IsLarge<T>(from, largest); from += Lanes.Packet)
            {
                target++;
            }

            if (from == to)
            {
                continue;
            }

            while (!IsLarge<T>(to - Lanes.Packet, largest))
            {
                to -= Lanes.Packet;
            }

            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                T scale = T.Load(weight + lane);
                T mass = T.Load(sum + lane);
                float* value = values + (offsets * Lanes.Packet) + lane;
                for (double* entry = from + lane; entry < to; entry += Lanes.Packet, value += Lanes.Packet)
                {
                    mass += (T.Load(entry) * scale).Store(value);
                }

                mass.Store(sum + lane);
            }

            int length = (int)((nuint)((byte*)to - (byte*)from) / (Lanes.Packet * sizeof(double)));
            *kept++ = new Strip(target, length);
            offsets += length;
        }

        part.Start[local + 1] = (firstStrip + (int)(kept - first), start + offsets);
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            (T.Of(1) / T.Max(T.Load(sum + lane), T.Of(1e-100))).Store(
                inverseMass + ((long)packet * Lanes.Packet) + lane
            );
        }
    }

    /// <summary>Puts the Laplacian times x in the slabs' flux sums, reading each entry from memory once.</summary>
    public void Multiply(double* x) => workspace.Team.For(parts.Length, (slab, _) =>
        {
            switch (workspace.Instructions)
            {
                case InstructionSet.Wide:
                    Multiply<WideLanes>(slab, x);
                    break;
                case InstructionSet.Portable:
                    Multiply<PortableLanes>(slab, x);
                    break;
                default:
                    Multiply<ScalarLanes>(slab, x);
                    break;
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<T>(int slabIndex, double* x)
        where T : struct, ILanes<T>
    {
        Slab slab = rows.Slabs[slabIndex];
        Part part = parts[slabIndex];
        double* fluxes = slab.Clear();
        double* inverse = inverseMass + ((long)slab.First * Lanes.Packet);
        (int Strip, int Offset)[] start = part.Start;
        for (int local = 0; local < start.Length - 1; local++, inverse += Lanes.Packet)
        {
            Strip* strips = part.Strips.Data + start[local].Strip;
            Strip* end = part.Strips.Data + start[local + 1].Strip;
            float* values = part.Values.Data + ((long)start[local].Offset * Lanes.Packet);
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                T mean = Dot<T>(values + lane, strips, end, x + lane) * T.Load(inverse + lane);
                float* value = values + lane;
                for (Strip* strip = strips; strip < end; strip++)
                {
                    T carried = default;
                    nint cell = strip->Target + lane;
                    for (nint last = cell + strip->Length; cell < last; cell++, value += Lanes.Packet)
                    {
                        // This pass reads what is in the cache, so memory is free for the next packets.
                        if (Sse.IsSupported)
                        {
                            Sse.Prefetch0(value + (64 * Lanes.Packet));
                        }

                        carried = T.Fma(T.Load(value), T.Load(x + cell) - mean, carried).Shed(fluxes + cell);
                    }

                    (T.Load(fluxes + cell) + carried).Store(fluxes + cell);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLarge<T>(double* entry, double* least)
        where T : struct, ILanes<T>
    {
        uint lanes = 0;
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            lanes |= T.Exceeds(T.Load(entry + lane), T.Load(least + lane));
        }

        return lanes != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot<T>(float* value, Strip* strip, Strip* end, double* x)
        where T : struct, ILanes<T>
    {
        T total = default;
        for (; strip < end; strip++)
        {
            T sum = default;
            double* cell = x + strip->Target;
            for (double* last = cell + strip->Length; cell < last; cell++, value += Lanes.Packet)
            {
                sum = T.Fma(T.Load(value), T.Load(cell), sum);
            }

            total += sum;
        }

        return total;
    }

    private sealed class Part(Arena arena, int packets)
    {
        /// <summary>Where each packet's strips and offsets start, and the last one's end.</summary>
        public (int Strip, int Offset)[] Start { get; } = new (int, int)[packets + 1];

        public Buffer<Strip> Strips { get; } = new(arena);

        public Buffer<float> Values { get; } = new(arena);
    }
}
