using System.Collections.Concurrent;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>The end of a flow with one constant or term of its model multiplied by a factor.</summary>
/// <param name="Unchanged">The end without that, on the same grid and in the same steps.</param>
/// <param name="End">The end with it.</param>
/// <param name="Factor">Near 1.</param>
internal sealed record NudgedFlow(EndState Unchanged, EndState End, double Factor)
{
    /// <summary>The relative change of a positive quantity, for each relative change of the constant.</summary>
    public double Elasticity(Func<EndState, double> quantity) =>
        Math.Log(quantity(End) / quantity(Unchanged)) / Math.Log(Factor);
}

/// <summary>
/// How a <see cref="TrueFlow"/> changes with its model and its start. Each answer is the difference of two flows in the
/// same steps, on a grid that may be coarse because its error cancels.
/// </summary>
internal sealed class Sensitivity
{
    /// <summary>The relative change of a constant. Its effect is needed to two digits.</summary>
    public const double Nudge = 0.01;

    // For a flow that takes steps, of which there may be a dozen. A direct solution may have eight times as many.
    private const int MostCells = 1 << 12;

    private readonly ConcurrentDictionary<string, NudgedFlow> solved = new();
    private readonly Scenario scenario;
    private readonly Reference reference;
    private readonly int threads;

    public Sensitivity(TrueFlow flow, int threads, CancellationToken cancellationToken)
    {
        this.threads = threads;
        bool isExact = Reference.IsExactInTime(flow.Model);
        int cells = Cells(flow, isExact);
        scenario = flow.Scenario.OnCells(cells);
        reference = Reference.Of(scenario, flow.Time) with { IsForComparison = !isExact };
        if (isExact && cells == flow.Rough.Grid.Cells[0])
        {
            Unchanged = flow.Rough;
            return;
        }

        StepAnswer end = reference.Solve(threads, cancellationToken);
        Unchanged = EndState.Of(reference.Domain, end);
        reference = reference.InStepsOf(end);
    }

    public GrowthModel Model => reference.Model;

    /// <summary>The end on the grid of the nudged flows.</summary>
    public EndState Unchanged { get; }

    /// <summary>The flow under equations in which something is 1 + <see cref="Nudge"/> times the model's.</summary>
    /// <param name="name">What that is. A name is solved for once.</param>
    /// <param name="nudged">The equations.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    public NudgedFlow To(string name, Equations nudged, CancellationToken cancellationToken) =>
        solved.GetOrAdd(name, _ => Nudged(reference with { Changed = nudged }, cancellationToken));

    /// <summary>The flow with each named constant nudged, but for those that are 0 or cannot be changed.</summary>
    public IReadOnlyDictionary<string, NudgedFlow> ToConstants(CancellationToken cancellationToken)
    {
        Dictionary<string, NudgedFlow> flows = [];
        foreach ((string name, double value) in Model.Constants.Where(constant => constant.Value != 0))
        {
            try
            {
                flows[name] = solved.GetOrAdd(name, _ =>
                    Nudged(Under(Model.With(name, (1 + Nudge) * value)), cancellationToken)
                );
            }
            catch (InputException)
            {
                // It cannot be changed, as the exponent in (1 − p)ⁿ above p = 1 cannot, and is then never blamed.
            }
        }

        return flows;
    }

    /// <summary>The flow from any first state, on that state's own cells. All take the same steps.</summary>
    public EndState From(Domain domain, ImmutableArray<double> density, CancellationToken cancellationToken) =>
        End(reference with { Domain = domain, Density = density }, cancellationToken);

    /// <summary>The cells along x: those of the rough grid or half as many, and fewer if that is still too many.</summary>
    private static int Cells(TrueFlow flow, bool isExact)
    {
        Grid own = flow.Scenario.Grid;
        Grid rough = flow.Rough.Grid;
        double most =
            rough.Cells[0]
            * Math.Min(
                isExact ? 1 : 0.5,
                Math.Pow((isExact ? 8.0 : 1) * MostCells / rough.CellCount, 1.0 / own.Dimension)
            );

        // Cells must stay cubes, and a thin wall could vanish on a grid coarser than the scenario's.
        int common = own.Cells.Aggregate(
            (one, other) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(one, other)
        );
        bool mayCoarsen = own.CellCount > MostCells && flow.Scenario.Obstacles.IsEmpty;
        int unit = own.Cells[0] / (mayCoarsen ? common : 1);
        return Math.Min(rough.Cells[0], unit * Math.Max(1, (int)(most / unit)));
    }

    /// <summary>The flow of a model with other constants, which a formula for the start may use too.</summary>
    private Reference Under(GrowthModel model)
    {
        Scenario other = scenario with { Model = model };
        Shape Read(Shape shape) =>
            shape is FormulaShape formula && model.Units == Units.Same
                ? ShapeReader.One(formula.Source, other, obstacle: false)
                : shape;
        Reference start = Reference.Of(other with { Initial = [.. scenario.Initial.Select(Read)] }, reference.Duration);
        return reference with { Changed = model.Equations, Density = start.Density };
    }

    private NudgedFlow Nudged(Reference flow, CancellationToken cancellationToken) =>
        new(Unchanged, End(flow, cancellationToken), 1 + Nudge);

    private EndState End(Reference flow, CancellationToken cancellationToken) =>
        EndState.Of(flow.Domain, flow.Solve(threads, cancellationToken));
}
