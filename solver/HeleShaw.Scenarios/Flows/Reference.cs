using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// A flow on a domain's own cells, and the one place that picks its model's reference method.
/// <see cref="TrueFlow"/> adds the error in space.
/// </summary>
internal sealed record Reference(GrowthModel Model, Domain Domain, ImmutableArray<double> Density, double Duration)
{
    private const double LoosestTolerance = 1e-3;

    /// <summary>The domain's lower corner, for formulas that use a coordinate.</summary>
    public ImmutableArray<double> Origin { get; init; } = [];

    /// <summary>The time at which the flow has this density.</summary>
    public double Start { get; init; }

    /// <summary>The nutrient then; empty for the model's initial one.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>Equations to solve in place of the model's, in its units.</summary>
    public Equations? Changed { get; init; }

    /// <summary>Null to choose them by their error.</summary>
    public int? Steps { get; init; }

    /// <summary>The steps of another flow, to take in place of its own.</summary>
    private Schedule? Schedule { get; init; }

    /// <summary>The share that this is of a longer flow, and so of the error in time that it may make.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Divides the least tolerance for the error in time, so that a finer grid can always gain.</summary>
    public double Tightening { get; init; } = 1;

    /// <summary>Whether only its difference from a like flow is wanted, in which the error in time cancels.</summary>
    public bool IsForComparison { get; init; }

    /// <summary>
    /// For the error in time: about that in space, which a power law's front lowers to order 1.5, and a drift under the hard constraint to order 1, within bounds that
    /// keep a coarse grid accurate and a long line quick.
    /// </summary>
    private double Tolerance =>
        IsForComparison ? LoosestTolerance
        : Model is { IsHard: true, Equations.Drift: not null }
            ? Math.Min(0.1 / Domain.Grid.Cells.Max(), 2 * LoosestTolerance)
        : Model.IsHard ? Math.Clamp(Math.Pow(Domain.Grid.Cells.Max(), -2), 3e-5 / Tightening, LoosestTolerance)
        : Math.Clamp(2 * Math.Pow(Domain.Grid.Cells.Max(), -1.5), 1e-4 / Tightening, LoosestTolerance);

    /// <summary>A scenario's flow from its start, on its own grid.</summary>
    public static Reference Of(Scenario scenario, double time)
    {
        (Domain domain, ImmutableArray<double> density) = (scenario with { Scheme = TimeScheme.Direct }).Draw();
        return new Reference(scenario.Model, domain, density, time) { Origin = scenario.Origin };
    }

    /// <summary>Whether the model is the paper's own, whose state at any time is one direct solution.</summary>
    public static bool IsOneSolve(GrowthModel model) => model is PapersModel { GrowthExponent: 1, Stiffness: null };

    /// <summary>Whether one step of any length is exact, as under the hard constraint with G = a − bp.</summary>
    public static bool IsExactInTime(GrowthModel model) =>
        IsOneSolve(model)
        || (
            model.Equations is { HasTransport: false, Nutrient: null, Growth.Uses: Inputs.None or Inputs.Pressure }
            && Guarded(model, () => new ModelFlow(model.Equations, new FlowStart([1], [1], [0])).IsExactInTime)
        );

    /// <summary>This flow in the steps that another took, so that the two differ by no error in time.</summary>
    public Reference InStepsOf(StepAnswer other) => this with { Schedule = other.Schedule };

    /// <summary>The end of the flow. Where it takes steps, they are its iterations.</summary>
    /// <exception cref="InputException">The model has no solution, as when a law is NaN.</exception>
    /// <exception cref="ConvergenceException">It did not reach its tolerance.</exception>
    public StepAnswer Solve(int threads, CancellationToken cancellationToken) =>
        Guarded(Model, () =>
            IsOneSolve(Model) && Changed is null
                ? Direct(threads, cancellationToken)
                : Stepped(threads, cancellationToken)
        );

    private static T Guarded<T>(GrowthModel model, Func<T> solve)
    {
        try
        {
            return solve();
        }
        catch (LawException error)
        {
            throw model.Error(error);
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

    /// <summary>The cell averages of a nutrient that starts from a formula of the place; otherwise empty.</summary>
    private ImmutableArray<double> InitialNutrient(Grid grid)
    {
        if ((Changed ?? Model.Equations).Nutrient is not { Steady: false, Profile: { Formula: { } formula } profile })
        {
            return [];
        }

        double Checked(in Local at) =>
            profile.Finite(at) is >= 0 and double value
                ? value
                : throw new LawException(
                    Invariant($"The {profile.Name} is {profile.At(at):G6}{profile.Where(at)}. It must be at least 0.")
                );
        return
        [
            .. Quadrature
                .Averages(formula, Checked, grid, Origin)
                .Select((value, cell) => Domain.Obstacles[cell] ? 0 : value),
        ];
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
            Nutrient = Nutrient.IsEmpty ? InitialNutrient(grid) : Nutrient,
            Time = Start * units.Time,
        };
        var flow = new ModelFlow(Changed ?? Model.Equations, start, threads, cancellationToken);
        double duration = Duration * units.Time;
        FlowEnd end =
            Schedule is { } schedule ? flow.Along(schedule)
            : Steps is int steps ? flow.InSteps(duration, steps)
            : flow.Within(duration, Tolerance, Share);
        return Answer(end);

        StepAnswer Answer(FlowEnd state) =>
            new(Units.Scaled(state.Density, 1 / units.Density), Units.Scaled(state.Pressure, 1 / units.Pressure))
            {
                Nutrient = state.Nutrient,
                InLongerSteps = state.Rough is { } rough ? Answer(rough with { Rough = null }) : null,
                Schedule = state.Schedule,
                Balance = Model.Equations.HasTransport ? state.Balance : null,
                Residual = state.TimeError.Density,
                Iterations = state.Steps,
            };
    }
}
