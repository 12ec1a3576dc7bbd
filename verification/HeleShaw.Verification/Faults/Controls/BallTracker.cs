using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// Follows the radius of one saturated ball by the classical Runge–Kutta method, and declines all else. It stands for
/// spectral and boundary methods, whose errors are far below a cell.
/// </summary>
internal sealed record BallTracker(SolverInfo Info) : IFlowSolver
{
    /// <summary>For a planted fault: the last stage starts from the second, which lowers the order to 3.</summary>
    public bool WrongStage { get; init; }

    /// <summary>For a planted fault: a ball in more dimensions grows as a ball in this many.</summary>
    public int MostDimensions { get; init; } = 3;

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Grid grid = flow.First.Domain.Grid;
        if (flow is not { Initial: [BallShape { Density: 1 } ball], Obstacles: [] } || !IsClear(ball, grid))
        {
            throw new NotSupportedException("It tracks one saturated ball, clear of the walls.");
        }

        double tau = flow.First.Parameters.Tau;
        BesselBall At(double radius) =>
            new(Math.Min(grid.Dimension, MostDimensions), flow.First.Parameters.Lambda, radius);
        for (int step = 0; step < flow.Steps; step++)
        {
            double first = At(ball.Radius).FrontSpeed;
            double second = At(ball.Radius + (tau / 2 * first)).FrontSpeed;
            double third = At(ball.Radius + (tau / 2 * second)).FrontSpeed;
            double fourth = At(ball.Radius + (tau * (WrongStage ? second : third))).FrontSpeed;
            ball = ball with { Radius = ball.Radius + (tau / 6 * (first + (2 * second) + (2 * third) + fourth)) };
        }

        BesselBall end = At(ball.Radius);
        return new StepOutput(
            [.. ball.CellAverages(grid)],
            grid.Sample(point => end.PressureAt(MathNet.Numerics.Distance.Euclidean(point, [.. ball.Center])))
        );
    }

    private static bool IsClear(BallShape ball, Grid grid) =>
        ball.Center.Zip(grid.Size).All(axis => axis.First > ball.Radius && axis.First + ball.Radius < axis.Second);
}
