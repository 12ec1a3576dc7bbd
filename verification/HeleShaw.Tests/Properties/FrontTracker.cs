namespace HeleShaw.Tests.Properties;

/// <summary>
/// A consistent method with nothing in common with the entropic step: explicit Euler for the ends of one saturated
/// segment.
/// </summary>
internal static class FrontTracker
{
    public static StepOutput Solve(StepProblem problem)
    {
        if (problem.Domain.HasObstacles || problem.Density.Max() < 1)
        {
            throw new NotSupportedException("It tracks one saturated segment.");
        }

        var grid = problem.Domain.Grid;
        var lambda = problem.Parameters.Lambda;
        double h = grid.Spacing;
        int first = problem.Density.ToList().FindIndex(value => value > 0);
        double radius = grid.Mass(problem.Density.AsSpan()) / 2;
        double center = ((first + 1 - problem.Density[first]) * h) + radius;
        radius += problem.Parameters.Tau * 2 * lambda * Math.Tanh(2 * radius);
        double[] distances =
        [
            .. Enumerable.Range(0, grid.CellCount).Select(cell => Math.Abs(grid.Center(cell, 0) - center)),
        ];
        return new(
            [.. distances.Select(x => Math.Clamp(0.5 + ((radius - x) / h), 0, 1))],
            [.. distances.Select(x => Math.Max(0, lambda * (1 - (Math.Cosh(2 * x) / Math.Cosh(2 * radius)))))]
        );
    }
}
