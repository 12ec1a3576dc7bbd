using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Porous;

/// <summary>
/// Solves massᵢ ρ + (absorptionᵢ − Δ)Φ = loadᵢ, with faces that conduct 1. Φ is a weight times ρ^(m+1), or times a
/// table. Newton's method in Φ settles the long waves, but cannot raise a cell from Φ = 0 where ρ(Φ) has infinite slope.
/// So each of its steps follows a sweep that solves every cell's own equation.
/// </summary>
internal sealed class ImplicitStep
{
    // A cell whose Φ responds less than this to its neighbours' is left to the sweeps.
    private const double LeastResponse = 1e-4;

    // Newton's method gains no more than this in a round while the front moves.
    private const double Reduction = 0.1;

    // A relative change of Φ that is taken on the tangent. That misses ρ by under 2e-10 of it, saves a power, and keeps
    // digits of Φ that ρ is too coarse to hold.
    private const double ShortStep = 2e-5;

    // Below these, a density and the logarithm of Φ/ρ move nothing, and would only lead to underflow.
    private const double LeastDensity = 1e-100;
    private const double LeastLogarithm = -200;
    private const int MostCellIterations = 100;

    private readonly Level level;
    private readonly Workers workers;
    private readonly double exponent;
    private readonly Face[] walls;
    private readonly Support support;

    // With a table: each node's piece of it, and dΦ/dρ.
    private readonly PotentialTable? table;
    private readonly int[] pieces;
    private readonly double[] slopes;

    // Above 0 on the cells that Newton's method corrects.
    private readonly double[] responsive;
    private readonly float[] openFaces;
    private readonly float[] sinks;

    public ImplicitStep(Medium medium, Terms terms, PotentialTable? table, double[] density, Workers workers)
    {
        this.workers = workers;
        this.table = table;
        exponent = (terms.Equations.Pressure as PowerLaw)?.Exponent ?? double.NaN;
        walls = terms.Walls.Faces;
        pieces = table is null ? [] : medium.Graph.Field<int>();
        slopes = table is null ? [] : medium.Graph.Field<double>();
        level = new Level(medium.Operator(0, workers), workers);
        level.Reset();
        Density = density;
        Potential = Graph.Field<double>();
        Guess = Graph.Field<double>();
        Load = Graph.Field<double>();
        Mass = Graph.Field<double>();
        Absorption = Graph.Field<double>();
        responsive = Graph.Field<double>();
        sinks = Graph.Field<float>();
        openFaces = terms.Walls.Conductances();
        Array.Fill(Mass, 1);
        var stencil = new Stencil(level.Whole);

        // Tissue that only its pressure moves, under a power, gains one cell in a sweep at most.
        support = new Support(Graph);
        bool reachesAll = table is not null || terms.Equations.HasTransport;
        for (int i = Graph.First; i < Graph.End; i += Lanes.Floats)
        {
            if (reachesAll || Lanes.Any(Lanes.Positive(density.At(i) + density.At(i + Lanes.Doubles))))
            {
                support.Add(i);
            }

            openFaces.Put(i, openFaces.At(i) + stencil.OpenFaces(i));
        }
    }

    /// <summary>ρ. A two-step formula may leave it slightly below 0, where Φ is 0.</summary>
    public double[] Density { get; }

    /// <summary>Φ.</summary>
    public double[] Potential { get; }

    /// <summary>The Φ that a sweep takes for each cell's neighbours.</summary>
    public double[] Guess { get; }

    public double[] Load { get; }

    public double[] Mass { get; }

    public double[] Absorption { get; }

    public double LogWeight { get; set; }

    /// <summary>They cover the tissue, and the cells that the next sweep can reach.</summary>
    public List<Run> Runs => support.Runs;

    public Laplacian Faces => level.Whole;

    private Graph Graph => level.Graph;

    /// <summary>Solves each cell's own equation. The first sweep of a step takes every power afresh.</summary>
    public void Sweep(bool isFirst) => workers.Each(Runs, table is null ? run => Sweep(run, isFirst) : SweepTable);

    /// <summary>Φ, for a density of at least 0.</summary>
    public double PotentialOf(double density) =>
        Math.Exp(LogWeight + (table is null ? (exponent + 1) * Math.Log(density) : Math.Log(table.At(density))));

    /// <summary>Adds each cell's residual to its density, after which the equations conserve mass to rounding.</summary>
    public void KeepResidual() => workers.Each(Graph.Runs, KeepResidual);

    /// <summary>Clears the linear solver of whatever a failed step left in it.</summary>
    public void Reset() => level.Reset();

    /// <summary>Sets up Newton's equations, and returns the largest residual beyond rounding.</summary>
    public double Linearize() => workers.Max(Runs, Linearize);

    /// <summary>Solves Newton's equations for the next <see cref="Guess"/>.</summary>
    /// <returns>Whether the front has reached a new cell.</returns>
    public bool Correct()
    {
        bool advanced = level.FreeAbove(responsive, 0, Runs);
        Array.ForEach(walls, face => sinks[face.Node] += OpenWalls.Conductance);
        level.SetSinks(sinks, Runs);
        level.Solve(Reduction);
        workers.Each(Runs, AddCorrection);
        return advanced;
    }

