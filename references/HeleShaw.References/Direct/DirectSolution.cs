using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// The state of a <see cref="DirectProblem"/> at one time. Fields are in C order, and 0 on obstacles.
/// </summary>
public sealed class DirectSolution
{
    private const double Tolerance = 1e-11;

    // The front is decided by values e^(−4λt) times the largest, so a long time is taken in stages of at most this
    // much 4λt. Stages add no error, because a full cell stays full.
    private const double LongestStage = 5;

    internal DirectSolution(DirectProblem problem, double time, Workers workers)
    {
        Laplacian matrix = Laplacian.OnCells([.. problem.Cells], problem.Spacing, problem.Obstacles.AsSpan());
        var level = new Level(matrix, workers);
        var complementarity = new Complementarity(level, workers);
        double[] density = [.. problem.Density];
        double exponent = 4 * problem.Lambda * time;
        double stages = Math.Max(1, Math.Ceiling(exponent / LongestStage));
        double growth = Math.Exp(exponent / stages);
        bool changed = true;

        // Once a stage changes nothing, all that the tumour can reach is full.
        for (long stage = 0; stage < stages && changed; stage++)
        {
            Load(matrix, density, growth, complementarity);
            Residual = Math.Max(Residual, complementarity.Solve(Tolerance));
            changed = Unload(matrix, complementarity, density, growth);
        }

        double[] pressure = new PressureWindow(level, complementarity).Rate(density, growth - 1);
        for (int cell = 0; cell < pressure.Length; cell++)
        {
            pressure[cell] = problem.Lambda * Math.Clamp(matrix.Absorption * pressure[cell], 0, 1);
        }

        Density = ImmutableCollectionsMarshal.AsImmutableArray(density);
        Pressure = ImmutableCollectionsMarshal.AsImmutableArray(pressure);
        Iterations = complementarity.Rounds;
        LinearIterations = complementarity.Cycles;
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

    [MethodImpl(Lanes.Hot)]
    private static void Load(Laplacian matrix, double[] density, double growth, Complementarity problem)
    {
        for (int cell = 0; cell < density.Length; cell++)
        {
            int node = matrix.Graph.First + cell;
            problem.Load[node] = (growth * density[cell]) - matrix.Volume[node];
        }
    }

    /// <returns>Whether any density changed.</returns>
    [MethodImpl(Lanes.Hot)]
    private static bool Unload(Laplacian matrix, Complementarity problem, double[] density, double growth)
    {
        bool changed = false;
        for (int cell = 0; cell < density.Length; cell++)
        {
            int node = matrix.Graph.First + cell;
            double value = 1;
            if (problem.Potential[node] == 0)
            {
                // 1 plus the excess would lose a density under 1e-16, which a long time makes large.
                value = growth * density[cell];
                foreach ((int other, _) in matrix.Around(node))
                {
                    value += problem.Potential[other];
                }
            }

            value = Math.Min(value, 1);
            changed |= value != density[cell];
            density[cell] = value;
        }

        return changed;
    }
}
