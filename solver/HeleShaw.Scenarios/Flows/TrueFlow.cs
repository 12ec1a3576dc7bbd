using System.Collections.Concurrent;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>Two flows that differ in one source of error, so that their distance estimates it.</summary>
/// <param name="Source">That source, as the object of "the error due to".</param>
/// <param name="One">The one by whose size the distance is measured.</param>
/// <param name="Other">On the same grid, or a coarser one.</param>
/// <param name="Weight">The share of the distance that counts.</param>
internal sealed record Comparison(string Source, EndState One, EndState Other, double Weight = 1);

/// <summary>
/// A scenario's true state at one time, with its own error and its sensitivities. Every verdict and grade rests on it.
/// </summary>
/// <remarks>
/// It is the <see cref="Reference"/> on a finer grid, on which the shapes are drawn again. Walls are solid whatever the
/// scenario says, since that is the limit of permeable ones too.
/// </remarks>
internal sealed class TrueFlow
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<(EndState, int), EndState> averaged = new();
    private readonly List<Comparison> comparisons = [];
    private readonly List<string> warnings = [];
    private readonly int threads;
    private Sensitivity? sensitivity;

    private TrueFlow(
        Scenario scenario,
        double time,
        int refinement,
        double tightening,
        int threads,
        CancellationToken cancellationToken
    )
    {
        Scenario = scenario;
        Time = time;
        this.threads = threads;
        int cells = scenario.Grid.Cells[0];
        Scenario onFine = scenario.OnCells(cells * refinement);
        Scenario onRough = scenario.OnCells(refinement > 1 ? cells * (refinement / 2) : cells / 2);
        Reference fine = Reference.Of(onFine, time) with { Tightening = tightening };
        StepAnswer end = Solve(fine, cancellationToken);
        Steps = end.InLongerSteps is null ? 1 : end.Iterations!.Value;
        CellSteps = (end.InLongerSteps is null ? 1 : 1.5) * Steps * fine.Density.Length;
        EndState Replay(Reference other)
        {
            CellSteps += (double)Steps * other.Density.Length;
            return EndState.Of(other.Domain, Solve(other.InStepsOf(end), cancellationToken));
        }

        Reference rough = Reference.Of(onRough, time);
        Start = new FlowState(fine.Domain, fine.Density, [], [], []);
        End = EndState.Of(fine.Domain, end);
        Account = end.Balance is { } gained ? new MassAccount(Start.Mass, End.Mass, gained) : null;
        Rough = Replay(rough);
        comparisons.Add(new("its grid", End, Rough));
        CompareThirdGrid(rough, Replay);
        if (end.InLongerSteps is { } hasty)
        {
            comparisons.Add(new("its steps", End, EndState.Of(fine.Domain, hasty)));
        }

        if (end.Schedule?.Unresolved is > 0 and double share)
        {
            comparisons.Add(new("what the laws do within a step", End, End.Times(1 + share)));
        }

        Scenario? smoothed = Staircase.Smoothed(onRough);
        if ((smoothed ?? Staircase.Smoothed(onFine)) is { } sloping)
        {
            comparisons.Add(new(Staircase.Source, smoothed is null ? End : Rough, Replay(Reference.Of(sloping, time))));
        }

        CompareUnresolved(rough, Replay);
        warnings.AddRange(NarrowBands.Warnings(fine, End));
        warnings.AddRange(ThinStart.Warnings(fine, onFine));
    }

    public Scenario Scenario { get; }

    public double Time { get; }

    public GrowthModel Model => Scenario.Model;

    /// <summary>The initial density, on the grid of <see cref="End"/>.</summary>
    public FlowState Start { get; }

    public EndState End { get; }

    /// <summary>The end on a grid half as fine, in the same steps.</summary>
    public EndState Rough { get; }

    /// <summary>Null unless the model has a drift or an open wall.</summary>
    public MassAccount? Account { get; }

    /// <summary>The steps in time that it took.</summary>
    public int Steps { get; }

    /// <summary>The cells times the steps of all its solves, as a measure of work.</summary>
    public double CellSteps { get; private set; }

    /// <summary>
    /// One for each source of error, with the grid's first. Each distance is that error itself at first order, and
    /// three times it at second.
    /// </summary>
    public IReadOnlyList<Comparison> Comparisons => comparisons;

    /// <summary>Sources of error that no comparison covers. A finer grid may cure them.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A feature of a formula that is thinner than this may be missed; null if none uses the place.</summary>
    public double? FinestFeature =>
        Scenario.Initial.Any(shape => shape is FormulaShape) || Unresolved.UsesPlace(Model.Equations)
            ? 2 * Region.Margin * Rough.Grid.Spacing
            : null;

    /// <summary>The logarithm of the factor by which tissue grows under no pressure.</summary>
    public double Exponent => Model.Rate * Time;

    /// <param name="scenario">Its τ, ε, steps, engine and scheme play no part.</param>
    /// <param name="time">At least 0.</param>
    /// <param name="refinement">Into how many parts each cell is cut along each axis. 1 needs even counts of cells.</param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    /// <param name="tightening">Divides the least tolerance for the error in time.</param>
    /// <exception cref="InputException">The model has no solution, as when a law is NaN.</exception>
    /// <exception cref="InsufficientMemoryException">The finer grid is too large for this machine.</exception>
    /// <exception cref="ConvergenceException">The reference did not reach its tolerance.</exception>
    public static TrueFlow Of(
        Scenario scenario,
        double time,
        int refinement,
        int threads,
        CancellationToken cancellationToken,
        double tightening = 1
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, scenario.Grid.Cells.All(n => n % 2 == 0) ? 1 : 2);
        DirectMemory.Require(scenario.Grid, refinement);
        return new TrueFlow(scenario, time, refinement, tightening, threads, cancellationToken);
    }

    /// <summary>The averages of <see cref="End"/> over the cells of any grid.</summary>
    public EndState On(Grid grid) => Averaged(End, grid);

    /// <summary>The truth's own error in any quantity.</summary>
    /// <param name="difference">The quantity's change from one state to another, which may have another grid.</param>
    public double ErrorIn(Func<EndState, EndState, double> difference) =>
        Comparisons.Sum(pair => pair.Weight * Math.Abs(difference(pair.One, pair.Other)));

    /// <summary>The same for a quantity of the averages over a grid's cells, such as a distance between fields.</summary>
    public double ErrorIn(Grid grid, Func<EndState, EndState, double> difference) =>
        ErrorIn((one, other) => difference(Averaged(one, grid), Averaged(other, grid)));

    /// <summary>How the end changes with the model and the start. Nothing is solved for it until it is asked for.</summary>
    public Sensitivity Sensitivity(CancellationToken cancellationToken)
    {
        lock (gate)
        {
            return sensitivity ??= new Sensitivity(this, threads, cancellationToken);
        }
    }

    /// <summary>
    /// A sharp front's error depends on where it stands in its cell, so two grids may agree by chance. A third seldom does
    /// too. At second order this adds half to the estimate.
    /// </summary>
    private void CompareThirdGrid(Reference rough, Func<Reference, EndState> replay)
    {
        if (
            Model.IsHard
            && Steps > 1
            && Nesting.Halved(rough.Domain) is { Grid: var coarse }
            && coarse.Cells.Max() >= 4
        )
        {
            try
            {
                Reference third = Reference.Of(Scenario with { Grid = coarse }, Time) with
                {
                    Changed = Model.Equations,
                };
                comparisons.Add(new("its grid", Rough, replay(third), 1.0 / 8));
            }
            catch (Exception error) when (error is InputException or ConvergenceException)
            {
                // So coarse a grid may have no solution, which says nothing about the finer ones.
            }
        }
    }

    private void CompareUnresolved(Reference rough, Func<Reference, EndState> replay)
    {
        foreach (Unresolved law in Unresolved.In(rough))
        {
            string source = $"what the {law.Name} does inside a cell, as at {law.Place}";
            try
            {
                // The fine grid's centres leave at most half of a rough cell on the wrong side of a jump.
                EndState lower = replay(rough with { Changed = law.Lower });
                comparisons.Add(new(source, lower, replay(rough with { Changed = law.Upper }), 0.5));
                if (law.Spread is { } spread)
                {
                    comparisons.Add(new(source, Rough, replay(rough with { Changed = spread })));
                }
            }
            catch (Exception error) when (error is InputException or ConvergenceException or ArgumentException)
            {
                comparisons.Add(new(source, End, End.Times(0)));
                warnings.Add($"No flow was found that bounds {source}, so the reference's own error counts as 100%.");
            }
        }
    }

    /// <summary>A centre that hits a thin peak of growth makes it a cell wide, which may overfill the room.</summary>
    private StepAnswer Solve(Reference flow, CancellationToken cancellationToken)
    {
        try
        {
            return flow.Solve(threads, cancellationToken);
        }
        catch (InputException) when (flow.Changed is null && Unresolved.In(flow).FirstOrDefault() is { } law)
        {
            StepAnswer end = (flow with { Changed = law.Lower }).Solve(threads, cancellationToken);
            warnings.Add(
                $"On {string.Join(" × ", flow.Domain.Grid.Cells)} cells, the reference has a solution only with the "
                    + $"{law.Name} at its smallest in the cells that do not resolve it, as at {law.Place}."
            );
            return end;
        }
    }

    private EndState Averaged(EndState state, Grid grid) =>
        averaged.GetOrAdd((state, grid.CellCount), _ => state.On(grid));
}