    [MethodImpl(Lanes.Hot)]
    private void AddCorrection(Run run)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Guess.Put(i, Vector256.MaxNative(Potential.At(i) + level.Solution.WideAt(i), Vector256<double>.Zero));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Sweep(Run run, bool isFirst)
    {
        var stencil = new Stencil(level.Whole);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> supply = Load.At(i) + stencil.SumAround(i, Guess);
            Vector256<double> isWet = Vector256.GreaterThan(supply, Vector256.Create(LeastDensity));
            Vector256<double> density = supply;
            Vector256<double> potential = Vector256<double>.Zero;
            if (isWet != Vector256<double>.Zero)
            {
                support.Add(i);
                (Vector256<double> root, potential) = Balance(i, supply, isWet, isFirst);
                density = Vector256.ConditionalSelect(isWet, root, density);
            }

            Density.Put(i, density);
            Potential.Put(i, potential & isWet);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SweepTable(Run run)
    {
        var stencil = new Stencil(level.Whole);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Density.Put(i, Load.At(i) + stencil.SumAround(i, Guess));
        }

        double weight = Math.Exp(LogWeight);
        for (int node = run.From; node < run.To; node++)
        {
            double supply = Math.Abs(Density[node]) > LeastDensity ? Density[node] : 0;
            double drain = weight * (openFaces[node] + Absorption[node]);
            (double density, double potential, double slope) =
                supply >= 0 && drain > 0
                    ? table!.Balance(Mass[node], drain, supply, ref pieces[node])
                    : (supply / Mass[node], 0, 0);
            (Density[node], Potential[node], slopes[node]) = (density, weight * potential, weight * slope);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void KeepResidual(Run run)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Density.Put(i, Density.At(i) + level.Source.WideAt(i));
        }
    }

    /// <summary>Solves mass · ρ + drain · Φ = supply in four cells. It is convex, which suits Newton's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<double> Density, Vector256<double> Potential) Balance(
        int i,
        Vector256<double> supply,
        Vector256<double> isWet,
        bool isFirst
    )
    {
        double power = exponent + 1;
        Vector256<double> mass = Mass.At(i);
        Vector256<double> drain = openFaces.WideAt(i) + Absorption.At(i);
        supply = Vector256.ConditionalSelect(isWet, supply, mass);
        Vector256<double> wasWet = Vector256.GreaterThan(Density.At(i), Vector256.Create(LeastDensity / 100));
        Vector256<double> rho = Vector256.ConditionalSelect(wasWet, Density.At(i), supply / mass);
        Vector256<double> ratio = Potential.At(i) / rho;
        bool isKnown = !isFirst && Vector256.AndNot(isWet, wasWet) == Vector256<double>.Zero;
        for (int iteration = 0; iteration < MostCellIterations; iteration++)
        {
            Vector256<double> slope = power * ratio;
            Vector256<double> step = (((mass + (drain * ratio)) * rho) - supply) / (mass + (drain * slope)) & isWet;
            Vector256<double> change = power * Vector256.Abs(step);
            if (isKnown && !Vector256.GreaterThanAny(change, ShortStep * rho))
            {
                return (rho - step, (ratio * rho) - (slope * step));
            }

            // A long step from below would overshoot to where the power overflows, and one from above would crawl.
            bool isLong = Vector256.GreaterThanAny(change, 0.5 * rho);
            rho = Vector256.MaxNative(rho - step, Vector256.Create(LeastDensity / 100));
            if (isLong)
            {
                Vector256<double> drained = (Vector256.Log(supply / drain) - Vector256.Create(LogWeight)) / power;
                rho = Vector256.MinNative(rho, Vector256.MinNative(supply / mass, Exp(drained)));
            }

            Vector256<double> logarithm = (exponent * Vector256.Log(rho)) + Vector256.Create(LogWeight);
            ratio = Exp(logarithm) & Vector256.GreaterThan(logarithm, Vector256.Create(LeastLogarithm));
            isKnown = true;
        }

        return (Vector256.Create(double.NaN), Vector256.Create(double.NaN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Exp(Vector256<double> x) =>
        Vector256.Exp(Vector256.ClampNative(x, Vector256.Create(-500.0), Vector256.Create(500.0)));

    [MethodImpl(Lanes.Hot)]
    private double Linearize(Run run)
    {
        double power = exponent + 1;
        Vector256<double> largest = Vector256<double>.Zero;
        Vector256<double> total = Vector256<double>.Zero;
        var stencil = new Stencil(level.Whole);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> potential = Potential.At(i);
            Vector256<double> held = Mass.At(i) * Density.At(i);
            Vector256<double> drained = (openFaces.WideAt(i) + Absorption.At(i)) * potential;
            Vector256<double> residual = Load.At(i) - held + (stencil.SumAround(i, Potential) - drained);
            largest = Vector256.MaxNative(largest, Vector256.Abs(residual) - (4e-15 * drained));
            total += residual;
            level.Source.PutNarrow(i, residual);

            // dΦ/dρ is slope/ρ for a power, which saves a division.
            Vector256<double> slope = table is null ? power * potential : slopes.At(i);
            held = table is null ? held : Mass.At(i);
            Vector256<double> isFree = Vector256.GreaterThan(slope, LeastResponse * Vector256.Abs(held));
            responsive.Put(i, slope & isFree);
            sinks.PutNarrow(i, (Absorption.At(i) + (held / slope)) & isFree);
        }

        // The processor's own maximum is much faster, but may lose a NaN.
        return double.IsFinite(Vector256.Sum(total)) ? Lanes.Largest(largest) : double.NaN;
    }
}
