using System.Collections.Concurrent;
using HeleShaw.References.Direct;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies.Posing;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>What is known before any solver runs: a true flow, and the quantities by which runs of it are judged.</summary>
internal sealed class Truth
{
    // Errors are stated in the change of the density, or in that which growth makes. One below this share is no unit.
    private const double LeastChange = 0.02;

    // An answer of 0 or less is as wrong as one a million times too small, and has a logarithm.
    private const double LeastRatio = 1e-6;

    private readonly Dictionary<Coefficient, NudgedFlow> terms;
    private readonly IReadOnlyDictionary<string, NudgedFlow> constants;
    private readonly double length;
    private readonly ConcurrentDictionary<int, ImmutableArray<double>> starts = new();

    /// <param name="flow">The true flow.</param>
    /// <param name="slab">If set, the flow is in 1-D, and the runs pose it along one axis of this slab.</param>
    /// <param name="length">The unit of x in the moments. It should be no less than an eighth of the domain.</param>
    /// <param name="cancellationToken">Stops the solves for the sensitivities.</param>
    public Truth(TrueFlow flow, Slab? slab, double length, CancellationToken cancellationToken)
    {
        this.length = length;
        Flow = flow;
        Slab = slab;
        Sensitivity sensitivity = flow.Sensitivity(cancellationToken);
        terms = OwnTerms.Flows(sensitivity, cancellationToken);
        constants = sensitivity.ToConstants(cancellationToken);
        double change = Fields.Distance(End.Density, flow.Start.Density);
        MeanChange = Math.Max(change, LeastChange * End.Density.Average());
        HardlyChanges = change < MeanChange;
        Travel = MeanChange * End.Grid.CellCount * End.Grid.Spacing / Perimeter();
        NutrientLevel = flow.Model.Equations.Nutrient is { } law
            ? Math.Max(End.Nutrient.Average(), law.Steady ? 0 : law.FirstValue)
            : 0;
        Quantities = change > LeastChange * MeanChange || End.Pressure.Max() > 0 ? [.. AllQuantities()] : [];
    }

    public TrueFlow Flow { get; }

    public Slab? Slab { get; }

    public EndState End => Flow.End;

    /// <summary>None if the density stands still and there is no pressure.</summary>
    public IReadOnlyList<QuantityOfInterest> Quantities { get; }

    /// <summary>Whether the density changes so little that only its pressure and its nutrient say much.</summary>
    public bool HardlyChanges { get; }

    /// <summary>The mean distance from the first density to the last: the unit of errors in the density.</summary>
    public double MeanChange { get; }

    /// <summary>The nutrient's mean at the end, or at the start if that is more: the unit of its errors.</summary>
    public double NutrientLevel { get; }

    /// <summary>How far the front moves: the change of density over the front's size.</summary>
    public double Travel { get; }

    /// <summary>A run's state on the true flow's own axes: for a slab, the means over its cross-sections.</summary>
    public EndState Flatten(EndState state) => Slab?.Flatten(state) ?? state;

    /// <summary>One field of a run beside the true one.</summary>
    public FieldPair Beside(ComputedRun run, string field)
    {
        Grid grid = run.Domain.Grid;
        Grid flat = Slab is null ? grid : new Grid([grid.Cells[Slab.Axis]], End.Grid.Size);
        ImmutableArray<double> Spread(ImmutableArray<double> values) =>
            Slab is null
                ? values
                : [.. Enumerable.Range(0, grid.CellCount).Select(cell => values[grid.IndexAlong(cell, Slab.Axis)])];
        var start = starts.GetOrAdd(flat.CellCount, _ => new ValuesShape(End.Grid.Cells, Flow.Start.Density).On(flat));
        return new(field, run.Domain, run.OffObstacles.Field(field), Spread(Flow.On(flat).Field(field)), Spread(start));
    }

    /// <summary>The sum of the density's jumps, and never less than that of a front across the smallest section.</summary>
    private double Perimeter() =>
        Math.Max(Fields.Jumps(End.Grid, End.Density), End.Density.Max() * End.Grid.CellCount / End.Grid.Cells.Max());

    private IEnumerable<QuantityOfInterest> AllQuantities()
    {
        QuantityOfInterest?[] all =
        [
            Total(Names.Mass, state => state.Mass, axis: null, conserved: false),
            .. Enumerable.Range(0, End.Grid.Dimension).Select(Moment),
            End.Pressure.Max() > 0 ? Pressure() : null,
            Modes(Names.Shape, Names.Density, MeanChange),
            NutrientLevel > 0 ? Modes(Names.Nutrient, Names.Nutrient, NutrientLevel) : null,
        ];
        return all.OfType<QuantityOfInterest>();
    }

