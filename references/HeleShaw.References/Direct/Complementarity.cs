using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// Finds u ≥ 0 with Au ≥ f, and equality where u &gt; 0, by active sets. With g = e^(4λt), f = gρ₀ − 1 and u = gw/h²,
/// the excess f − Au is ρ − 1.
/// </summary>
internal sealed class Complementarity(Level level, Workers workers)
{
    // A few units in the last place of u, which no iteration can remove from the residual.
    private const double Rounding = 1e-15;

    // A coarse grid only has to put the front within a part of its cell.
    private const double CoarseTolerance = 0.05;

    // While the set changes, an accurate solve is wasted. One that has not settled after many rounds gets accurate
    // solves all the same, since with those the method is known to end.
    private const double LooseReduction = 0.2;
    private const double TightReduction = 1e-3;
    private const int LooseRounds = 40;
    private const int MostRounds = 400;

    private readonly Laplacian matrix = level.Whole;
    private readonly Graph graph = level.Graph;
    private readonly Complementarity? coarser = level.Coarser is null ? null : new(level.Coarser, workers);
    private readonly Overflow overflow = new(level);

    // Threads mark these, so that one of them alone need not search the whole grid.
    private readonly bool[] overfullTiles = new bool[level.Graph.End / Graph.Tile];

    /// <summary>f.</summary>
    public double[] Load { get; } = level.Graph.Field<double>();

    /// <summary>u.</summary>
    public double[] Potential { get; } = level.Graph.Field<double>();

    /// <summary>f − Au, after a solve.</summary>
    public double[] Excess { get; } = level.Graph.Field<double>();

    /// <summary>The linear solves on this grid so far.</summary>
    public int Rounds { get; private set; }

    /// <summary>Their multigrid cycles.</summary>
    public int Cycles { get; private set; }

    /// <summary>Solves with no guess, by starting from the solution on the coarser grid.</summary>
    /// <returns>The residual, as a density.</returns>
    public double Solve(double tolerance)
    {
        if (coarser is not null)
        {
            workers.Each(coarser.graph.Runs, run => level.Coarsening!.Restrict(run, Load, coarser.Load));
            coarser.Solve(CoarseTolerance);
            Interpolate(coarser.Potential);
        }
        else
        {
            Array.Clear(Potential);
        }

        level.Reset();
        return Improve(tolerance);
    }

    /// <summary>Solves from the guess in <see cref="Potential"/>.</summary>
    /// <returns>The residual, as a density.</returns>
    /// <exception cref="ArithmeticException">The tolerance was not reached.</exception>
    public double Improve(double tolerance)
    {
        Relax();
        Relax();
        level.FreeAbove(Potential, 0);
        double residual = double.NaN;
        int dropped = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            List<int> overfull = Check(tolerance, out residual);
            if (residual <= tolerance && round > 0)
            {
                return residual;
            }

            if (!double.IsFinite(residual))
            {
                break;
            }

            overflow.Spread(overfull, Excess, round, dropped > 0);
            bool settled = round > 0 && dropped + overfull.Count == 0;
            double needed = settled ? Math.Clamp(tolerance / residual, TightReduction, LooseReduction) : LooseReduction;
            Cycles += level.Solve(round < LooseRounds ? needed : TightReduction);
            Rounds++;
            dropped = Step();
        }

