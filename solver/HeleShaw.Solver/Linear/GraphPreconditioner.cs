using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// Factorizes the graph that the plan itself draws between cells. It costs more than multigrid, but needs no
/// smoothness: it copes with ε ≪ h², where the graph is nearly a forest, and with mass that jumps walls.
/// </summary>
internal sealed unsafe class GraphPreconditioner(NewtonSystem system) : IPreconditioner
{
    private const int Classes = 32 * 8;

    // Rows with more entries than this have their light ones sampled.
    private const int NarrowRow = 10;
    private readonly Elimination graph = new(system.Dual.Workspace.Arena);
    private readonly int* nodeOf = system.Dual.Workspace.Field(-1);
    private readonly Buffer<int> cells = new(system.Dual.Workspace.Arena);
    private readonly Buffer<double> values = new(system.Dual.Workspace.Arena);
    private readonly Buffer<int> row = new(system.Dual.Workspace.Arena);
    private readonly Buffer<int> targets = new(system.Dual.Workspace.Arena);
    private int count;

    public void Prepare()
    {
        Number();
        graph.Reset(count);
        double softness = system.Softness * (1 + system.Dual.Level.Model.Growth);
        for (int node = 0; node < count; node++)
        {
            int cell = cells.Data[node];
            graph.Ground(node, (softness / system.Jacobi[cell]) + system.Uncoupled[cell]);
            if (system.Viscosity > 0)
            {
                AddViscosity(node, cell);
            }
        }

        Rows rows = system.Dual.Kernel.Rows;
        for (int slab = 0; slab < rows.Slabs.Length; slab++)
        {
            for (int packet = rows.Slabs[slab].First; packet < rows.Slabs[slab].End; packet++)
            {
                int entries = 0;
                float* masses;
                foreach (Strip strip in system.Plan.Entries(slab, packet, out masses))
                {
                    targets.Reserve(entries + strip.Length, entries);
                    for (int k = 0; k < strip.Length; k++)
                    {
                        targets.Data[entries++] = strip.Target + k;
                    }
                }

                for (uint lanes = rows.Packets[packet].Active; lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(lanes);
                    AddRow(targets.Data, masses + lane, entries, nodeOf + lane, system.Dual.Received + lane);
                }
            }
        }

        graph.Factorize();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(double* residual, double* result)
    {
        double* x = values.Reserve(count);
        int* cell = cells.Data;
        for (int node = 0; node < count; node++)
        {
            x[node] = residual[cell[node]];
        }

        graph.Solve(x);
        system.Region.Zero(result);
        double energy = 0;
        for (int node = 0; node < count; node++)
        {
            result[cell[node]] = x[node];
            energy += x[node] * residual[cell[node]];
        }

        return energy;
    }

    /// <summary>
    /// Orders the free cells as repeated red-black reduction would, which keeps chains exact and memory access regular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number()
    {
        for (int node = 0; node < count; node++)
        {
            nodeOf[cells.Data[node]] = -1;
        }

        Span<int> next = stackalloc int[Classes + 1];
        next.Clear();
        foreach (Segment segment in system.Region.Segments)
        {
            for (int i = segment.From; i < segment.To; i++)
            {
                next[ClassOf(segment, i) + 1] += system.Jacobi[i] > 0 ? 1 : 0;
            }
        }

        for (int k = 0; k < Classes; k++)
        {
            next[k + 1] += next[k];
        }

        cells.Reserve(count = next[Classes]);
        foreach (Segment segment in system.Region.Segments)
        {
            for (int i = segment.From; i < segment.To; i++)
            {
                if (system.Jacobi[i] > 0)
                {
                    cells.Data[nodeOf[i] = next[ClassOf(segment, i)]++] = i;
                }
            }
        }
    }

    private static int ClassOf(Segment segment, int index)
    {
        int z = index - segment.Line;
        int level = BitOperations.TrailingZeroCount(segment.X | segment.Y | z | (1 << 30));
        int parity = (((segment.X >> level) & 1) << 2) | (((segment.Y >> level) & 1) << 1) | ((z >> level) & 1);
        return (level * 8) + ((ReadOnlySpan<int>)[7, 0, 1, 4, 2, 5, 6, 3])[parity];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddViscosity(int node, int cell)
    {
        Layout layout = system.Dual.Workspace.Layout;
        int y = layout.Nx > 1 ? cell % layout.Plane / layout.Pitch : -1;
        foreach (int stride in layout.Strides)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                int other = cell + (side * stride);
                bool wraps = y >= 0 && stride == layout.Pitch && (uint)(y + side) >= (uint)layout.Ny;
                if (!wraps && system.Dual.Level.Capacity[other] > 0 && nodeOf[other] < 0)
                {
                    graph.Ground(node, system.Viscosity);
                }
                else if (!wraps && nodeOf[other] > node)
                {
                    graph.Join(node, nodeOf[other], system.Viscosity);
                }
            }
        }
    }

    /// <summary>
    /// A row couples all its cells in a clique. A star round its heaviest cell stands in for that, exactly so for two
    /// cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(int* targets, float* masses, int entries, int* nodes, double* received)
    {
        int hub = 0;
        int kept = 0;
        double total = 0;
        double top = 0;
        for (int k = 0; k < entries; k++)
        {
            double mass = masses[k * Lanes.Packet];
            total += mass;
            hub = mass > top ? k : hub;
            top = double.MaxNative(top, mass);
        }

        int* spokes = row.Reserve(entries + 1);
        double rest = total - top;
        double least = Math.Max(Math.Min(rest, top) * 1e-3, top * Math.Min(1e-3, system.Softness * 0.1));
        for (int k = 0; k < entries; k++)
        {
            spokes[kept] = k;
            kept += (masses[k * Lanes.Packet] > least) & (k != hub) ? 1 : 0;
        }

        double rowLight = kept > NarrowRow ? rest / NarrowRow : 0;
        double inverse = 1 / total;
        for (int k = 0, a = kept > 0 ? nodes[targets[hub]] : -1; k < kept; k++)
        {
            int b = nodes[targets[spokes[k]]];
            double mass = masses[spokes[k] * Lanes.Packet];
            double weight = mass * (1 - (mass * inverse));

            // An entry is light only if it is so for its column too: a row that spreads widely may be all that its
            // cells have.
            double light = double.MinNative(rowLight, received[targets[spokes[k]]] / NarrowRow);
            if (a < 0 != b < 0)
            {
                graph.Ground(Math.Max(a, b), weight);
            }
            else if (a >= 0 && (weight >= light || graph.NextRandom() * light < weight))
            {
                graph.Join(a, b, Math.Max(weight, light));
            }
        }
    }
}
