using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// A flow on a domain's own cells, and the one place that picks its model's reference method.
/// <see cref="TrueState"/> adds the error in space.
/// </summary>
internal sealed record Reference(GrowthModel Model, Domain Domain, ImmutableArray<double> Density, double Duration)
{
    /// <summary>The domain's lower corner, for formulas that use a coordinate.</summary>
    public ImmutableArray<double> Origin { get; init; } = [];

    /// <summary>The time at which the flow has this density.</summary>
    public double Start { get; init; }

    /// <summary>The nutrient then; empty for the model's initial one.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>Null to choose them by their error. The same steps make two flows comparable.</summary>
    public int? Steps { get; init; }

    /// <summary>The share that this is of a longer flow, and so of the error in time that it may make.</summary>
    public double Share { get; init; } = 1;

    /// <summary>
    /// For the error in time: about that in space, which a power law's front lowers to order 1.5, within bounds that
    /// keep a coarse grid accurate and a long line quick.
    /// </summary>
    private double Tolerance =>
        Model.IsHard
            ? Math.Clamp(Math.Pow(Domain.Grid.Cells.Max(), -2), 3e-5, 1e-3)
            : Math.Clamp(2 * Math.Pow(Domain.Grid.Cells.Max(), -1.5), 1e-4, 1e-3);

    /// <summary>Whether the model is the paper's own, whose state at any time is one direct solution.</summary>
    public static bool IsOneSolve(GrowthModel model) => model is { HasPapersGrowth: true, IsHard: true };

    /// <summary>Whether one step of any length is exact, as under the hard constraint with G = a − bp.</summary>
    public static bool IsExactInTime(GrowthModel model) =>
        IsOneSolve(model)
        || Guarded(model, () => new ModelFlow(model.Equations, new FlowStart([1], [1], [0])).IsExactInTime);

    /// <summary>The end of the flow. Where it takes steps, they are its iterations.</summary>
    /// <exception cref="InputException">The model has no solution, as when a law is NaN.</exception>
    /// <exception cref="ConvergenceException">It did not reach its tolerance.</exception>
    public StepAnswer Solve(int threads, CancellationToken cancellationToken) =>
        Guarded(Model, () =>
            IsOneSolve(Model) ? Direct(threads, cancellationToken) : Stepped(threads, cancellationToken)
        );

    private static T Guarded<T>(GrowthModel model, Func<T> solve)
    {
        try
        {
            return solve();
        }
        catch (LawException error)
        {
            throw model.Declared?.Error(error) ?? new InputException(error.Message, error);
        }
        catch (ArithmeticException error)
        {
            throw new ConvergenceException(error.Message, double.NaN);
        }
    }

    private StepAnswer Direct(int threads, CancellationToken cancellationToken)
    {
        Grid grid = Domain.Grid;
        var problem = new DirectProblem(
            grid.Cells,
            grid.Size,
            Model.Lambda,
            Density.AsSpan(),
            Domain.Obstacles.AsSpan()
        );
        DirectSolution solution = problem.Solve(Duration, threads, cancellationToken);
        return new StepAnswer(solution.Density, solution.Pressure)
        {
            Residual = solution.Residual,
            Iterations = solution.Iterations,
            LinearIterations = solution.LinearIterations,
        };
    }

    // It works in the units of the equations, so that a message about a law gives values that their author knows.
    private StepAnswer Stepped(int threads, CancellationToken cancellationToken)
    {
        Units units = Model.Units;
        Grid grid = units.Of(Domain.Grid);
        var start = new FlowStart(grid.Cells, grid.Size, Units.Scaled(Density, units.Density))
        {
            Obstacles = Domain.Obstacles,
            Origin = Origin.IsEmpty ? null : Origin,
            Nutrient = Nutrient,
            Time = Start * units.Time,
        };
        var flow = new ModelFlow(Model.Equations, start, threads, cancellationToken);
        double duration = Duration * units.Time;
        FlowEnd end = Steps is int steps ? flow.InSteps(duration, steps) : flow.Within(duration, Share * Tolerance);
        return new StepAnswer(
            Units.Scaled(end.Density, 1 / units.Density),
            Units.Scaled(end.Pressure, 1 / units.Pressure)
        )
        {
            Nutrient = end.Nutrient,
            TimeError = end.TimeError,
            Residual = end.TimeError.Density,
            Iterations = end.Steps,
        };
    }
}