        throw new ArithmeticException(
            FormattableString.Invariant(
                $"The direct solution did not converge: its residual is {residual:G3}, and {tolerance:G3} is needed."
            )
        );
    }

    /// <summary>Sets f so that <see cref="Potential"/> is the solution, with this density.</summary>
    public void Adopt(double[] density)
    {
        Array.Clear(Load);
        workers.Each(graph.Runs, run => matrix.Residual(run, Load, Potential, Excess));
        for (int node = graph.First; node < graph.End; node++)
        {
            Load[node] = density[node] - matrix.Volume[node] - Excess[node];
        }

        level.FreeAbove(Potential, 0);
    }

    /// <summary>
    /// Copies each parent's value, and averages with the neighbours so that a slope comes out straight.
    /// </summary>
    private void Interpolate(double[] coarse)
    {
        Coarsening coarsening = level.Coarsening!;
        workers.Each(graph.Runs, run => Inherit(run, coarsening.Parent, coarse));
        workers.Each(graph.Runs, run => matrix.Residual(run, Load, Potential, Excess));
        workers.Each(graph.Runs, run => Straighten(run, coarsening.OpenFace));
    }

    [MethodImpl(Lanes.Hot)]
    private void Inherit(Run run, int[] parent, double[] coarse)
    {
        for (int i = run.From; i < run.To; i++)
        {
            Potential[i] = coarse[parent[i]];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Straighten(Run run, float openFace)
    {
        double weight = openFace > 0 ? 0.25 / openFace : 0;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> u = Potential.At(i);
            Vector256<double> inflow = Excess.At(i) - Load.At(i) + (matrix.Absorption * matrix.Volume.WideAt(i) * u);
            Vector256<double> value = u + (weight * inflow);
            Potential.Put(i, value & Vector256.GreaterThan(value, Vector256<double>.Zero));
        }
    }

    /// <summary>A projected Jacobi sweep, which settles what is local far more cheaply than a round does.</summary>
    private void Relax()
    {
        workers.Each(graph.Runs, run => matrix.Residual(run, Load, Potential, Excess));
        workers.Each(graph.Runs, Project);
    }

    [MethodImpl(Lanes.Hot)]
    private void Project(Run run)
    {
        const double Damping = 0.8;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            // Where there is no node this is 0/0, which is not above 0.
            Vector256<double> value = Potential.At(i) + (Damping * Excess.At(i) / matrix.Diagonal.WideAt(i));
            Potential.Put(i, value & Vector256.GreaterThan(value, Vector256<double>.Zero));
        }
    }

    /// <summary>Measures the residual, and lists the nodes that are held at 0 and hold more than they can.</summary>
    [MethodImpl(Lanes.Hot)]
    private List<int> Check(double tolerance, out double residual)
    {
        ReadOnlySpan<double> violations = workers.Map(graph.Runs, run => Violation(run, tolerance));
        var overfull = new List<int>();
        residual = 0;
        for (int k = 0; k < violations.Length; k++)
        {
            residual = Math.Max(residual, violations[k]);
            for (int tile = graph.Runs[k].From; violations[k] > 0 && tile < graph.Runs[k].To; tile += Graph.Tile)
            {
                for (int i = tile; overfullTiles[tile / Graph.Tile] && i < tile + Graph.Tile; i += Lanes.Doubles)
                {
                    foreach (int node in Lanes.Where(i, AreOverfull(i, tolerance)))
                    {
                        overfull.Add(node);
                    }
                }
            }
        }

        return overfull;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> AreOverfull(int i, double tolerance) =>
        Vector256.GreaterThan(Excess.At(i), 0.5 * tolerance * matrix.Volume.WideAt(i)) & ~level.AreFree(i);

    /// <summary>
    /// The most by which ρ is above 1 anywhere, or below 1 where u &gt; 0, beyond the rounding of u. The excess is left
    /// as the source of the next linear solve.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double Violation(Run run, double tolerance)
    {
        Array.Clear(overfullTiles, run.From / Graph.Tile, (run.To - run.From) / Graph.Tile);
        matrix.Residual(run, Load, Potential, Excess);
        Vector256<double> largest = Vector256<double>.Zero;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> u = Potential.At(i);
            Vector256<double> excess = Excess.At(i);
            Vector256<double> full = Vector256.GreaterThan(u, Vector256<double>.Zero);
            Vector256<double> size = Vector256.ConditionalSelect(full, Vector256.Abs(excess), excess);
            Vector256<double> volume = Vector256.MaxNative(matrix.Volume.WideAt(i), Vector256<double>.One);
            largest = Vector256.Max(largest, (size - (Rounding * matrix.Diagonal.WideAt(i) * u)) / volume);
            level.Source.PutNarrow(i, excess);
            if (Lanes.Any(AreOverfull(i, tolerance)))
            {
                overfullTiles[i / Graph.Tile] = true;
            }
        }

        return Lanes.Largest(largest);
    }

    /// <summary>Adds the linear solution to u, and holds at 0 the nodes that this takes below it.</summary>
    /// <returns>How many those are.</returns>
    [MethodImpl(Lanes.Hot)]
    private int Step()
    {
        ReadOnlySpan<double> depths = workers.Map(level.Live, AddSolution);
        int dropped = 0;
        for (int k = 0; k < depths.Length; k++)
        {
            for (int node = level.Live[k].From, end = level.Live[k].To; depths[k] < 0 && node < end; node++)
            {
                if (Potential[node] < 0)
                {
                    Potential[node] = 0;
                    level.SetFree(node, false);
                    dropped++;
                }
            }
        }

        return dropped;
    }

    /// <returns>The sum of the negative values.</returns>
    [MethodImpl(Lanes.Hot)]
    private double AddSolution(Run run)
    {
        Vector256<double> depth = Vector256<double>.Zero;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> value = Potential.At(i) + level.Solution.WideAt(i);
            Potential.Put(i, value);
            depth += Vector256.MinNative(value, Vector256<double>.Zero);
        }

        return Vector256.Sum(depth);
    }
}
