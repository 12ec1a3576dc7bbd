using HeleShaw.Scenarios.Models;

namespace HeleShaw.Scenarios.Flows;

/// <summary>How far a state is from the true one.</summary>
/// <param name="Mass">Signed, over the true mass.</param>
/// <param name="Density">The L¹ distance, over the true mass.</param>
/// <param name="Pressure">The largest difference, over the true peak; over λ where there is no pressure.</param>
/// <param name="Nutrient">The largest difference, over the true peak.</param>
internal sealed record StateErrors(double Mass, double Density, double Pressure, double Nutrient)
{
    /// <summary>One of the four, by its name in lower case.</summary>
    public double Of(string name) =>
        name switch
        {
            "mass" => Mass,
            "density" => Density,
            "pressure" => Pressure,
            _ => Nutrient,
        };
}

/// <summary>A <see cref="TrueFlow"/> on the cells of a grid, with the norms that grade a state there.</summary>
internal sealed class TrueState
{
    public const int MostRefinement = 4096;

    /// <summary>
    /// Where tissue leaves through a wall, errors are relative to no less than this share of the start. What is left in a
    /// room that has emptied is only a scheme's smearing.
    /// </summary>
    public const double EmptyShare = References.Flows.ModelFlow.EmptyShare;

    // Along the longest axis of a grid that is to show what the finer one misses.
    private const int FewestCells = 10;

    private readonly EndState state;
    private readonly double leastMass;

    /// <param name="flow">The truth.</param>
    /// <param name="domain">Any grid over the same box, at any ratio to the truth's.</param>
    public TrueState(TrueFlow flow, Domain domain)
    {
        Flow = flow;
        Domain = domain;
        state = flow.End.AtCentres(domain.Grid);
        leastMass = Model.Equations.Boundary.IsOpen ? EmptyShare * flow.Start.Mass : 0;
        LeastPressure =
            HasEmptied && Model.Equations.Pressure is { } law
                ? EmptyShare * Math.Abs(law.At(flow.Start.Density.Max()))
                : 0;
        StateErrors[] gaps = [.. flow.Comparisons.Select(Gap)];
        gaps[0] = AtLeastTheFronts(gaps[0]);
        OwnError = new StateErrors(
            gaps.Sum(gap => gap.Mass),
            gaps.Sum(gap => gap.Density),
            gaps.Sum(gap => gap.Pressure),
            Nutrient.IsEmpty ? 0 : gaps.Sum(gap => gap.Nutrient)
        );
        Sources = [.. flow.Comparisons.Zip(gaps, (pair, gap) => (pair.Source, gap))];
    }

    public TrueFlow Flow { get; }

    public Domain Domain { get; }

    public GrowthModel Model => Flow.Model;

    /// <summary>Cell averages.</summary>
    public ImmutableArray<double> Density => state.Density;

    /// <summary>Values at the cells' centres.</summary>
    public ImmutableArray<double> Pressure => state.Pressure;

    /// <summary>Values at the cells' centres; empty if the model has none.</summary>
    public ImmutableArray<double> Nutrient => state.Nutrient;

    /// <summary>How many times finer the truth's own grid is, rounded down.</summary>
    public int Refinement => Flow.End.Grid.Cells[0] / Domain.Grid.Cells[0];

    /// <summary>The size of this state's own errors, from the flow's <see cref="TrueFlow.Comparisons"/>.</summary>
    public StateErrors OwnError { get; }

    /// <summary>What that is made of.</summary>
    public IReadOnlyList<(string Source, StateErrors Error)> Sources { get; }

    public double Mass => state.Mass;

    /// <summary>Whether less than <see cref="EmptyShare"/> of the mass is left.</summary>
    public bool HasEmptied => Mass < leastMass;

    /// <summary>What stands in for a lower peak of the pressure, once the room has emptied; otherwise 0.</summary>
    public double LeastPressure { get; }

    public bool CanBeRefined => Refinement < MostRefinement && DirectMemory.Fits(Domain.Grid, 2 * Refinement);

    /// <summary>
    /// The truth of the problem that a solver on the scenario's grid was given: its obstacles are that grid's blocked
    /// cells, unless the shapes are to be drawn again. The error estimate needs a grid half as fine, so a refinement of 1 becomes
    /// 2 where the cells or the obstacles cannot be halved, or are too few.
    /// </summary>
    /// <inheritdoc cref="TrueFlow.Of"/>
    public static TrueState Of(
        Scenario scenario,
        double time,
        int refinement,
        int threads,
        CancellationToken cancellationToken,
        bool redrawObstacles = false
    )
    {
        DirectMemory.Require(scenario.Grid, refinement);
        Domain domain = scenario.DrawDomain();
        Scenario posed = redrawObstacles ? scenario : scenario with { Obstacles = Scenario.Blocking(domain) };
        refinement = Usable(scenario, refinement);
        return new TrueState(
            TrueFlow.Of(posed, time, refinement, threads, cancellationToken, Math.Max(1, refinement / 4)),
            domain
        );
    }