    /// <summary>cosh 2x has no flux through x = 0, so it is conserved unless pressure meets the far wall or an obstacle.</summary>
    private QuantityOfInterest? Moment(int axis)
    {
        Grid grid = End.Grid;
        var moment = ConservedMoment.Mirrored([.. grid.Cells.Select((_, other) => other == axis ? 1.0 : 0)]);
        bool conserved =
            Reference.IsOneSolve(Flow.Model)
            && length == 1
            && !Flow.Start.Domain.HasObstacles
            && !End.Pressure.Where((p, cell) => p > 0 && grid.IndexAlong(cell, axis) == grid.Cells[axis] - 1).Any();
        string name = $"{(conserved ? "conserved moment" : "moment")} along {"xyz"[Slab?.Axis ?? axis]}";
        ImmutableArray<double> size = [.. grid.Size.Select(side => side / length)];
        return Total(name, state => moment.Of(state.Grid.Cells, size, state.Density.AsSpan()), axis, conserved);
    }

    /// <summary>An integral of the density. Its error is the relative error in growth that would cause as much.</summary>
    private QuantityOfInterest? Total(string name, Func<EndState, double> of, int? axis, bool conserved)
    {
        double scale = terms[Coefficient.Growth].Elasticity(of);
        if (!(Math.Abs(scale) >= LeastChange))
        {
            return null;
        }

        double free = Math.Exp(Flow.Exponent);
        double Of(IEnumerable<double> density) => of(new EndState(End.Grid, [.. density], []));
        double value = conserved ? free * Of(Flow.Start.Density) : of(End);
        var grownFreely = End.Density.Zip(Flow.Start.Density, (now, then) =>
            Math.Abs(now - (free * then)) <= Sensitivity.Nudge * now ? now : 0
        );
        double dilute = Math.Clamp(Of(grownFreely) / of(End) * Flow.Exponent / scale, 0, 1);

        // Tissue that a front overtakes has grown freely for part of the time, which leaves that sensitivity unknown.
        bool isKnown = dilute == 0 || End.Pressure.Max() == 0;
        var total = Quantity(
            name,
            state => [LogRatio(of(state), value) / scale],
            conserved ? axis : null,
            isKnown ? dilute : null
        );
        double gain = Math.Max(1, MeanChange / End.Density.Average() / Math.Abs(scale));
        return total with { Known = total.Known with { Gain = gain } };
    }

    /// <summary>The pressure weighted by the true one, which vanishes at the front, where methods differ.</summary>
    private QuantityOfInterest Pressure()
    {
        double Of(EndState state) =>
            state.Grid.Mass([.. Flow.On(state.Grid).Pressure.Zip(state.Pressure, (weight, p) => weight * p)]);
        double value = Of(End);
        return Quantity(Names.Pressure, state => [LogRatio(Of(state), value)], axis: null, dilute: 0);
    }

    private QuantityOfInterest Modes(string name, string field, double unit)
    {
        double[] Error(EndState state) =>
            QuantityOfInterest.CosineModes(
                state.Grid,
                [.. state.Field(field).Zip(Flow.On(state.Grid).Field(field), (one, exact) => (one - exact) / unit)]
            );
        return Quantity(name, Error, axis: null, dilute: null);
    }

    /// <param name="name">The quantity.</param>
    /// <param name="error">Its error in a state.</param>
    /// <param name="axis">For a conserved moment, its axis.</param>
    /// <param name="dilute">Its sensitivity to the growth of tissue that is not saturated, if that is known.</param>
    private QuantityOfInterest Quantity(string name, Func<EndState, double[]> error, int? axis, double? dilute)
    {
        // The nudged flows share their unchanged one, and the comparisons the truth.
        var errors = new Dictionary<EndState, double[]>(ReferenceEqualityComparer.Instance);
        double[] Of(EndState state) => errors.GetValueOrDefault(state) ?? (errors[state] = error(state));
        double[] Slope(NudgedFlow flow) => Of(flow.End).Minus(Of(flow.Unchanged)).Times(1 / Math.Log(flow.Factor));
        var slopes = terms.ToDictionary(term => term.Key, term => Slope(term.Value));
        double[] mobility = slopes[Coefficient.Mobility];
        slopes[Coefficient.Pressure] = Array.ConvertAll(mobility, _ => name == Names.Pressure ? 1.0 : 0);
        if (NutrientLevel > 0)
        {
            slopes[Coefficient.Nutrient] =
                name == Names.Nutrient
                    ? QuantityOfInterest.CosineModes(End.Grid, [.. End.Nutrient]).Times(1 / NutrientLevel)
                    : mobility.Times(0);
        }

        if (dilute is double share)
        {
            slopes[Coefficient.DiluteGrowth] = [share];
        }

        // Along a curved front the axes act together. Only a conserved moment is known to depend on its own axis alone.
        if ((End.Grid.Dimension == 1 ? Slab?.Axis ?? 0 : axis) is int only)
        {
            for (int along = 0; along < (Slab?.Dimension ?? End.Grid.Dimension); along++)
            {
                slopes[Coefficient.FluxX + along] = mobility.Times(only == along ? 1 : 0);
            }
        }

        var known = new QuantityErrors(name, [], Flow.ErrorIn((one, other) => Of(other).Minus(Of(one)).Size()))
        {
            Sensitivities = slopes,
            Constants = constants.ToDictionary(constant => constant.Key, constant => Slope(constant.Value)),
        };
        return new QuantityOfInterest(name, error, known);
    }

    // A logarithm, so that an error in the rate of exponential growth comes out as itself.
    private static double LogRatio(double value, double exact) => Math.Log(Math.Max(value / exact, LeastRatio));
}
