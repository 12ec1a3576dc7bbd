using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;

namespace HeleShaw.Solver.Duals;

/// <summary>Carries the problem to a grid twice as coarse, and its solution back.</summary>
internal static unsafe class Coarsening
{
    // In units of ε.
    private const double FaintPressure = 0.01;

    /// <summary>Joins cells. Where a count is odd or an obstacle cuts in, the coarse cell is partly open.</summary>
    public static Level Halve(Level fine)
    {
        Layout from = fine.Layout;
        Layout to = from.Halved();
        var workspace = new Workspace(to, fine.Workspace.Team, fine.Workspace.Instructions);
        try
        {
            var coarse = new Level(workspace, fine.Model, 2 * fine.Spacing, fine.SolidWalls)
            {
                Finest = fine.Finest ?? fine,
            };
            workspace.ForLines(to, (x, y) => JoinLine(fine, coarse, x, y));
            return coarse;
        }
        catch
        {
            workspace.Dispose();
            throw;
        }
    }

    /// <summary>Starts <paramref name="fine"/> from a coarse solution that has just been evaluated.</summary>
    public static void Refine(Dual solved, Level fine)
    {
        // φ has a kink at the front. Continued past it, interpolated and clamped again, it puts the front within a fine
        // cell.
        Level coarse = solved.Level;
        Workspace workspace = solved.Workspace;
        double* phi = coarse.Phi;
        double* capacity = coarse.Capacity;
        if (solved.Soft is not null)
        {
            // Under a pressure law the front is where φ stops mattering to the plan, not where it is 0.
            workspace.ForCells((from, to) => Flatten(phi, from, to, -FaintPressure * solved.Epsilon));
        }

        double* smooth = workspace.Field<double>();
        workspace.Copy(phi, smooth);
        double cap = (4 * solved.Epsilon) + (3 * coarse.Steepest());
        byte* near = workspace.Field<byte>();
        byte* nearer = workspace.Field<byte>();
        workspace.ForCells((from, to) => Spread(coarse.Layout, from, to, phi, nearer));
        workspace.ForCells((from, to) => Spread(coarse.Layout, from, to, nearer, near));
        solved.Continue(i => near[i] != 0 && phi[i] == 0 && capacity[i] > 0, cap, smooth);
        workspace.ForCells(
            (from, to) =>
            {
                for (int i = from; i < to; i++)
                {
                    smooth[i] = near[i] == 0 ? cap : smooth[i];
                }
            }
        );
        workspace.ForLines(coarse.Layout, (x, y) => SplitLine(coarse, smooth, fine, x, y));
        if (fine.SolidWalls)
        {
            FillBesideWalls(fine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinLine(Level fine, Level coarse, int x, int y)
    {
        Layout from = fine.Layout;
        Layout to = coarse.Layout;
        double share = 1.0 / (1 << from.Strides.Length);
        int lastX = Math.Min((2 * x) + 1, from.Nx - 1);
        int lastY = Math.Min((2 * y) + 1, from.Ny - 1);
        for (int z = 0; z < to.Nz; z++)
        {
            double mass = 0;
            double room = 0;
            bool walled = false;
            for (int fx = 2 * x; fx <= lastX; fx++)
            {
                for (int fy = 2 * y; fy <= lastY; fy++)
                {
                    int i = from.Index(fx, fy, 2 * z);
                    mass += fine.Density[i] + fine.Density[i + 1];
                    room += fine.Capacity[i] + fine.Capacity[i + 1];
                    walled |= fine.Capacity[i] == 0 || (fine.Capacity[i + 1] == 0 && (2 * z) + 1 < from.Nz);
                }
            }

            // A solid wall must stay closed, however thin, so it takes the whole coarse cell.
            double weight = fine.SolidWalls && walled ? 0 : share;
            coarse.Density[to.Index(x, y, z)] = mass * weight;
            coarse.Capacity[to.Index(x, y, z)] = room * weight;
        }
    }

    private static void Flatten(double* phi, int from, int to, double above)
    {
        for (int i = from; i < to; i++)
        {
            phi[i] = phi[i] > above ? 0 : phi[i];
        }
    }

    /// <summary>Marks the cells that are not 0, and their neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<T>(Layout layout, int from, int to, T* values, byte* marks)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        foreach (int stride in layout.Strides)
        {
            for (int i = from; i < to; i++)
            {
                marks[i] |=
                    T.IsZero(values[i - stride]) & T.IsZero(values[i]) & T.IsZero(values[i + stride])
                        ? (byte)0
                        : (byte)1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitLine(Level coarse, double* smooth, Level fine, int x, int y)
    {
        Layout from = coarse.Layout;
        Layout to = fine.Layout;
        for (int z = 0; z < from.Nz; z++)
        {
            int i = from.Index(x, y, z);
            double alongX = from.Nx > 1 ? Rise(i, from.Plane, true, true) : 0;
            double alongY = from.Ny > 1 ? Rise(i, from.Pitch, y > 0, y + 1 < from.Ny) : 0;
            double alongZ = Rise(i, 1, true, true);
            for (int fx = 2 * x; fx <= Math.Min((2 * x) + 1, to.Nx - 1); fx++)
            {
                for (int fy = 2 * y; fy <= Math.Min((2 * y) + 1, to.Ny - 1); fy++)
                {
                    // A coarse cell that is closed has no value: NaN marks its open parts, to be filled from their own
                    // side.
                    double value =
                        coarse.Capacity[i] > 0
                            ? smooth[i] + (fx > 2 * x ? alongX : -alongX) + (fy > 2 * y ? alongY : -alongY)
                            : double.NaN;
                    int j = to.Index(fx, fy, 2 * z);
                    fine.Phi[j] = fine.Capacity[j] > 0 ? Math.Min(0, value - alongZ) : 0;
                    fine.Phi[j + 1] = fine.Capacity[j + 1] > 0 ? Math.Min(0, value + alongZ) : 0;
                }
            }
        }

        // Over a quarter of a coarse cell, by central differences, mirrored at walls.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Rise(int i, int stride, bool hasBefore, bool hasAfter)
        {
            int after = hasAfter && coarse.Capacity[i + stride] > 0 ? i + stride : i;
            int before = hasBefore && coarse.Capacity[i - stride] > 0 ? i - stride : i;
            return (smooth[after] - smooth[before]) / 8;
        }
    }

    private static void FillBesideWalls(Level level)
    {
        Layout layout = level.Layout;
        double* phi = level.Phi;
        List<int> missing = [];
        for (int i = 0; i < layout.Length; i++)
        {
            if (double.IsNaN(phi[i]))
            {
                missing.Add(i);
            }
        }

        for (int before = 0; missing.Count != before; )
        {
            before = missing.Count;
            (int Cell, double Value)[] filled = [.. missing.Select(i => (i, NeighbourMean(level, i)))];
            Array.ForEach(filled, entry => phi[entry.Cell] = entry.Value);
            missing.RemoveAll(i => !double.IsNaN(phi[i]));
        }

        missing.ForEach(i => phi[i] = 0);
    }

    private static double NeighbourMean(Level level, int cell)
    {
        (int x, int y, int z) = level.Layout.Position(cell);
        double sum = 0;
        double count = 0;
        ReadOnlySpan<(int, int, int)> faces = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)];
        foreach ((int dx, int dy, int dz) in faces)
        {
            int i = level.Layout.Index(x + dx, y + dy, z + dz);
            if (level.Layout.Contains(x + dx, y + dy, z + dz) && level.Capacity[i] > 0 && !double.IsNaN(level.Phi[i]))
            {
                sum = sum + level.Phi[i];
                count = count + 1;
            }
        }

        return sum / count;
    }
}
