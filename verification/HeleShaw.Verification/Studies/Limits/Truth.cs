using System.Collections.Concurrent;
using HeleShaw.References.Direct;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What a limit study knows before any solver runs: its true flow, and the gauges that judge a solver's.
/// </summary>
internal sealed class Truth
{
    // A quantity that a 1% error in growth moves by under 0.02% is no gauge of it.
    private const double LeastScale = 0.02;

    private readonly Ladder ladder;
    private readonly IReadOnlyDictionary<Coefficient, NudgedFlow> terms;
    private readonly IReadOnlyDictionary<string, NudgedFlow> constants;

    public Truth(Ladder ladder, CancellationToken cancellationToken)
    {
        this.ladder = ladder;
        Flow = StudyFlows.Of(ladder, cancellationToken);
        Sensitivity = Flow.Sensitivity(cancellationToken);
        terms = OwnTerms.Flows(Sensitivity, cancellationToken);
        constants = Sensitivity.ToConstants(cancellationToken);
        Gauge[] ofDensity = [.. DensityGauges().Where(gauge => gauge.Scale >= LeastScale)];
        var harmonics = new Harmonics(End);
        Radius = harmonics.Radius;
        IEnumerable<Gauge> ofShape = ofDensity is [var first, ..] ? harmonics.Gauges(first.Scale, ladder.Slab) : [];
        Gauges =
        [
            .. from gauge in ofDensity.Concat(PressureGauges()).Concat(ofShape)
            select gauge with
            {
                Doubt = Flow.ErrorIn((one, other) => gauge.Error(other) - gauge.Error(one)),
                Constants = gauge.Lobes == 0 ? Constants(gauge) : null,
            },
        ];
        Change = End.Grid.Mass([.. End.Density.Zip(Flow.Start.Density, (now, then) => Math.Abs(now - then))]);
        Travel = Change / Perimeter(End);
    }

    public TrueFlow Flow { get; }

    public Sensitivity Sensitivity { get; }

    public Slab? Slab => ladder.Slab;

    public EndState End => Flow.End;

    public IReadOnlyList<Gauge> Gauges { get; }

    /// <inheritdoc cref="Harmonics.Radius"/>
    public double Radius { get; }

    /// <summary>
    /// The distance in L¹ from the first density to the last: for the hard constraint, the mass gained.
    /// </summary>
    public double Change { get; }

    /// <summary>
    /// How far the front moves: the change of density over the front's size. Cells are coarse or fine against this.
    /// </summary>
    public double Travel { get; }

    /// <summary>
    /// The total variation of the density, which is never taken for less than a front across the smallest section.
    /// </summary>
    private static double Perimeter(EndState state)
    {
        Grid grid = state.Grid;
        double least = Math.Min(1, state.Density.Max()) * grid.CellCount / grid.Cells.Max();
        return Math.Max(Fields.Jumps(grid, state.Density), least) * grid.CellVolume / grid.Spacing;
    }

    private IEnumerable<Gauge> DensityGauges()
    {
        var dilute = new EndState(End.Grid, [.. End.Density.Zip(Flow.Start.Density, GrownFreely)], []);
        yield return DensityGauge(Gauge.Mass, state => state.Mass, null, conserved: false, dilute);
        Grid grid = End.Grid;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            // cosh 2x has no flux through x = 0, so it is conserved unless the pressure meets the far wall or an
            // obstacle.
            var moment = ConservedMoment.Mirrored([
                .. Enumerable.Range(0, grid.Dimension).Select(other => other == axis ? 1.0 : 0),
            ]);
            double Moment(EndState state) => moment.Of(state.Grid.Cells, state.Grid.Size, state.Density.AsSpan());
            bool conserved =
                Reference.IsOneSolve(Flow.Model) && !PressesFarWall(axis) && !Flow.Start.Domain.HasObstacles;
            string name = $"{(conserved ? "conserved moment" : "moment")} along {"xyz"[ladder.Slab?.Axis ?? axis]}";
            yield return DensityGauge(name, Moment, axis, conserved, dilute);
        }
    }

    private bool PressesFarWall(int axis) =>
        End
            .Pressure.Where(
                (pressure, cell) => pressure > 0 && End.Grid.IndexAlong(cell, axis) == End.Grid.Cells[axis] - 1
            )
            .Any();

    /// <summary>Its unit of error is the change that an error in growth makes.</summary>
    private Gauge DensityGauge(string name, Func<EndState, double> of, int? axis, bool conserved, EndState dilute)
    {
        double atEnd = of(End);
        double value = conserved ? Math.Exp(Flow.Exponent) * of(new EndState(End.Grid, Flow.Start.Density, [])) : atEnd;
        double scale = terms[Coefficient.Growth].Elasticity(of);
        return new Gauge(name, of, value, scale)
        {
            Sensitivities = Sensitivities(of, scale, axis, 0, Math.Min(1, of(dilute) / atEnd * Flow.Exponent / scale)),
        };
    }

    /// <summary>A cell's density if no pressure has reached it, and otherwise 0.</summary>
    private double GrownFreely(double density, double initial) =>
        Math.Abs(density - (Math.Exp(Flow.Exponent) * initial)) <= Sensitivity.Nudge * density ? density : 0;

    /// <summary>
    /// The pressure's component along the true one: a weight that vanishes at the front, where methods differ.
    /// </summary>
    private IEnumerable<Gauge> PressureGauges()
    {
        double peak = End.Pressure.Max();
        if (peak > 0)
        {
            var weight = new ValuesShape(
                End.Grid.Cells,
                [.. End.Pressure.Select(pressure => Math.Max(0, pressure) / peak)]
            );
            var weights = new ConcurrentDictionary<int, ImmutableArray<double>>();
            double Of(EndState state) =>
                state.Grid.Mass([
                    .. weights
                        .GetOrAdd(state.Grid.CellCount, _ => weight.On(state.Grid))
                        .Zip(state.Pressure, (a, b) => a * b),
                ]);
            yield return new Gauge(Gauge.Pressure, Of, Of(End), 1) { Sensitivities = Sensitivities(Of, 1, null, 1, 0) };
        }
    }

    private Dictionary<string, double>? Constants(Gauge gauge) =>
        constants.Count == 0
            ? null
            : constants.ToDictionary(
                one => one.Key,
                one => Math.Round(one.Value.Elasticity(gauge.Of) / gauge.Scale, 3)
            );

    /// <param name="of">The quantity.</param>
    /// <param name="scale">The relative change of it that counts as an error of 1.</param>
    /// <param name="momentAxis">For a moment, its axis: only the flux along it changes the moment.</param>
    /// <param name="pressure">To the pressure that is reported.</param>
    /// <param name="dilute">To the growth of tissue that is not saturated.</param>
    private Dictionary<Coefficient, double> Sensitivities(
        Func<EndState, double> of,
        double scale,
        int? momentAxis,
        double pressure,
        double dilute
    )
    {
        var found = terms.ToDictionary(one => one.Key, one => one.Value.Elasticity(of) / scale);
        found[Coefficient.DiluteGrowth] = dilute;
        found[Coefficient.Pressure] = pressure;
        double mobility = found[Coefficient.Mobility];
        for (int axis = 0; axis < ladder.Dimension; axis++)
        {
            int? only = ladder.Slab?.Axis ?? momentAxis;
            found[Coefficient.FluxX + axis] = only is null
                ? mobility / ladder.Dimension
                : (only == axis ? mobility : 0);
        }

        return found.ToDictionary(pair => pair.Key, pair => Math.Round(pair.Value, 3));
    }
}
