using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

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

    /// <summary>Whether to keep every entry that could matter, however small beside the rest of its row.</summary>
    public bool KeepsWeakEntries { get; set; }

    /// <summary>The offsets stored, each with 8 values.</summary>
    public long Count => parts.Sum(part => (long)part.Start[^1]);

    /// <summary>One packet's entries: 8 values for each target position.</summary>
    public int Entries(int slab, int packet, out int* targets, out float* values)
    {
        Part part = parts[slab];
        int local = packet - rows.Slabs[slab].First;
        int start = part.Start[local];
        targets = part.Targets.Data + start;
        values = part.Values.Data + ((long)start * Lanes.Packet);
        return part.Start[local + 1] - start;
    }

    /// <summary>
    /// Adds a packet's entries, times each row's weight, to the column sums, and stores the larger ones. The additions
    /// wait on memory, so the rest costs little beside them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Keep<T>(
        int slab,
        int packet,
        double* entries,
        int* targets,
        int count,
        double* weight,
        double* sum,
        double* largest,
        double* columns
    )
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            // A row that sends nearly all to one cell couples cells only through the rest, so the cut is relative to
            // that.
            T top = T.Load(largest + lane);
            T rest = T.Max(KeepsWeakEntries ? default : T.Load(sum + lane) - top, top * T.Of(weakest));
            (T.Min(top, rest) * T.Of(Cutoff)).Store(largest + lane);
        }

        Part part = parts[slab];
        int local = packet - rows.Slabs[slab].First;
        int start = part.Start[local];
        long needed = start + count + 2L;

        // The first windows are shallow, and hold about as many entries as any later cut keeps of deeper ones.
        long expected = local < 8 ? rows.Slabs[slab].Offsets : (long)start * part.Start.Length / local;
        int* keptTargets = part.Targets.Reserve(needed, start, expected) + start;
        float* keptValues =
            part.Values.Reserve(needed * Lanes.Packet, (long)start * Lanes.Packet, expected * Lanes.Packet)
            + ((long)start * Lanes.Packet);
        nint kept = 0;
        for (int k = 0; k < count; k++, entries += Lanes.Packet)
        {
            int target = targets[k];
            uint wanted = 0;
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                T entry = T.Load(entries + lane);
                T sent = entry * T.Load(weight + lane);
                wanted |= T.Exceeds(entry, T.Load(largest + lane));
                sent.Store(keptValues + (kept * Lanes.Packet) + lane);
                (T.Load(columns + target + lane) + sent).Store(columns + target + lane);
            }

            keptTargets[kept] = target;
            kept += (nint)((wanted + 255) >> 8);
        }

        part.Start[local + 1] = start + (int)kept;
        for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
        {
            T mass = T.Max(Sum<T>(keptValues + lane, kept), T.Of(1e-100));
            (T.Of(1) / mass).Store(inverseMass + ((long)packet * Lanes.Packet) + lane);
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
        float* fluxes = slab.Clear<float>();
        double* inverse = inverseMass + ((long)slab.First * Lanes.Packet);
        int[] start = part.Start;
        for (int local = 0; local < start.Length - 1; local++, inverse += Lanes.Packet)
        {
            int* targets = part.Targets.Data + start[local];
            int* end = part.Targets.Data + start[local + 1];
            float* values = part.Values.Data + ((long)start[local] * Lanes.Packet);
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                T mean = Dot<T>(values + lane, targets, end, x + lane) * T.Load(inverse + lane);
                float* value = values + lane;
                for (int* target = targets; target < end; target++, value += Lanes.Packet)
                {
                    nint cell = *target + lane;
                    (T.Load(x + cell) - mean).AddTo(fluxes + cell, value);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum<T>(float* value, long count)
        where T : struct, ILanes<T>
    {
        T sum = default;
        for (long k = 0; k < count; k++)
        {
            sum += T.Load(value + (k * Lanes.Packet));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot<T>(float* value, int* target, int* end, double* x)
        where T : struct, ILanes<T>
    {
        T even = default;
        T odd = default;
        for (; target + 1 < end; target += 2, value += 2 * Lanes.Packet)
        {
            even = T.Fma(T.Load(value), T.Load(x + target[0]), even);
            odd = T.Fma(T.Load(value + Lanes.Packet), T.Load(x + target[1]), odd);
        }

        return (target < end ? T.Fma(T.Load(value), T.Load(x + *target), even) : even) + odd;
    }

    private sealed class Part(Arena arena, int packets)
    {
        public int[] Start { get; } = new int[packets + 1];

        public Buffer<int> Targets { get; } = new(arena);

        public Buffer<float> Values { get; } = new(arena);
    }
}
