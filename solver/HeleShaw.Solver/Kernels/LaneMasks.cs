using System.Runtime.InteropServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>For each set of lanes, 8 numbers to add to a logarithm: −∞ in those lanes and 0 in the rest.</summary>
internal static unsafe class LaneMasks
{
    private static readonly double* Table = Create();

    public static double* Of(uint hidden) => Table + (hidden * Lanes.Packet);

    private static double* Create()
    {
        var table = (double*)NativeMemory.AlignedAlloc(256 * Lanes.Packet * sizeof(double), 64);
        for (int i = 0; i < 256 * Lanes.Packet; i++)
        {
            table[i] = (((i / Lanes.Packet) >> (i % Lanes.Packet)) & 1) == 0 ? 0 : double.NegativeInfinity;
        }

        return table;
    }
}
