using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>Up to 8 neighbouring rows of the kernel.</summary>
/// <param name="Index">The position of the first lane.</param>
/// <param name="Active">One bit for each lane that is a row.</param>
internal readonly record struct Packet(int Index, uint Active);

/// <summary>Up to 64 consecutive offsets along z.</summary>
/// <param name="Target">The position that the first leads to from the packet's first lane.</param>
/// <param name="Dz">The first offset along z.</param>
/// <param name="Dx">The offset along x.</param>
/// <param name="Dy">The offset along y.</param>
/// <param name="Length">How many there are.</param>
/// <param name="Hidden">One bit for each lane that a solid wall cuts off.</param>
internal readonly record struct Run(int Target, int Dz, short Dx, short Dy, ushort Length, byte Hidden);

/// <summary>Packets that one thread handles together, with the offsets that matter to each.</summary>
internal sealed unsafe class Slab(Arena arena, int first, int end)
{
    public int First => first;

    public int End => end;

    public Buffer<Run> Runs { get; private set; } = new(arena);

    /// <summary>The runs before the search that is under way, which may keep some of them.</summary>
    public Buffer<Run> OldRuns { get; private set; } = new(arena);

    /// <summary>Where each packet's runs start, and the last one's end.</summary>
    public int[] RunStart { get; } = new int[end - first + 1];

    /// <summary>The range of positions that the runs reach, in whole packets.</summary>
    public int Low { get; set; }

    public int High { get; set; }

    /// <summary>The most offsets that one packet has.</summary>
    public int Widest { get; set; }

    /// <summary>The offsets of all its packets together.</summary>
    public long Offsets { get; set; }

    private Buffer<double> Sums { get; } = new(arena);

    /// <summary>
    /// The slab's own column sums, indexed by position. Adding slabs in order makes the total independent of the
    /// threads.
    /// </summary>
    public double* Columns => Sums.Data - Low;

    public void SetRunsAside() => (Runs, OldRuns) = (OldRuns, Runs);

    public double* Clear()
    {
        new Span<double>(Sums.Reserve(High - Low), High - Low).Clear();
        return Columns;
    }
}

/// <summary>The cells that are rows of a kernel, in packets, and the packets in slabs.</summary>
internal sealed unsafe class Rows
{
    private const int LeastPacketsInSlab = 128;
    private const int MostSlabs = 32;

    /// <param name="workspace">The grid.</param>
    /// <param name="marks">Above −∞ on the cells that are rows.</param>
    public Rows(Workspace workspace, double* marks)
    {
        Packets =
        [
            .. workspace.Reduce(
                (from, to) => Collect(marks, from, to),
                (all, more) =>
                {
                    all.AddRange(more);
                    return all;
                }
            ),
        ];

        // A slab's column sums overlap its neighbours' by a window, so thin slabs cost memory and time.
        Layout layout = workspace.Layout;
        int span = Packets.Length == 0 ? 0 : (Packets[^1].Index - Packets[0].Index) / layout.Strides.FirstOrDefault(1);
        int count = Math.Clamp(Math.Min(Packets.Length / LeastPacketsInSlab, span / 12), 1, MostSlabs);
        count = count > 1 ? count & -2 : 1;
        Slabs = new Slab[count];
        for (int k = 0; k < count; k++)
        {
            Slabs[k] = new Slab(
                workspace.Arena,
                (int)((long)Packets.Length * k / count),
                (int)((long)Packets.Length * (k + 1) / count)
            );
        }
    }

    public Packet[] Packets { get; }

    public Slab[] Slabs { get; }

    /// <summary>
    /// Sets <paramref name="total"/> to the slabs' column sums, on a range whose ends are multiples of 8.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumColumns(double* total, int from, int to)
    {
        new Span<double>(total + from, to - from).Clear();
        foreach (Slab slab in Slabs)
        {
            double* columns = slab.Columns;
            for (int i = Math.Max(from, slab.Low), end = Math.Min(to, slab.High); i < end; i += PortableLanes.Count)
            {
                (PortableLanes.Load(total + i) + PortableLanes.Load(columns + i)).Store(total + i);
            }
        }
    }

    private static List<Packet> Collect(double* marks, int from, int to)
    {
        var packets = new List<Packet>();
        for (int index = from; index < to; index += Lanes.Packet)
        {
            uint active = 0;
            for (int lane = 0; lane < Lanes.Packet; lane += PortableLanes.Count)
            {
                active |=
                    PortableLanes.Exceeds(
                        PortableLanes.Load(marks + index + lane),
                        PortableLanes.Of(double.NegativeInfinity)
                    ) << lane;
            }

            if (active != 0)
            {
                packets.Add(new Packet(index, active));
            }
        }

        return packets;
    }
}
