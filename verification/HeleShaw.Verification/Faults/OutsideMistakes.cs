using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Faults;

/// <summary>The ways in which <see cref="OutsideFaults"/> spoils a right solver.</summary>
internal static class OutsideMistakes
{
    public static PlantedFault Growth(string name, string description, Func<Grid, double> factor) =>
        PlantedFault.OnProblem(name, description, problem =>
            problem.With(lambda: factor(problem.Domain.Grid) * problem.Parameters.Lambda)
        );

    // Other coefficients give the model's own flow on a stretched domain, with its pressure over the feedback.
    public static PlantedFault Coefficients(string name, string description, double feedback, double mobility) =>
        PlantedFault.OnStep(name, description, (problem, solve) =>
        {
            StepOutput output = solve(Stretched(problem, Math.Sqrt(feedback / mobility)));
            return output with { Pressure = [.. output.Pressure.Select(p => p / feedback)] };
        });

    public static StepProblem Stretched(StepProblem problem, double factor)
    {
        Grid grid = problem.Domain.Grid;
        var domain = new Domain(
            new Grid(grid.Cells, [.. grid.Size.Select(side => factor * side)]),
            problem.Domain.Obstacles.AsSpan()
        );
        return new StepProblem(domain, problem.Density.AsSpan(), problem.Parameters);
    }

    public static PlantedFault Flux(string name, int axis, double factor) =>
        new(
            name,
            FormattableString.Invariant($"The flux along {"xyz"[axis]} is {factor} times what it should be."),
            host => (ComplementarityScheme)host with { Mobility = along => along == axis ? factor : 1 }
        );

    public static PlantedFault Drain(string name, string description, Func<StepProblem, int, bool> drains) =>
        new(name, description, host => (ComplementarityScheme)host with { Drains = drains });

    public static IEnumerable<int> Neighbours(StepProblem problem, int cell)
    {
        Grid grid = problem.Domain.Grid;
        for (int axis = 0, stride = grid.CellCount; axis < grid.Dimension; axis++)
        {
            stride /= grid.Cells[axis];
            if (grid.IndexAlong(cell, axis) > 0)
            {
                yield return cell - stride;
            }

            if (grid.IndexAlong(cell, axis) < grid.Cells[axis] - 1)
            {
                yield return cell + stride;
            }
        }
    }

    private static bool IsAwayFromTumour(StepProblem problem, int cell) =>
        problem.Density[cell] < 1 && Neighbours(problem, cell).All(other => problem.Density[other] < 1);

    public static StepProblem FasterWhereDilute(StepProblem problem)
    {
        double extra = 1 + (0.03 * 4 * problem.Parameters.Lambda * problem.Parameters.Tau);
        return problem.WithDensity(
            (density, cell) => density > 0 && IsAwayFromTumour(problem, cell) ? Math.Min(1, extra * density) : density
        );
    }

    public static StepOutput Masked(StepProblem problem, StepOutput output) =>
        output with
        {
            Density = [.. output.Density.Select((density, cell) => problem.Domain.Obstacles[cell] ? 0 : density)],
        };

    public static StepOutput ObstaclesAsTumour(StepProblem problem, Func<StepProblem, StepOutput> solve) =>
        Masked(
            problem,
            solve(
                problem.WithoutObstacles().WithDensity((density, cell) => problem.Domain.Obstacles[cell] ? 1 : density)
            )
        );

    /// <summary>A cell between two full ones along x never gets a pressure, and never quite fills.</summary>
    public static FaultySolver Seam(IStepSolver host)
    {
        static bool IsSeam(StepProblem problem, int cell)
        {
            ImmutableArray<double> density = problem.Density;
            int stride = problem.Domain.Grid.Cells[^1];
            bool IsFull(int offset) => density.ElementAtOrDefault(cell + (offset * stride)) == 1;
            return problem.Domain.Grid.Dimension == 2
                && density[cell] < 1
                && (IsFull(-1) || IsFull(-2))
                && (IsFull(1) || IsFull(2));
        }

        return new FaultySolver((ComplementarityScheme)host with { Drains = IsSeam })
        {
            Step = (problem, solve) =>
            {
                StepOutput output = solve(problem);
                return output with
                {
                    Density =
                    [
                        .. output.Density.Select(
                            (density, cell) => density == 1 && IsSeam(problem, cell) ? 0.999 : density
                        ),
                    ],
                };
            },
        };
    }

    /// <summary>In 2-D, fills the cells that the tumour cuts off from the outer walls.</summary>
    public static StepProblem WithHolesFilled(StepProblem problem)
    {
        Grid grid = problem.Domain.Grid;
        if (grid.Dimension != 2 || problem.Domain.HasObstacles)
        {
            return problem;
        }

        bool OnWall(int cell) => Neighbours(problem, cell).Count() < 4;
        bool[] outside = [.. problem.Density.Select((density, cell) => density < 1 && OnWall(cell))];
        var waiting = new Stack<int>(Enumerable.Range(0, grid.CellCount).Where(cell => outside[cell]));
        while (waiting.TryPop(out int cell))
        {
            foreach (
                int other in Neighbours(problem, cell).Where(other => !outside[other] && problem.Density[other] < 1)
            )
            {
                outside[other] = true;
                waiting.Push(other);
            }
        }

        return problem.WithDensity((density, cell) => outside[cell] ? density : 1);
    }

    /// <summary>Moves the tumour with the even tissue around it taken away, and puts the grown tissue back.</summary>
    public static StepOutput BlindFront(StepProblem problem, Func<StepProblem, StepOutput> solve)
    {
        double tissue = problem.Density.Min();
        if (problem.Domain.Grid.Dimension != 2 || tissue is 0 or 1)
        {
            return solve(problem);
        }

        StepOutput output = solve(problem.WithDensity((density, _) => (density - tissue) / (1 - tissue)));
        double grown = Math.Min(1, tissue * (1 + (4 * problem.Parameters.Lambda * problem.Parameters.Tau)));
        return output with { Density = [.. output.Density.Select(share => share + ((1 - share) * grown))] };
    }

    public static FaultySolver FirstOrderInPlane(IStepSolver host) =>
        new(host)
        {
            Step = (problem, solve) =>
                problem.Domain.Grid.Dimension == 2
                    ? ((ComplementarityScheme)host with { Growth = GrowthRule.Explicit }).Solve(
                        problem,
                        CancellationToken.None
                    )
                    : solve(problem),
        };
}
