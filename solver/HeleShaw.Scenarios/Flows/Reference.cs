using HeleShaw.References.Direct;
using HeleShaw.References.Porous;
using HeleShaw.Scenarios.Models;
using HeleShaw.Solver;

namespace HeleShaw.Scenarios.Flows;

/// <summary>The one place that picks a model's reference method. <see cref="TrueState"/> adds its error.</summary>
internal static class Reference
{
    /// <summary>A flow on a domain's own cells, which fails as the engines do.</summary>
    /// <exception cref="ConvergenceException">It did not reach its tolerance.</exception>
    public static StepAnswer Solve(
        GrowthModel model,
        Domain domain,
        ReadOnlySpan<double> density,
        double time,
        int threads,
        CancellationToken cancellationToken
    )
    {
        Grid grid = domain.Grid;
        var problem = new DirectProblem(grid.Cells, grid.Size, model.Lambda, density, domain.Obstacles.AsSpan());
        try
        {
            if (model.Stiffness is double m)
            {
                var flow = new PorousMediumFlow(problem, m, time, Steps(grid), cancellationToken);
                return new StepAnswer(flow.Density, flow.Pressure);
            }

            DirectSolution solution = problem.Solve(time, threads, cancellationToken);
            return new StepAnswer(solution.Density, solution.Pressure)
            {
                Residual = solution.Residual,
                Iterations = solution.Iterations,
                LinearIterations = solution.LinearIterations,
            };
        }
        catch (ArithmeticException error)
        {
            throw new ConvergenceException(error.Message, double.NaN);
        }
    }

    /// <summary>Steps that shrink with the cells. Lines have more cells than the error in time calls for.</summary>
    private static int Steps(Grid grid)
    {
        int cellsPerStep = grid.Dimension switch
        {
            1 => 8,
            2 => 2,
            _ => 1,
        };
        return (grid.Cells.Max() + cellsPerStep - 1) / cellsPerStep;
    }
}
