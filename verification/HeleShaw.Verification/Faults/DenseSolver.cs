using HeleShaw.Verification.Properties.Dense;
using MathNet.Numerics.LinearAlgebra;

namespace HeleShaw.Verification.Faults;

/// <summary>
/// A small solver on dense matrices, which hosts the faults that lie inside an iteration. With its defaults it is
/// sound. It returns whatever it has reached, converged or not: judging that is the checks' job.
/// </summary>
internal sealed record DenseSolver : IStepSolver
{
    private const int MostNewtonSteps = 60;
    private const int MostHalvings = 30;

    public SolverInfo Info { get; init; } = new("dense", SolverScheme.Entropic, [1, 2, 3], MaxCells: 24);

    /// <summary>The cost of a distance, given ε.</summary>
    public Func<double, double, double> Cost { get; init; } = (distance, _) => DenseCost.Of(distance);

    /// <summary>The marginal that becomes the new density.</summary>
    public Func<DensePlan, double[]> Marginal { get; init; } = plan => plan.Second;

    public double Tolerance { get; init; } = 1e-8;

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        var grid = problem.Domain.Grid;
        var parameters = problem.Parameters;
        double[][] cost = DenseCost.Matrix(problem.Domain, distance => Cost(distance, parameters.Epsilon));
        double shift = DenseCost.Shift(grid, parameters);
        double ceiling = -Math.Log(parameters.Kappa);
        double[] v = [.. problem.Density.Select(_ => ceiling)];
        for (double epsilon = Math.Max(0.1, parameters.Epsilon); ; epsilon = Math.Max(epsilon / 4, parameters.Epsilon))
        {
            cancellationToken.ThrowIfCancellationRequested();
            DensePlan PlanOf(double[] potential) =>
                new(cost, shift, grid.CellVolume, epsilon, problem.Density, potential);
            bool last = epsilon == parameters.Epsilon;
            v = Minimize(v, PlanOf, epsilon, ceiling, last ? Tolerance : 1e-3);
            if (last)
            {
                return new(
                    [.. Marginal(PlanOf(v)).Select(arrived => Math.Min(1, arrived / parameters.Kappa))],
                    [
                        .. v.Select(value =>
                            value < ceiling ? (Math.Exp(-value) - parameters.Kappa) / (2 * parameters.Tau) : 0
                        ),
                    ]
                );
            }
        }
    }

    /// <summary>Projected Newton steps, each after one sweep, on (1 + ε) Σ γ¹ + Σ e⁻ᵛ over v ≤ v*.</summary>
    private static double[] Minimize(
        double[] v,
        Func<double[], DensePlan> planOf,
        double epsilon,
        double ceiling,
        double tolerance
    )
    {
        double Objective(DensePlan plan, double[] at) =>
            ((1 + epsilon) * plan.First.Sum()) + at.Sum(value => Math.Exp(-value));
        var plan = planOf(v);
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            v =
            [
                .. v.Zip(plan.Second, (value, arrived) =>
                    Math.Min(ceiling, (value - (epsilon * Math.Log(arrived))) / (1 + epsilon))
                ),
            ];
            plan = planOf(v);
            double[] descent = [.. v.Zip(plan.Second, (value, arrived) => Math.Exp(-value) - arrived)];
            int[] free = [.. Enumerable.Range(0, v.Length).Where(cell => v[cell] < ceiling || descent[cell] < 0)];
            if (free.All(cell => Math.Abs(descent[cell]) <= tolerance))
            {
                break;
            }

            var direction = Hessian(plan, v, free, epsilon)
                .Solve(Vector<double>.Build.Dense(free.Length, k => descent[free[k]]));

            // Near the minimum, the objective's fall is below its rounding.
            double enough = Objective(plan, v) * (1 + 1e-14);
            for (int halvings = 0; halvings < MostHalvings; halvings++)
            {
                double[] trial = [.. v];
                for (int k = 0; k < free.Length; k++)
                {
                    trial[free[k]] = Math.Min(ceiling, v[free[k]] + Math.ScaleB(direction[k], -halvings));
                }

                var trialPlan = planOf(trial);
                if (Objective(trialPlan, trial) <= enough)
                {
                    v = trial;
                    plan = trialPlan;
                    break;
                }
            }
        }

        return v;
    }

    private static Matrix<double> Hessian(DensePlan plan, double[] v, int[] free, double epsilon) =>
        Matrix<double>.Build.Dense(free.Length, free.Length, (row, column) =>
        {
            var j = free[row];
            var k = free[column];
            double coupling = 0;
            for (int i = 0; i < v.Length; i++)
            {
                coupling += plan.First[i] > 0 ? plan.Rows[i][j] * plan.Rows[i][k] / plan.First[i] : 0;
            }

            return (j == k ? Math.Exp(-v[j]) + (plan.Second[j] / epsilon) : 0) - (coupling / (epsilon * (1 + epsilon)));
        });
}
