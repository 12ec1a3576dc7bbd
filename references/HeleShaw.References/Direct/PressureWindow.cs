using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// The pressure p = e^(at) ∂w/∂t. A change of time adds s = 1 − e^(−aΔt) times a drive to f, so p = ah²/μ ∂u/∂s. For
/// G = a − bp the drive is 1. Fields are on the nodes.
/// </summary>
/// <remarks>
/// On a grid this derivative jumps whenever a cell fills, and is wrong by up to half a cell times its slope. Its mean
/// over the window in which the front crosses about one cell is several times better.
/// </remarks>
/// <param name="level">The finest grid.</param>
/// <param name="problem">Just solved. Its solution is overwritten.</param>
/// <param name="spare">A field that may be overwritten.</param>
/// <param name="workers">The threads.</param>
internal sealed class PressureWindow(Level level, Complementarity problem, double[] spare, Workers workers)
{
    /// <summary>Well clear of the residual, so that rounding does not decide whether a cell is full.</summary>
    public const double Full = 1 - 1e-9;

    // The residual of each solve, as a share of its shift.
    private const double Accuracy = 1e-3;

    // Half a cell is right for a flat front. On the steps of a curved one, this halves the largest error.
    private const double CellsEachWay = 0.375;
    private const double WidestWindow = 0.25;

    // A difference over less than this has too few digits.
    private const double NarrowestWindow = 1e-6;

    // A cell that fills raises the pressure by about one cell's slope. Much more is a jump of the true pressure, as
    // when two tumours meet or a dilute patch fills.
    private const double MostRise = 1.5;

    private readonly Graph graph = level.Graph;
    private double shift;

    /// <summary>
    /// The nodes at or beside which the mean is no plain difference of two solutions under pressure; empty if no mean
    /// was taken.
    /// </summary>
    public bool[] Unsettled { get; private set; } = [];

    /// <summary>The most by which the mean misses its equation on the other nodes, as a share of the drive.</summary>
    public double Residual { get; private set; }

    /// <summary>∂u/∂s with the drive 1, for the problem that has just been solved.</summary>
    /// <param name="density">Its density.</param>
    /// <param name="widest">How far s can go each way.</param>
    public double[] Rate(double[] density, double widest)
    {
        level.FreeAbove(density, Full);
        return Mean(density, widest, InstantRate(1e-3), []) ?? InstantRate(1e-7);
    }

    /// <summary>The mean of ∂u/∂s, or null if there is no window to take it over.</summary>
    /// <param name="density">The density of the problem that has just been solved.</param>
    /// <param name="widest">How far s can go each way.</param>
    /// <param name="instant">The derivative while no cell fills.</param>
    /// <param name="drive">∂f/∂s; empty for 1.</param>
    public double[]? Mean(double[] density, double widest, double[] instant, double[] drive)
    {
        (double crossing, double steepest) = Front(instant, density);
        double window = Math.Min(CellsEachWay * crossing, Math.Min(widest, WidestWindow));
        if (window < NarrowestWindow)
        {
            return null;
        }

        double[] now = spare;
        workers.Copy(problem.Potential, now);
        Shift(now, instant, drive, -window);
        double[] rate = graph.Field<double>();
        workers.Copy(problem.Potential, rate);
        Shift(now, instant, drive, window);
        Residual = Accuracy + (1e-14 * graph.Largest(problem.Potential) / window);
        Unsettled = graph.Field<bool>();
        workers.Each(graph.Runs, run => Blend(run, now, instant, window, steepest, rate));
        return rate;
    }

    /// <summary>Replaces the earlier u in <paramref name="rate"/> by the mean.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Blend(Run run, double[] now, double[] instant, double window, double steepest, double[] rate)
    {
        double[] later = problem.Potential;
        for (int node = run.From; node < run.To; node++)
        {
            double earlier = rate[node];
            if (later[node] == 0 || !TouchesFullCell(node, instant))
            {
                rate[node] = 0;
                Unsettle(node, withNeighbours: later[node] + earlier > 0);
                continue;
            }

            double behind = (now[node] - earlier) / window;
            double ahead = (later[node] - now[node]) / window;

            // A mean across a jump is true on neither side, so there it gives way to the derivative at this instant.
            double jump = (ahead - behind) / (MostRise * steepest);
            double trust = jump > 1 ? 1 / (jump * jump * jump) : 1;
            rate[node] = instant[node] + (trust * ((0.5 * (behind + ahead)) - instant[node]));
            if (earlier == 0 || trust < 1)
            {
                Unsettle(node, withNeighbours: true);
            }
        }
    }

    // Two threads may mark one node, with the same value.
    [MethodImpl(Lanes.Hot)]
    private void Unsettle(int node, bool withNeighbours)
    {
        Unsettled[node] = true;
        if (!withNeighbours)
        {
            return;
        }

        foreach ((int other, _) in level.Whole.Around(node))
        {
            Unsettled[other] = true;
        }
    }

    /// <summary>Whether a cell is full or at a front. Any other has no pressure, however soon it fills.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TouchesFullCell(int node, double[] instant)
    {
        if (instant[node] > 0)
        {
            return true;
        }

        foreach ((int other, _) in level.Whole.Around(node))
        {
            if (instant[other] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The derivative while no cell fills: Av = 1 on the full cells.</summary>
    private double[] InstantRate(double reduction)
    {
        workers.Each(graph.Runs, run => level.Source.Over(run).Fill(1));
        level.Solve(reduction);
        double[] rate = graph.Field<double>();
        workers.Each(level.Live, run => Widen(run, rate));
        return rate;
    }

    [MethodImpl(Lanes.Hot)]
    private void Widen(Run run, double[] rate)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            rate.Put(i, level.Solution.WideAt(i));
        }
    }

    /// <summary>
    /// The change of s in which the front crosses a cell, as a mean that leans to its steep parts, or 0 if there is no
    /// front; and the rate's largest fall across it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private (double Crossing, double Steepest) Front(double[] rate, double[] density)
    {
        double room = 0;
        double inflow = 0;
        double steepest = 0;
        var stencil = new Stencil(level.Whole);
        for (int i = graph.First; i < graph.End; i += Lanes.Doubles)
        {
            Vector256<double> isOutside = Vector256.LessThanOrEqual(density.At(i), Vector256.Create(Full));
            Vector256<double> isFed = Vector256.GreaterThan(stencil.SumAround(i, rate), Vector256<double>.Zero);
            foreach (int node in Lanes.Where(i, isOutside & isFed))
            {
                foreach ((int other, _) in level.Whole.Around(node))
                {
                    double fall = Math.Max(0, rate[other]);
                    room += fall * fall * RoomAround(node, density);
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
        double least = density[node];
        foreach ((int other, _) in level.Whole.Around(node))
        {
            least = Math.Min(least, density[other]);
        }

        return 1 - least;
    }

    /// <summary>Solves for u at another s.</summary>
    private void Shift(double[] now, double[] instant, double[] drive, double next)
    {
        workers.Each(graph.Runs, run => Guess(run, now, instant, drive, next));
        shift = next;
        problem.Improve(Math.Min(Accuracy * Math.Abs(shift), 1e-6));
    }

    [MethodImpl(Lanes.Hot)]
    private void Guess(Run run, double[] now, double[] instant, double[] drive, double next)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> added = (next - shift) * (drive.Length > 0 ? drive.At(i) : level.Whole.Volume.WideAt(i));
            problem.Load.Put(i, problem.Load.At(i) + added);
            problem.Potential.Put(i, Vector256.Max(now.At(i) + (next * instant.At(i)), Vector256<double>.Zero));
        }
    }
}
