using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>Measures how much of a plan passes through obstacles.</summary>
internal static unsafe class Crossings
{
    /// <summary>
    /// The sum of the entries whose segment touches an obstacle, for a kernel that has just been applied.
    /// </summary>
    public static double Mass(Workspace workspace, Kernel kernel, Sightlines walls)
    {
        var parts = new double[kernel.Rows.Slabs.Length];
        workspace.Team.For(parts.Length, (slab, _) => parts[slab] = InSlab(kernel, walls, kernel.Rows.Slabs[slab]));
        return parts.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double InSlab(Kernel kernel, Sightlines walls, Slab slab)
    {
        double mass = 0;
        for (int p = slab.First; p < slab.End; p++)
        {
            Packet packet = kernel.Rows.Packets[p];
            int clearance = walls.Clearance(packet.Index, packet.Active);
            double* rowBits = kernel.RowBits + (p * Lanes.Packet);
            double* sent = kernel.Sent + (p * Lanes.Packet);
            for (int r = slab.RunStart[p - slab.First]; r < slab.RunStart[p - slab.First + 1]; r++)
            {
                Run run = slab.Runs.Data[r];
                for (int dz = run.Dz; dz < run.Dz + run.Length; dz++)
                {
                    double* target = kernel.Potential.Bits + run.Target + (dz - run.Dz);
                    double cost = kernel.Costs.Line(run.Dx, run.Dy)[dz].Bits;
                    uint large = 0;
                    for (
                        int lane = 0;
                        lane < Lanes.Packet && Math.Abs(run.Dx) + Math.Abs(run.Dy) + Math.Abs(dz) >= clearance;
                        lane += PortableLanes.Count
                    )
                    {
                        // Entries under 2⁻¹⁶ of their row are not worth a ray.
                        large |=
                            PortableLanes.Exceeds(
                                PortableLanes.Load(target + lane) - PortableLanes.Load(rowBits + lane),
                                PortableLanes.Of(cost - 16)
                            ) << lane;
                    }

                    for (
                        uint lanes = large == 0 ? 0 : large & walls.Hidden(packet.Index, run.Dx, run.Dy, dz, large);
                        lanes != 0;
                        lanes &= lanes - 1
                    )
                    {
                        int lane = BitOperations.TrailingZeroCount(lanes);
                        mass += sent[lane] * Math.Exp((target[lane] - cost - rowBits[lane]) * Cost.Ln2);
                    }
                }
            }
        }

        return mass;
    }
}
