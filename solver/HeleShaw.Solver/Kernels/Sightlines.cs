using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>Tells which segments between cell centres touch an obstacle, for a whole packet at once.</summary>
internal sealed unsafe class Sightlines
{
    private const int Far = 1 << 29;
    private readonly Layout layout;
    private readonly byte* blocked;
    private readonly int* clearance;

    /// <param name="workspace">The grid.</param>
    /// <param name="capacity">0 on blocked cells.</param>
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
        int strideX = Math.Sign(dx) * layout.Plane;
        int strideY = Math.Sign(dy) * layout.Pitch;
        int strideZ = Math.Sign(dz);
        byte* at = blocked + packet;
        ulong touched = 0;
        while ((Bits(touched) & wanted) != wanted)
        {
            // Masks in place of branches, which would mispredict: −1 for each axis that is not crossed next.
            long laterX = ((ty - tx) | (tz - tx)) >> 63;
            long laterY = ((tx - ty) | (tz - ty)) >> 63;
            long laterZ = ((tx - tz) | (ty - tz)) >> 63;
            if (((tx - end) | (ty - end) | (tz - end)) >= 0)
            {
                break;
            }

            long x = strideX & ~laterX;
            long y = strideY & ~laterY;
            long z = strideZ & ~laterZ;
            tx += stepX & ~laterX;
            ty += stepY & ~laterY;
            tz += stepZ & ~laterZ;

            // Through an edge or a corner, the segment touches every cell round it.
            touched |=
                Read(at + x) | Read(at + y) | Read(at + z) | Read(at + x + y) | Read(at + x + z) | Read(at + y + z);
            at += x + y + z;
            touched |= Read(at);
        }

        return Bits(touched);
    }

    private static ulong Read(byte* cells) =>
        System.Buffers.Binary.BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(cells, Lanes.Packet));

    private static uint Bits(ulong bytes) => (uint)((bytes * 0x0102040810204080) >> 56);
}
