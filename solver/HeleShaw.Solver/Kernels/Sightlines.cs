using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>Tells which segments between cell centres touch an obstacle, for a whole packet at once.</summary>
internal sealed unsafe class Sightlines
{
    private const int Far = 1 << 29;
    private readonly Layout layout;
    private readonly byte* blocked;
    private readonly int* clearance;
    private readonly ConcurrentDictionary<long, int[]> paths = [];

    /// <param name="workspace">The grid.</param>
    /// <param name="capacity">0 on blocked cells.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sightlines(Workspace workspace, double* capacity)
    {
        layout = workspace.Layout;
        blocked = workspace.Field<byte>();
        clearance = workspace.Field(Far);
        for (int line = 0; line < layout.Length; line += layout.Pitch)
        {
            for (int i = line; i < line + layout.Nz; i++)
            {
                (blocked[i], clearance[i]) = capacity[i] > 0 ? ((byte)0, Far) : ((byte)1, 0);
            }
        }

        // Two chamfer passes give the taxicab distance. Wrapping round the ends of lines can only shorten it, which is
        // safe.
        for (int i = 0; i < layout.Length; i++)
        {
            foreach (int stride in layout.Strides)
            {
                clearance[i] = Math.Min(clearance[i], clearance[i - stride] + 1);
            }
        }

        for (int i = layout.Length - 1; i >= 0; i--)
        {
            foreach (int stride in layout.Strides)
            {
                clearance[i] = Math.Min(clearance[i], clearance[i + stride] + 1);
            }
        }
    }

    /// <summary>An offset with |dx| + |dy| + |dz| below this is in sight of each of the packet's given lanes.</summary>
    public int Clearance(int packet, uint lanes)
    {
        int least = Far;
        for (int lane = 0; lane < Lanes.Packet; lane++)
        {
            least = ((lanes >> lane) & 1) == 0 ? least : Math.Min(least, clearance[packet + lane]);
        }

        return least;
    }

    /// <summary>
    /// One bit for each lane whose segment touches an obstacle. It stops early once all of <paramref name="wanted"/>
    /// do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Hidden(int packet, int dx, int dy, int dz, uint wanted)
    {
        long key = ((((long)dx * 2 * layout.Ny) + dy) * 2 * layout.Pitch) + dz;
        if (!paths.TryGetValue(key, out int[]? path))
        {
            path = paths[key] = Path(dx, dy, dz);
        }

        ulong touched = 0;
        for (int k = 0; k < path.Length && (Bits(touched) & wanted) != wanted; k += 4)
        {
            byte* at = blocked + packet;
            touched |= Read(at + path[k]) | Read(at + path[k + 1]) | Read(at + path[k + 2]) | Read(at + path[k + 3]);
        }

        return Bits(touched);
    }

    /// <summary>The cells that a segment touches, from its start, which fills the list up to a multiple of 4.</summary>
    private int[] Path(int dx, int dy, int dz)
    {
        // The segment meets its k-th face along an axis at time (2k + 1) / (2|d|), here scaled to an integer so that
        // ties are exact.
        long ax = Math.Max(1, Math.Abs(dx));
        long ay = Math.Max(1, Math.Abs(dy));
        long az = Math.Max(1, Math.Abs(dz));
        long end = 2 * ax * ay * az;
        long tx = dx == 0 ? end : ay * az;
        long ty = dy == 0 ? end : ax * az;
        long tz = dz == 0 ? end : ax * ay;
        long stepX = 2 * tx;
        long stepY = 2 * ty;
        long stepZ = 2 * tz;
        List<int> path = [];
        for (int at = 0; Math.Min(tx, Math.Min(ty, tz)) is var now && now < end; )
        {
            int x = tx == now ? Math.Sign(dx) * layout.Plane : 0;
            int y = ty == now ? Math.Sign(dy) * layout.Pitch : 0;
            int z = tz == now ? Math.Sign(dz) : 0;
            (tx, ty, tz) = (tx + (x == 0 ? 0 : stepX), ty + (y == 0 ? 0 : stepY), tz + (z == 0 ? 0 : stepZ));

            // Through an edge or a corner, the segment touches every cell round it.
            foreach (int step in (ReadOnlySpan<int>)[x, y, z, x + y, x + z, y + z, x + y + z])
            {
                if (step != 0 && !CollectionsMarshal.AsSpan(path)[Math.Max(0, path.Count - 7)..].Contains(at + step))
                {
                    path.Add(at + step);
                }
            }

            at += x + y + z;
        }

        return [.. path, .. new int[-path.Count & 3]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(byte* cells) =>
        System.Buffers.Binary.BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(cells, Lanes.Packet));

    private static uint Bits(ulong bytes) => (uint)((bytes * 0x0102040810204080) >> 56);
}
