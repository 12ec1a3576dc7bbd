using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// The pressure p = e^(4λt) ∂w/∂t. A change of time adds a constant s = 1 − e^(−4λΔt) to f, so p = 4λh² ∂u/∂s.
/// </summary>
/// <remarks>
/// On a grid this derivative jumps whenever a cell fills, and is wrong by up to half a cell times its slope. Its mean
/// over the window in which the front crosses about one cell is several times better.
/// </remarks>
internal sealed class PressureWindow(Level level, Complementarity problem)
{
    // Half a cell is right for a flat front. On the steps of a curved one, this halves the largest error.
    private const double CellsEachWay = 0.375;
    private const double WidestWindow = 0.25;

    // A difference over less than this has too few digits.
    private const double NarrowestWindow = 1e-6;

    // A cell that fills raises the pressure by about one cell's slope. Much more is a jump of the true pressure, as
    // when two tumours meet or a dilute patch fills.
    private const double MostRise = 1.5;

    private readonly Graph graph = level.Graph;

    /// <summary>∂u/∂s in each cell, for the problem that has just been solved.</summary>
    /// <param name="density">Its density.</param>
    /// <param name="past">How far s can go back before it reaches the data.</param>
    public double[] Rate(double[] density, double past)
    {
        FreeFullCells(density);
        float[] instant = InstantRate(1e-3);
        (double crossing, double steepest) = Front(instant, density);
        double window = Math.Min(CellsEachWay * crossing, Math.Min(past, WidestWindow));
        if (window < NarrowestWindow)
        {
            return Array.ConvertAll(InstantRate(1e-7), value => (double)value);
        }

        double[] now = [.. graph.OnCells(problem.Potential)];
        double[] rate = [.. Shift(now, instant, -window)];
        Span<double> later = Shift(now, instant, window);
        for (int cell = 0; cell < now.Length; cell++)
        {
            if (later[cell] == 0 || !TouchesFullCell(cell, instant))
            {
                rate[cell] = 0;
                continue;
            }

            double behind = (now[cell] - rate[cell]) / window;
            double ahead = (later[cell] - now[cell]) / window;

            // A mean across a jump is true on neither side, so there it gives way to the derivative at this instant.
            double jump = (ahead - behind) / (MostRise * steepest);
            double trust = jump > 1 ? 1 / (jump * jump * jump) : 1;
            rate[cell] = instant[cell] + (trust * ((0.5 * (behind + ahead)) - instant[cell]));
        }

        return rate;
    }

    /// <summary>Whether a cell is full or at a front. Any other has no pressure, however soon it fills.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TouchesFullCell(int cell, float[] instant)
    {
        if (instant[cell] > 0)
        {
            return true;
        }

        foreach ((int other, _) in level.Whole.Around(graph.First + cell))
        {
            if (instant[other - graph.First] > 0)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Lanes.Hot)]
    private void FreeFullCells(double[] density)
    {
        // Well clear of the residual, so that rounding does not decide whether a cell that has just filled is full.
        const double Full = 1 - 1e-9;
        for (int cell = 0; cell < density.Length; cell++)
        {
            bool isFull = density[cell] >= Full;
            if (level.IsFree(graph.First + cell) != isFull)
            {
                level.SetFree(graph.First + cell, isFull);
            }
        }
    }

    /// <summary>The derivative while no cell fills: Av = 1 on the full cells.</summary>
    private float[] InstantRate(double reduction)
    {
        Array.Fill(level.Source, 1);
        level.Solve(reduction);
        return [.. graph.OnCells(level.Solution)];
    }

    /// <summary>
    /// The change of s in which the front crosses a cell, as a mean that leans to its steep parts, or 0 if there is no
    /// front; and the rate's largest fall across it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private (double Crossing, double Steepest) Front(float[] rate, double[] density)
    {
        double room = 0;
        double inflow = 0;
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
                    room += fall * fall * RoomAround(other, density);
                    inflow += fall * fall * fall;
                    steepest = Math.Max(steepest, fall);
                }
            }
        }

        return (inflow > 0 ? room / inflow : 0, steepest);
    }

    /// <summary>What a cell at the front had to take up when the front entered it, judged by its neighbours.</summary>
    private double RoomAround(int node, double[] density)
    {
        double least = density[node - graph.First];
        foreach ((int other, _) in level.Whole.Around(node))
        {
            least = Math.Min(least, density[other - graph.First]);
        }

        return 1 - least;
    }

    /// <summary>u at another s.</summary>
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
