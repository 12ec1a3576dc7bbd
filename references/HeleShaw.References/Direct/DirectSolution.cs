using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>
/// The state of a <see cref="DirectProblem"/> at one time. Fields are in C order, and 0 on obstacles.
/// </summary>
public sealed class DirectSolution
{
    private const double Tolerance = 1e-11;

    // The front is decided by values e^(−at) times the largest, so a long time is taken in stages of at most this
    // much at. Stages add no error, because a full cell stays full.
    private const double LongestStage = 5;

    /// <summary>Solves for G = a − bp, of which the paper's law has a = 4λ and b = 4.</summary>
    /// <exception cref="LawException">With b = 0, the tumour overfills its room.</exception>
    internal DirectSolution(
        Medium medium,
        ImmutableArray<double> initial,
        Feedback law,
        double mobility,
        (double Start, double Length) time,
        Workers workers
    )
    {
        double resistance = medium.Spacing * medium.Spacing / mobility;
        Laplacian matrix = medium.Operator(law.Slope * resistance, workers);
        double[] density = medium.OnNodes(initial, workers);
        double exponent = law.Rate * time.Length;
        double widest = law is { Slope: 0, Rate: > 0 } ? SpaceLeft(matrix, density, law.Rate, time) / 2 : 1;

        var level = new Level(matrix, workers);
        var problem = new Complementarity(level, workers);
        double stages = Math.Max(1, Math.Ceiling(exponent / LongestStage));
        double growth = Math.Exp(exponent / stages);
        double[] before = medium.Graph.Field<double>();
        double sink = law.Slope * medium.Spacing * medium.Spacing / mobility;
        double Imbalance(int node, double inflow) =>
            Certificate.Constraint(problem.Potential[node], density[node])
            + (density[node] - (growth * before[node]) - inflow + (sink * problem.Potential[node]));

        // Once a stage changes nothing, all that the tumour can reach is full.
        for (long stage = 0; stage == 0 || (stage < stages && !density.AsSpan().SequenceEqual(before)); stage++)
        {
            (before, density) = (density, before);
            workers.Each(medium.Graph.Runs, run => Load(run, matrix, before, growth, problem));
            Residual = Math.Max(Residual, problem.Solve(Tolerance));
            workers.Each(medium.Graph.Runs, run => Unload(run, matrix, problem, before, growth, density));
            Certificate.Require(medium, workers, problem.Potential, Imbalance, Tolerance, "The direct solution");
        }

        double[] pressure = law.Rate > 0 ? PressureNow() : medium.Graph.Field<double>();
        Density = medium.OnCells(density, workers);
        Pressure = medium.OnCells(pressure, workers);
        Iterations = problem.Rounds;
        LinearIterations = problem.Cycles;

        double[] PressureNow()
        {
            var window = new PressureWindow(level, problem, spare: before, workers);
            double source = law.Rate * resistance;
            double[] p = window.Rate(density, Math.Min(growth - 1, widest));
            workers.Each(medium.Graph.Runs, run => Scale(run, p, source, double.PositiveInfinity));

            // μΔp + a − bp = 0, except at the front and at jumps in time, where p is a blend.
            bool[] unsettled = window.Unsettled;
            double Missed(int node, double inflow) =>
                unsettled.Length == 0 || unsettled[node] ? 0 : inflow + source - (sink * p[node]);
            Certificate.Require(
                medium,
                workers,
                p,
                Missed,
                window.Residual * source / 2,
                "The direct solution's pressure"
            );
            workers.Each(medium.Graph.Runs, run => Scale(run, p, 1, law.Halting));
            return p;
        }
    }

    /// <summary>The average density of each cell, from 0 to 1.</summary>
    public ImmutableArray<double> Density { get; }

    /// <summary>The pressure at each cell's centre, from 0 to λ.</summary>
    public ImmutableArray<double> Pressure { get; }

    /// <summary>
    /// The most by which a cell's density was above 1, or below 1 under pressure, beyond rounding: at most 1e-11. It
    /// says that the equations on this grid are solved, and nothing of the grid's own error.
    /// </summary>
    public double Residual { get; }

    /// <summary>The active sets that were tried on the finest grid.</summary>
    public int Iterations { get; }

    /// <summary>The multigrid cycles that those took.</summary>
    public int LinearIterations { get; }

    /// <param name="time">About when.</param>
    /// <param name="growth">What the growth still is, in words.</param>
    internal static LawException Overfilled(double time, string growth) =>
        new(
            Invariant($"The tumour overfills its room at about t = {time:G4}: all that it can reach is full, and its ")
                + $"growth is still {growth}. Take a shorter time, a larger domain, or a law that pressure stops."
        );

    /// <summary>The least share of a room that is still empty after free growth.</summary>
    private static double SpaceLeft(Laplacian matrix, double[] density, double rate, (double Start, double Length) time)
    {
        double fullest = new Rooms(matrix)
            .All.Select(room => room.Average(node => density[node]))
            .DefaultIfEmpty()
            .Max();
        double left = 1 - Math.Exp(Math.Log(fullest) + (rate * time.Length));
        return left > Rooms.LeastSpace
            ? left
            : throw Overfilled(time.Start - (Math.Log(fullest) / rate), Invariant($"{rate:G4} at any pressure"));
    }

    [MethodImpl(Lanes.Hot)]
    private static void Scale(Run run, double[] field, double factor, double most)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            field.Put(i, Vector256.Clamp(factor * field.At(i), Vector256<double>.Zero, Vector256.Create(most)));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Load(Run run, Laplacian matrix, double[] density, double growth, Complementarity problem)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            problem.Load.Put(i, (growth * density.At(i)) - matrix.Volume.WideAt(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Unload(
        Run run,
        Laplacian matrix,
        Complementarity problem,
        double[] before,
        double growth,
        double[] density
    )
    {
        var stencil = new Stencil(matrix);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            // 1 plus the excess would lose a density under 1e-16, which a long time makes large.
            Vector256<double> value = (growth * before.At(i)) + stencil.SumAround(i, problem.Potential);
            Vector256<double> isPressed = Vector256.GreaterThan(problem.Potential.At(i), Vector256<double>.Zero);
            Vector256<double> full = Vector256<double>.One;
            density.Put(i, Vector256.ConditionalSelect(isPressed, full, Vector256.Min(value, full)));
        }
    }
}
