using HeleShaw.Solver.Engines;
using HeleShaw.Solver.Linear;

namespace HeleShaw.Solver.Partitions;

/// <summary>Projected Newton's method on one cloud with one ε.</summary>
internal sealed class CloudNewton(CloudDual dual, Elimination graph, double tolerance)
{
    private const int MostSweeps = 2;
    private const double Backtrack = 0.4;
    private const double ShortestStep = 0.01;

    // What the lists may leave out while the residual dwarfs it.
    private const double RoughDelta = 1e-3;

    private readonly CloudSystem system = new(dual, graph);
    private readonly double finalDelta = Math.Clamp(tolerance / 100, 1e-17, RoughDelta);
    private double delta = RoughDelta;
    private double radius = 8;
    private double leastResidual = double.PositiveInfinity;

    /// <summary>Iterates until the residual meets the tolerance with lists of full depth, or no hope is left.</summary>
    public void Run(int limit, List<IterationRecord> history)
    {
        dual.Evaluate(delta);
        (double Residual, int Iteration) progress = (double.PositiveInfinity, 0);
        for (int iteration = 0, linear = 0; ; iteration++)
        {
            // Once a marginal is off by more than a factor e, scaling it beats linearizing it.
            for (int k = 0; k < MostSweeps && dual.Imbalance > Math.E; k++)
            {
                Sweep();
            }

            if (delta > finalDelta && (dual.Residual < Math.Max(tolerance, RoughDelta) || iteration == limit))
            {
                delta = finalDelta;
                dual.Evaluate(delta);
            }

            double residual = dual.Residual;
            history.Add(new IterationRecord(dual.Cloud.Count, dual.Epsilon, iteration, residual, linear));

            // A loose tolerance may be met at once while the long waves, which weigh little in each cell, are wrong.
            bool converged = residual <= tolerance && (iteration > 0 || residual < 1e-5);
            progress = residual < progress.Residual / 2 ? (residual, iteration) : progress;
            bool atRounding = residual < Job.RoundingResidual && iteration > progress.Iteration + 20;
            if (converged || atRounding || iteration == limit || double.IsNaN(residual))
            {
                return;
            }

            system.Assemble(radius);
            (double[] direction, linear) = system.Solve(
                Math.Min(0.1, Math.Max(Math.Max(0.3 * residual, 1e-4), 0.1 * tolerance / residual))
            );
            Advance(direction);
        }
    }

    private void Sweep()
    {
        dual.Sweep();
        dual.Evaluate(delta);
    }

    /// <summary>Backtracks until the objective rises, and bounds the next direction by how far it had to.</summary>
    private void Advance(double[] direction)
    {
        int[] cells = system.Cells;
        double[] start = Array.ConvertAll(cells, cell => dual.Phi[cell]);
        double[] gradient = Array.ConvertAll(cells, cell => dual.Limit[cell] - dual.Received[cell]);
        double before = dual.Objective;
        leastResidual = Math.Min(leastResidual, dual.Residual);
        double noise = -before * (1e-12 + (delta * dual.Epsilon));
        double largest = direction.Max(Math.Abs);
        for (double length = 1; length >= ShortestStep; length *= Backtrack)
        {
            for (int k = 0; k < cells.Length; k++)
            {
                // No further down than e^(−φ) can be trusted.
                double move = Math.Max(length * dual.Epsilon * direction[k], -Math.Max(1, dual.Epsilon));
                dual.Phi[cells[k]] = Math.Min(0, start[k] + move);
            }

            dual.Evaluate(delta);
            double slope = 0;
            double endSlope = 0;
            for (int k = 0; k < cells.Length; k++)
            {
                double move = dual.Phi[cells[k]] - start[k];
                slope += move * gradient[k];
                endSlope += move * (dual.Limit[cells[k]] - dual.Received[cells[k]]);
            }

            // Near the solution the objective changes by less than its rounding; the trapezoid rule on its slope does
            // not. Cells that are far smaller than the rest show only in the residual.
            double gain = dual.Objective - before;
            bool unclear = Math.Abs(slope) < noise && Math.Abs(gain) < noise;
            gain = unclear ? (slope + endSlope) / 2 : gain;
            if (gain > 1e-4 * Math.Abs(slope) || (unclear && dual.Residual < leastResidual / 2))
            {
                radius = length == 1 ? 4 * radius : Math.Max(1, Math.Min(radius, length * largest));
                return;
            }
        }

        radius = 1;
        for (int k = 0; k < cells.Length; k++)
        {
            dual.Phi[cells[k]] = start[k];
        }

        dual.Evaluate(delta);
        Sweep();
    }
}