    /// <summary>
    /// The errors of fields on the same grid. That of a field left empty is NaN. With no true mass, the first two
    /// are over the domain's volume.
    /// </summary>
    public StateErrors ErrorsOf(
        ReadOnlySpan<double> density,
        ReadOnlySpan<double> pressure,
        ReadOnlySpan<double> nutrient = default
    ) => Errors(state, density, pressure, nutrient);

    /// <summary>The largest difference, over the true peak, or over a typical value if there is no peak.</summary>
    private static double Largest(
        ReadOnlySpan<double> field,
        ImmutableArray<double> truth,
        double typical,
        double least = 0
    )
    {
        double peak = least;
        double largest = field.IsEmpty ? double.NaN : 0;
        for (int cell = 0; cell < field.Length; cell++)
        {
            peak = Math.Max(peak, Math.Abs(truth[cell]));
            largest = Math.Max(largest, Math.Abs(field[cell] - truth[cell]));
        }

        return largest / (peak > 0 ? peak : typical);
    }

    /// <summary>The refinement that <see cref="Of"/> takes when it is asked for this one.</summary>
    public static int Usable(Scenario scenario, int refinement) =>
        refinement == 1
        && (scenario.Grid.Cells.Max() < 2 * FewestCells || Nesting.Halved(scenario.DrawDomain()) is null)
            ? 2
            : refinement;

    /// <summary>
    /// Two grids may agree by chance, as a front's error depends on where it stands in its cell. This raises their
    /// distance to what a front leaves in any case.
    /// </summary>
    private StateErrors AtLeastTheFronts(StateErrors gap)
    {
        EndState end = Flow.End;
        double gained = Mass > Flow.Start.Mass ? 1 - (Flow.Start.Mass / Mass) : 0;
        double peak = Math.Max(LeastPressure, Pressure.Max(Math.Abs));

        // A flat front is fast by the fraction h²/6, in the paper's unit of length.
        double mass = gained * Math.Pow(end.Grid.Spacing / Model.FeedbackLength, 2) / 6;

        // A sharp front also misses by a share of (h/R)² if an open wall drives it, and loses its shape if it is curved.
        // Both shares are measured, on balls and segments.
        double sharp = Model.IsHard && peak > 0 && gained > 0 ? gained * Math.Pow(end.CellOverRadius(), 2) : 0;
        mass += Model.Equations.Boundary.IsOpen ? sharp / 2 : 0;
        double density = mass + (sharp * (end.Grid.Dimension - 1) / 16);

        // The pressure has a kink at the front, and misses by up to half its second difference beside one. Under the hard
        // constraint, all of it moves with the front's place in its cell: by up to an eighth of that cell, or by more if a
        // drift smears the front.
        double bend = Model.IsHard
            ? end.PressureBend(end.Grid) / (Model.Equations.Drift is null ? 6 : 2)
            : end.PressureBend(Domain.Grid) / 2;
        return new StateErrors(
            Math.Max(gap.Mass, mass),
            Math.Max(gap.Density, density),
            Math.Max(gap.Pressure, bend / (peak > 0 ? peak : Model.TypicalPressure)),
            gap.Nutrient
        );
    }

    // A flow is compared on no finer cells than its own, where its staircase would count as an error.
    private StateErrors Gap(Comparison pair)
    {
        Grid grid = pair.Other.Grid.CellCount < Domain.Grid.CellCount ? pair.Other.Grid : Domain.Grid;
        EndState other = pair.Other.AtCentres(grid);
        EndState one = pair.One == Flow.End && grid == Domain.Grid ? state : pair.One.AtCentres(grid);
        StateErrors gap = Errors(one, other.Density.AsSpan(), other.Pressure.AsSpan(), other.Nutrient.AsSpan());
        double Counted(double error) => pair.Weight * Math.Abs(error);
        return new(Counted(gap.Mass), Counted(gap.Density), Counted(gap.Pressure), Counted(gap.Nutrient));
    }

    private StateErrors Errors(
        EndState truth,
        ReadOnlySpan<double> density,
        ReadOnlySpan<double> pressure,
        ReadOnlySpan<double> nutrient
    )
    {
        double mass = 0;
        double surplus = 0;
        double distance = 0;
        for (int cell = 0; cell < truth.Density.Length; cell++)
        {
            mass += truth.Density[cell];
            surplus += density[cell] - truth.Density[cell];
            distance += Math.Abs(density[cell] - truth.Density[cell]);
        }

        mass = Math.Max(mass, leastMass / truth.Grid.CellVolume);
        double scale = mass > 0 ? mass : truth.Density.Length;
        return new StateErrors(
            surplus / scale,
            distance / scale,
            Largest(pressure, truth.Pressure, Model.TypicalPressure, LeastPressure),
            Largest(nutrient, truth.Nutrient, 1)
        );
    }
}
