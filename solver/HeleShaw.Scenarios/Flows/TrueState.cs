using System.Runtime.InteropServices;
using HeleShaw.References.Flows;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>How far a state is from the true one.</summary>
/// <param name="Mass">Signed, over the true mass.</param>
/// <param name="Density">The L¹ distance, over the true mass.</param>
/// <param name="Pressure">The largest difference, over the true peak; over λ where there is no pressure.</param>
/// <param name="Nutrient">The largest difference, over the true peak.</param>
internal sealed record StateErrors(double Mass, double Density, double Pressure, double Nutrient);

/// <summary>
/// A scenario's true state at one time: its <see cref="Reference"/> on a finer grid, brought back to the scenario's.
/// </summary>
/// <remarks>
/// The finer grid poses the problem that a solver was given. Its obstacles are the scenario's blocked cells, cut up,
/// and not the shapes drawn again. Balls and boxes of density are drawn again, and values stay constant on their cells.
/// Walls are solid whatever the scenario says, since that is the limit of permeable ones too.
/// </remarks>
internal sealed record TrueState
{
    private const int MostRefinement = 16;

    // On one core of the machine in docs/performance.md, for a tumour that fills half the domain.
    private const double SecondsPerCell = 1e-6;

    // What a flow in steps costs for each unit of growth, in direct solutions.
    private const double UsualSolves = 40;

    public required Domain Domain { get; init; }

    public required GrowthModel Model { get; init; }

    /// <summary>Cell averages.</summary>
    public required ImmutableArray<double> Density { get; init; }

    /// <summary>Values at the cells' centres.</summary>
    public required ImmutableArray<double> Pressure { get; init; }

    /// <summary>Values at the cells' centres; empty if the model has none.</summary>
    public required ImmutableArray<double> Nutrient { get; init; }

    /// <summary>The steps in time that it took.</summary>
    public int Steps { get; private init; } = 1;

    /// <summary>Into how many parts each cell was cut along each axis.</summary>
    public required int Refinement { get; init; }

    /// <summary>
    /// The size of this state's own errors: its distance from the solution on a grid half as fine, plus that from the
    /// one in half as many steps. Each is the error itself at first order, and three times it at second.
    /// </summary>
    public StateErrors OwnError { get; private init; } = new(0, 0, 0, 0);

    public double Mass => Domain.Grid.Mass(Density.AsSpan());

    private double InitialMass { get; init; }

    /// <summary>
    /// About how long <see cref="Of"/> takes on one core. It depends on the arguments alone, not on a clock.
    /// </summary>
    public static double Seconds(Scenario scenario, double time, int refinement)
    {
        Grid grid = scenario.Grid;
        double cells = DirectMemory.FineCells(grid, Usable(scenario, refinement)) * (1 + Math.Pow(0.5, grid.Dimension));

        if (!Reference.IsExactInTime(scenario.Model))
        {
            double steps = UsualSolves * Math.Max(1, scenario.Model.Rate * time) * (scenario.Model.HasNutrient ? 2 : 1);
            return SecondsPerCell * cells * steps;
        }

        // Each further stage of 4λt = 5 solves for the density again, until the front has crossed the domain.
        double exponent = Math.Min(scenario.Model.Rate * time, 10 + (4 * grid.Size.Sum()));
        return SecondsPerCell * cells * (1 + (0.5 * Math.Floor(exponent / 5)));
    }

    /// <summary>The largest power of 2, up to 16, that is predicted to take at most so long; 1 if none is.</summary>
    public static int RefinementWithin(Scenario scenario, double time, double seconds)
    {
        int refinement = MostRefinement;
        while (
            refinement > 1
            && (Seconds(scenario, time, refinement) > seconds || !DirectMemory.Fits(scenario.Grid, refinement))
        )
        {
            refinement /= 2;
        }

        return refinement;
    }

    /// <param name="scenario">Its τ, ε, steps, engine and scheme play no part.</param>
    /// <param name="time">At least 0.</param>
    /// <param name="refinement">
    /// At least 1. The error estimate needs a grid half as fine, so 1 becomes 2 where the cells or the obstacles cannot
    /// be halved.
    /// </param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="Verification.InputException">The model has no solution, as when a law is NaN.</exception>
    /// <exception cref="InsufficientMemoryException">The finer grid is too large for this machine.</exception>
    /// <exception cref="ConvergenceException">The reference did not reach its tolerance.</exception>
    public static TrueState Of(
        Scenario scenario,
        double time,
        int refinement,
        int threads,
        CancellationToken cancellationToken
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, 1);
        DirectMemory.Require(scenario.Grid, refinement);
        refinement = Usable(scenario, refinement);
        DirectMemory.Require(scenario.Grid, refinement);
        Domain domain = scenario.DrawDomain();
        TrueState state = Solve(domain, refinement, steps: null);
        TrueState rough =
            refinement > 1
                ? Solve(domain, refinement / 2, state.Steps)
                : Solve(Nesting.Halved(domain)!, 1, state.Steps);
        TrueState judge = refinement > 1 ? state : state.On(rough.Domain, 2);
        StateErrors gap = judge.ErrorsOf(rough.Density.AsSpan(), rough.Pressure.AsSpan(), rough.Nutrient.AsSpan());

