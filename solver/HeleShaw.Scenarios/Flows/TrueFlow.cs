using System.Collections.Concurrent;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Scenarios.Flows;

/// <summary>Two flows that differ in one source of error, so that their distance estimates it.</summary>
/// <param name="Source">That source, in words.</param>
/// <param name="One">The better flow, or the one that is made as the truth is.</param>
/// <param name="Other">On the same grid, or a coarser one.</param>
internal sealed record Comparison(string Source, EndState One, EndState Other);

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
    private readonly int threads;
    private Sensitivity? sensitivity;

    private TrueFlow(Scenario scenario, double time, int refinement, int threads, CancellationToken cancellationToken)
    {
        Scenario = scenario;
        Time = time;
        this.threads = threads;
        int cells = scenario.Grid.Cells[0];
        Reference fine = Reference.Of(scenario.OnCells(cells * refinement), time);
        Reference rough = Reference.Of(scenario.OnCells(refinement > 1 ? cells * (refinement / 2) : cells / 2), time);
        StepAnswer end = fine.Solve(threads, cancellationToken);
        Start = new FlowState(fine.Domain, fine.Density, [], [], []);
        End = EndState.Of(fine.Domain, end);
        Rough = EndState.Of(rough.Domain, rough.InStepsOf(end).Solve(threads, cancellationToken));
        Steps = end.InLongerSteps is null ? 1 : end.Iterations!.Value;
        List<Comparison> comparisons = [new("a grid half as fine", End, Rough)];
        if (end.InLongerSteps is { } hasty)
        {
            comparisons.Add(new("half as many steps", End, EndState.Of(fine.Domain, hasty)));
        }

        Comparisons = comparisons;
    }

    public Scenario Scenario { get; }

    public double Time { get; }

    public GrowthModel Model => Scenario.Model;

    /// <summary>The initial density, on the grid of <see cref="End"/>.</summary>
    public FlowState Start { get; }

    public EndState End { get; }

    /// <summary>The end on a grid half as fine, in the same steps.</summary>
    public EndState Rough { get; }

    /// <summary>The steps in time that it took.</summary>
    public int Steps { get; }

    /// <summary>
    /// One for each source of error, with the grid's first. Each distance is that error itself at first order, and
    /// three times it at second.
    /// </summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>The logarithm of the factor by which tissue grows under no pressure.</summary>
    public double Exponent => Model.Rate * Time;

    /// <param name="scenario">Its τ, ε, steps, engine and scheme play no part.</param>
    /// <param name="time">At least 0.</param>
    /// <param name="refinement">Into how many parts each cell is cut along each axis. 1 needs even counts of cells.</param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    /// <exception cref="InputException">The model has no solution, as when a law is NaN.</exception>
    /// <exception cref="InsufficientMemoryException">The finer grid is too large for this machine.</exception>
    /// <exception cref="ConvergenceException">The reference did not reach its tolerance.</exception>
    public static TrueFlow Of(
        Scenario scenario,
        double time,
        int refinement,
        int threads,
        CancellationToken cancellationToken
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, scenario.Grid.Cells.All(n => n % 2 == 0) ? 1 : 2);
        DirectMemory.Require(scenario.Grid, refinement);
        return new TrueFlow(scenario, time, refinement, threads, cancellationToken);
    }

    /// <summary>The averages of <see cref="End"/> over the cells of any grid.</summary>
    public EndState On(Grid grid) => Averaged(End, grid);

    /// <summary>The truth's own error in any quantity.</summary>
    /// <param name="difference">The quantity's change from one state to another, which may have another grid.</param>
    public double ErrorIn(Func<EndState, EndState, double> difference) =>
        Comparisons.Sum(pair => Math.Abs(difference(pair.One, pair.Other)));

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

    private EndState Averaged(EndState state, Grid grid) =>
        averaged.GetOrAdd((state, grid.CellCount), _ => state.On(grid));
}
