using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;

namespace HeleShaw.References.Porous;

/// <summary>
/// Solves massᵢ ρ + (absorptionᵢ − Δ)Φ = loadᵢ, with Φ = weight · ρ^(m+1) and faces that conduct 1. Newton's method
/// in Φ settles the long waves, but cannot raise a cell from Φ = 0, where ρ(Φ) has infinite slope. So each of its steps
/// follows a sweep that solves every cell's own equation.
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

    // Φ on the cells that Newton's method corrects, and 0 on the others.
    private readonly double[] responsive;
    private readonly float[] openFaces;
    private readonly float[] sinks;

    public ImplicitStep(Medium medium, double exponent, double[] density, Workers workers)
    {
        this.workers = workers;
        this.exponent = exponent;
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
        openFaces = Graph.Field<float>();
        Array.Fill(Mass, 1);
        var stencil = new Stencil(level.Whole);
        for (int i = Graph.First; i < Graph.End; i += Lanes.Floats)
        {
            openFaces.Put(i, stencil.OpenFaces(i));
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

    private Graph Graph => level.Graph;

    /// <summary>Solves each cell's own equation. The first sweep of a step takes every power afresh.</summary>
    public void Sweep(bool isFirst) => workers.Each(Graph.Runs, run => Sweep(run, isFirst));

    /// <summary>Sets up Newton's equations, and returns the largest residual beyond rounding.</summary>
    public double Linearize() => workers.Max(Graph.Runs, Linearize);

    /// <summary>Solves Newton's equations for the next <see cref="Guess"/>.</summary>
    /// <returns>Whether the front has reached a new cell.</returns>
    public bool Correct()
    {
        bool advanced = level.FreeAbove(responsive, 0);
        level.SetSinks(sinks);
        level.Solve(Reduction);
        workers.Each(Graph.Runs, AddCorrection);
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
                (Vector256<double> root, potential) = Balance(i, supply, isWet, isFirst);
                density = Vector256.ConditionalSelect(isWet, root, density);
            }

            Density.Put(i, density);
            Potential.Put(i, potential & isWet);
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

            Vector256<double> slope = power * potential;
            Vector256<double> isFree = Vector256.GreaterThan(slope, LeastResponse * Vector256.Abs(held));
            responsive.Put(i, potential & isFree);
            sinks.PutNarrow(i, (Absorption.At(i) + (held / slope)) & isFree);
        }

        // The processor's own maximum is much faster, but may lose a NaN.
        return double.IsFinite(Vector256.Sum(total)) ? Lanes.Largest(largest) : double.NaN;
    }
}
