using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// The pressure p = e^(4λt) ∂w/∂t. A change of time adds a constant s = 1 − e^(−4λΔt) to f, so p = 4λh² ∂u/∂s.
/// </summary>
/// <remarks>
/// On a grid this derivative jumps whenever a cell fills, and is wrong by up to half a cell times its slope. Its mean
/// over the window in which the front crosses one cell is several times better.
/// </remarks>
internal sealed class PressureWindow(Level level, Complementarity problem)
{
    private const double CellsEachWay = 0.5;
    private const double WidestWindow = 0.25;

    // A difference over less than this has too few digits.
    private const double NarrowestWindow = 1e-6;

    // A steady front raises the pressure by half a cell's slope from one half of the window to the other. Far more
    // means that it runs through nearly full cells, or that the pressure jumps, as when two tumours meet.
    private const double MostRise = 1.5;
    private const int Attempts = 3;

    private readonly Graph graph = level.Graph;

    /// <summary>∂u/∂s in each cell, for the problem that has just been solved.</summary>
    /// <param name="density">Its density.</param>
    /// <param name="past">How far s can go back before it reaches the data.</param>
    public double[] Rate(double[] density, double past)
    {
        FreeFullCells(density);
        float[] instant = InstantRate(1e-3);
        (double typical, double steepest) = FrontSlopes(instant);
        double window = typical > 0 ? Math.Min(CellsEachWay / typical, Math.Min(past, WidestWindow)) : 0;
        double[] now = [.. graph.OnCells(problem.Potential)];
        var rate = new double[now.Length];
        for (int attempt = 0; attempt < Attempts && window >= NarrowestWindow; attempt++)
        {
            Shift(now, instant, -window).CopyTo(rate);
            double rise = Difference(rate, now, Shift(now, instant, window), window);
            if (rise <= MostRise * steepest)
            {
                return rate;
            }

            window *= Math.Max(0.125, 0.5 * steepest / rise);
        }

        FreeFullCells(density);
        return Array.ConvertAll(InstantRate(1e-7), value => (double)value);
    }

    /// <summary>
    /// Replaces the earlier values by the central difference, and returns the largest rise of the rate.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double Difference(double[] earlier, double[] now, ReadOnlySpan<double> later, double window)
    {
        double rise = 0;
        for (int cell = 0; cell < now.Length; cell++)
        {
            rise = Math.Max(rise, later[cell] - now[cell] - (now[cell] - earlier[cell]));
            earlier[cell] = (later[cell] - earlier[cell]) / (2 * window);
        }

        return rise / window;
    }

    [MethodImpl(Lanes.Hot)]
    private void FreeFullCells(double[] density)
    {
        // Data that are 1 up to their rounding are full.
        const double Full = 1 - 1e-12;
        for (int cell = 0; cell < density.Length; cell++)
        {
            if (level.IsFree(graph.First + cell) != density[cell] >= Full)
            {
                level.SetFree(graph.First + cell, density[cell] >= Full);
            }
        }
    }

    /// <summary>The derivative while no cell fills: Av = 1 on the full cells.</summary>
    private float[] InstantRate(double reduction)
    {
        Array.Fill(level.Source, 1);
        level.Solve(reduction, 200);
        return [.. graph.OnCells(level.Solution)];
    }

    /// <summary>
    /// The fall of the rate across the front's faces: a mean that leans to the fast parts, and the most.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private (double Typical, double Steepest) FrontSlopes(float[] rate)
    {
        double squares = 0;
        double cubes = 0;
        double steepest = 0;
        for (int cell = 0; cell < rate.Length; cell++)
        {
            double fall = rate[cell];
            if (fall <= 0)
            {
                continue;
            }

            foreach ((int other, _) in level.Whole.Around(graph.First + cell))
            {
                if (!level.IsFree(other))
                {
                    squares += fall * fall;
                    cubes += fall * fall * fall;
                    steepest = Math.Max(steepest, fall);
                }
            }
        }

        return (squares > 0 ? cubes / squares : 0, steepest);
    }

    [MethodImpl(Lanes.Hot)]
    private Span<double> Shift(double[] now, float[] instant, double shift)
    {
        Span<double> potential = graph.OnCells(problem.Potential);
        for (int cell = 0; cell < now.Length; cell++)
        {
            potential[cell] = Math.Max(0, now[cell] + (shift * instant[cell]));
        }

        problem.Improve(shift, Math.Min(1e-3 * Math.Abs(shift), 1e-6));
        return potential;
    }
}