        // Two grids may agree by chance, as a front's error depends on where it stands in its cell. What remains is
        // that a flat front is fast by the fraction h²/6, in the paper's unit of length.
        double h = scenario.Grid.Spacing / refinement / scenario.Model.FeedbackLength;
        double gained = state.Mass > 0 ? 1 - (state.InitialMass / state.Mass) : 0;
        StateErrors inTime = state.OwnError;
        return state with
        {
            OwnError = new StateErrors(
                Math.Max(Math.Abs(gap.Mass), gained * h * h / 6) + Math.Abs(inTime.Mass),
                gap.Density + inTime.Density,
                gap.Pressure + inTime.Pressure,
                gap.Nutrient + inTime.Nutrient
            ),
        };

        TrueState Solve(Domain coarse, int factor, int? steps)
        {
            Domain fine = Nesting.Refined(coarse, factor);
            double[] initial = Raster.Averages(fine.Grid, scenario.Initial);
            for (int cell = 0; fine.HasObstacles && cell < initial.Length; cell++)
            {
                initial[cell] = fine.Obstacles[cell] ? 0 : initial[cell];
            }

            ImmutableArray<double> density = ImmutableCollectionsMarshal.AsImmutableArray(initial);
            var reference = new Reference(scenario.Model, fine, density, time)
            {
                Origin = scenario.Origin,
                Steps = steps,
            };
            StepAnswer solution = reference.Solve(threads, cancellationToken);
            TimeError own = solution.TimeError ?? new(0, 0, 0, 0);
            return new TrueState
            {
                Domain = fine,
                Model = scenario.Model,
                Density = solution.Density,
                Pressure = solution.Pressure,
                Nutrient = solution.Nutrient,
                Refinement = 1,
                Steps = solution.TimeError is null ? 1 : solution.Iterations!.Value,
                OwnError = new StateErrors(own.Mass, own.Density, own.Pressure, own.Nutrient),
                InitialMass = fine.Grid.Mass(initial),
            }.On(coarse, factor);
        }
    }

    /// <summary>
    /// The errors of fields on the same grid. That of a field left empty is NaN. With no true mass, the first two
    /// are over the domain's volume.
    /// </summary>
    public StateErrors ErrorsOf(
        ReadOnlySpan<double> density,
        ReadOnlySpan<double> pressure,
        ReadOnlySpan<double> nutrient = default
    )
    {
        double mass = 0;
        double surplus = 0;
        double distance = 0;
        for (int cell = 0; cell < Density.Length; cell++)
        {
            mass += Density[cell];
            surplus += density[cell] - Density[cell];
            distance += Math.Abs(density[cell] - Density[cell]);
        }

        double scale = mass > 0 ? mass : Density.Length;
        return new StateErrors(
            surplus / scale,
            distance / scale,
            Largest(pressure, Pressure, Model.TypicalPressure),
            Largest(nutrient, Nutrient, 1)
        );
    }

    /// <summary>The largest difference, over the true peak, or over a typical value if there is no peak.</summary>
    private static double Largest(ReadOnlySpan<double> field, ImmutableArray<double> truth, double typical)
    {
        double peak = 0;
        double largest = field.IsEmpty ? double.NaN : 0;
        for (int cell = 0; cell < field.Length; cell++)
        {
            peak = Math.Max(peak, Math.Abs(truth[cell]));
            largest = Math.Max(largest, Math.Abs(field[cell] - truth[cell]));
        }

        return largest / (peak > 0 ? peak : typical);
    }

    private static int Usable(Scenario scenario, int refinement) =>
        refinement == 1 && Nesting.Halved(scenario.DrawDomain()) is null ? 2 : refinement;

    private TrueState On(Domain coarse, int factor) =>
        this with
        {
            Domain = coarse,
            Density = ImmutableCollectionsMarshal.AsImmutableArray(Nesting.Averages(coarse.Grid, factor, Density)),
            Pressure = ImmutableCollectionsMarshal.AsImmutableArray(Nesting.Centres(coarse.Grid, factor, Pressure)),
            Nutrient = Nutrient.IsEmpty ? [] : [.. Nesting.Centres(coarse.Grid, factor, Nutrient)],
            Refinement = Refinement * factor,
        };
}
