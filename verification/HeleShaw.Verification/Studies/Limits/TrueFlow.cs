using System.Collections.Concurrent;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Every reference solution that a limit study needs. Studies of one flow share them.</summary>
internal sealed class TrueFlow
{
    /// <summary>
    /// The relative change of a coefficient in <see cref="Nudged"/>. Its effect is needed to two digits.
    /// </summary>
    public const double Nudge = 0.01;

    private static readonly int[] CellsPerStep = [8, 2, 1];

    // The studies hold the flows, so these go with the suite that asked for them.
    private static readonly ConcurrentDictionary<(string, GrowthModel), WeakReference<TrueFlow?>> Shared = new();

    private readonly ConcurrentDictionary<int, (EndState Fine, EndState Rough)> averaged = new();
    private readonly double time;

    private TrueFlow(Ladder ladder, CancellationToken cancellationToken)
    {
        Model = ladder.Unit.Model;
        time = ladder.Unit.FinalTime;
        int half = HalfMultiple(ladder.Unit.Grid);
        Start = Flow.Of(ladder.Multiple(2 * half)).Start;
        End = From(Start.Domain, Start.Density, cancellationToken);
        FlowState coarse = Flow.Of(ladder.Multiple(half)).Start;
        Rough = From(coarse.Domain, coarse.Density, cancellationToken);
        if (Model.Declared is not { } own)
        {
            Unnudged = Rough;
            Nudged = OfThePapers(coarse, cancellationToken);
            return;
        }

        // There may be a dozen terms, so their flows get a grid half as fine again.
        FlowState small = Flow.Of(ladder.Multiple(Math.Max(1, half / 2))).Start;
        EndState With(Equations equations) =>
            Solve(
                Model with
                {
                    Declared = own with { Equations = equations },
                },
                small.Domain,
                small.Density,
                cancellationToken
            );
        Unnudged = With(own.Equations);
        Nudged = OwnTerms
            .Coefficients(own.Equations, Nudge)
            .ToDictionary(one => one.Coefficient, one => (With(one.Nudged), 1));
        Constants = OwnTerms.Constants(own, Nudge, With);
    }

    public GrowthModel Model { get; }

    public FlowState Start { get; }

    public EndState End { get; }

    /// <summary>The end on a grid half as fine, which tells the error of <see cref="End"/>.</summary>
    public EndState Rough { get; }

    /// <summary>The end on the grid of the nudged flows.</summary>
    public EndState Unnudged { get; }

    /// <summary>That end with a constant of a declared model multiplied by 1 + <see cref="Nudge"/>.</summary>
    public IReadOnlyDictionary<string, EndState>? Constants { get; }

    /// <summary>That end with a coefficient multiplied by 1 + <see cref="Nudge"/> to a power of ±1.</summary>
    public IReadOnlyDictionary<Coefficient, (EndState End, int Power)> Nudged { get; }

    /// <summary>The logarithm of the factor by which tissue grows under no pressure.</summary>
    public double Exponent => Model.Rate * time;

    /// <param name="ladder">The flow, with the equations that the solver is held to.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    public static TrueFlow Of(Ladder ladder, CancellationToken cancellationToken)
    {
        var slot = Shared.GetOrAdd((ScenarioWriter.Hash(ladder.Unit), ladder.Unit.Model), _ => new(null));
        lock (slot)
        {
            if (!slot.TryGetTarget(out TrueFlow? flow))
            {
                flow = new TrueFlow(ladder, cancellationToken);
                slot.SetTarget(flow);
            }

            return flow;
        }
    }

    /// <summary>The flow from any first state, on that state's own cells.</summary>
    public EndState From(Domain domain, ImmutableArray<double> density, CancellationToken cancellationToken) =>
        Solve(Model, domain, density, cancellationToken);

    /// <summary>The averages of <see cref="End"/> and <see cref="Rough"/> over the cells of a run.</summary>
    public (EndState Fine, EndState Rough) On(Grid grid)
    {
        EndState Averages(EndState state) =>
            new(
                grid,
                new ValuesShape(state.Grid.Cells, state.Density).On(grid),
                new ValuesShape(state.Grid.Cells, state.Pressure).On(grid)
            );
        return averaged.GetOrAdd(grid.CellCount, _ => (Averages(End), Averages(Rough)));
    }

    private Dictionary<Coefficient, (EndState, int)> OfThePapers(FlowState coarse, CancellationToken cancellationToken)
    {
        // A mobility μ is the same flow on a domain that is √μ times smaller.
        var smaller = new Grid(coarse.Grid.Cells, [.. coarse.Grid.Size.Select(side => side / Math.Sqrt(1 + Nudge))]);
        EndState MoreMobile(double scale)
        {
            var domain = new Domain(smaller, coarse.Domain.Obstacles.AsSpan());
            EndState end = From(domain, [.. coarse.Density.Select(density => scale * density)], cancellationToken);
            return new EndState(coarse.Grid, [.. end.Density.Select(density => density / scale)], end.Pressure);
        }

        // A feedback f is the same flow for the pressure fp, with the mobility 1/f and the density f^(1/m) ρ.
        EndState mobile = MoreMobile(1);
        EndState rescaled = Model.Stiffness is double m ? MoreMobile(Math.Pow(1 + Nudge, -1 / m)) : mobile;
        EndState lessFeedback = rescaled with { Pressure = [.. rescaled.Pressure.Select(p => (1 + Nudge) * p)] };
        GrowthModel faster = Model with { Lambda = Model.Lambda * (1 + Nudge) };
        return new()
        {
            [Coefficient.Growth] = (Solve(faster, coarse.Domain, coarse.Density, cancellationToken), 1),
            [Coefficient.Feedback] = (lessFeedback, -1),
            [Coefficient.Mobility] = (mobile, 1),
        };
    }

    private EndState Solve(
        GrowthModel model,
        Domain domain,
        ImmutableArray<double> density,
        CancellationToken cancellationToken
    )
    {
        // Steps shrink with the cells, so that two grids differ by both errors. Lines have cells to spare, and the hard
        // constraint has the smaller error in time.
        int cellsPerStep = (model.IsHard ? 2 : 1) * CellsPerStep[domain.Grid.Dimension - 1];
        var flow = new Reference(model, domain, density, time)
        {
            Steps = (domain.Grid.Cells.Max() + cellsPerStep - 1) / cellsPerStep,
        };
        StepAnswer end = flow.Solve(threads: 1, cancellationToken);
        return new EndState(domain.Grid, end.Density, end.Pressure);
    }

    // The direct solution has about 8,000 cells in 1-D, 250² and 40³. A reference that takes time steps gets a
    // quarter of that.
    private int HalfMultiple(Grid unit)
    {
        double cells = (unit.Dimension == 1 ? 1 << 13 : 1 << 16) / (Reference.IsExactInTime(Model) ? 1 : 4);
        return Math.Max(1, (int)Math.Round(Math.Pow(cells / unit.CellCount, 1.0 / unit.Dimension) / 2));
    }
}
