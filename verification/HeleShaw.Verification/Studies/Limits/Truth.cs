using HeleShaw.References.Direct;
using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What a limit study knows before any solver runs: the true end of its flow, and the gauges that judge a solver's.
/// </summary>
internal sealed class Truth
{
    // The sensitivities are differences over this relative change, and are needed to two digits.
    private const double Nudge = 0.01;

    // A quantity that a 1% error in growth moves by under 0.02% is no gauge of it.
    private const double LeastScale = 0.02;

    private readonly Ladder ladder;
    private readonly FlowState start;
    private readonly EndState rough;
    private readonly EndState faster;
    private readonly EndState moreMobile;
    private readonly EndState lessFeedback;
    private readonly GrowthModel model;
    private readonly double exponent;

    /// <param name="ladder">The flow.</param>
    /// <param name="model">The equations that the solver is held to.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    public Truth(Ladder ladder, GrowthModel model, CancellationToken cancellationToken)
    {
        this.ladder = ladder;
        this.model = model;
        Scenario unit = ladder.Unit;
        double time = unit.Tau * unit.Steps;
        exponent = model.Rate * time;
        EndState Solve(FlowState from, double lambda, double mobility, double scale = 1)
        {
            // A mobility μ is the same flow on a domain that is √μ times smaller.
            var grid = new Grid(from.Grid.Cells, [.. from.Grid.Size.Select(side => side / Math.Sqrt(mobility))]);
            var domain = new Domain(grid, from.Domain.Obstacles.AsSpan());
            double[] scaled = [.. from.Density.Select(density => scale * density)];
            StepAnswer end = Reference.Solve(
                model with
                {
                    Lambda = lambda,
                },
                domain,
                scaled,
                time,
                1,
                cancellationToken
            );
            return new EndState(from.Grid, [.. end.Density.Select(density => density / scale)], end.Pressure);
        }

        int half = HalfMultiple(unit.Grid);
        start = Flow.Of(ladder.Multiple(2 * half)).Start;
        End = Solve(start, model.Lambda, 1);
        FlowState coarse = Flow.Of(ladder.Multiple(half)).Start;
        rough = Solve(coarse, model.Lambda, 1);
        faster = Solve(coarse, model.Lambda * (1 + Nudge), 1);
        moreMobile = Solve(coarse, model.Lambda, 1 + Nudge);

        // A feedback f is the same flow for the pressure fp, with the mobility 1/f and the density f^(1/m) ρ.
        EndState rescaled = model.Stiffness is double power
            ? Solve(coarse, model.Lambda, 1 + Nudge, Math.Pow(1 + Nudge, -1 / power))
            : moreMobile;
        lessFeedback = rescaled with { Pressure = [.. rescaled.Pressure.Select(pressure => (1 + Nudge) * pressure)] };
        Gauges = [.. DensityGauges().Where(gauge => gauge.Scale >= LeastScale), .. PressureGauges()];
        Travel =
            End.Grid.Mass([.. End.Density.Zip(start.Density, (now, then) => Math.Abs(now - then))]) / Perimeter(End);
    }

    public EndState End { get; }

    public IReadOnlyList<Gauge> Gauges { get; }

    /// <summary>
    /// How far the front moves: the change of density over the front's size. Cells are coarse or fine against this.
    /// </summary>
    public double Travel { get; }

    // The direct solution has about 8,000 cells in 1-D, 250² and 40³. Finite volumes take time steps too, and get a
    // quarter of that.
    private int HalfMultiple(Grid unit)
    {
        double cells = (unit.Dimension == 1 ? 1 << 13 : 1 << 16) / (model.Stiffness is null ? 1 : 4);
        return Math.Max(1, (int)Math.Round(Math.Pow(cells / unit.CellCount, 1.0 / unit.Dimension) / 2));
    }

    /// <summary>
    /// The total variation of the density, which is never taken for less than the domain's smallest section.
    /// </summary>
    private static double Perimeter(EndState state)
    {
        Grid grid = state.Grid;
        double jumps = Fields.Jumps(grid, state.Density);
        return Math.Max(jumps, (double)grid.CellCount / grid.Cells.Max()) * grid.CellVolume / grid.Spacing;
    }

    private IEnumerable<Gauge> DensityGauges()
    {
        yield return DensityGauge(Gauge.Mass, state => state.Mass, null, conserved: false);
        Grid grid = End.Grid;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            // cosh 2x has no flux through x = 0, so it is conserved unless the pressure meets the far wall or an
            // obstacle.
            var moment = ConservedMoment.Mirrored([
                .. Enumerable.Range(0, grid.Dimension).Select(other => other == axis ? 1.0 : 0),
            ]);
            double Moment(EndState state) => moment.Of(state.Grid.Cells, state.Grid.Size, state.Density.AsSpan());
            bool conserved = model.Stiffness is null && !PressesFarWall(axis) && !start.Domain.HasObstacles;
            string name = $"{(conserved ? "conserved moment" : "moment")} along {"xyz"[ladder.Slab?.Axis ?? axis]}";
            yield return DensityGauge(name, Moment, axis, conserved);
        }
    }

    private bool PressesFarWall(int axis) =>
        End
            .Pressure.Where((_, cell) => End.Grid.IndexAlong(cell, axis) == End.Grid.Cells[axis] - 1)
            .Any(pressure => pressure > 0);

    /// <summary>Its unit of error is the change that an error in growth makes.</summary>
    private Gauge DensityGauge(string name, Func<EndState, double> of, int? axis, bool conserved)
    {
        double value = conserved ? Math.Exp(exponent) * of(new EndState(start.Grid, start.Density, [])) : of(End);
        double scale = Elasticity(of, faster);
        double dilute = of(new EndState(End.Grid, [.. End.Density.Zip(start.Density, GrownFreely)], [])) / of(End);
        var gauge = new Gauge(name, of, value, scale)
        {
            Sensitivities = Sensitivities(of, scale, axis, 0, Math.Min(1, dilute * exponent / scale)),
        };
        return gauge with { Doubt = Math.Abs(gauge.Error(rough)) };
    }

    /// <summary>A cell's density if no pressure has reached it, and otherwise 0.</summary>
    private double GrownFreely(double density, double initial) =>
        Math.Abs(density - (Math.Exp(exponent) * initial)) <= Nudge * density ? density : 0;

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
            double Of(EndState state) =>
                state.Grid.Mass([.. weight.On(state.Grid).Zip(state.Pressure, (a, b) => a * b)]);
            var gauge = new Gauge(Gauge.Pressure, Of, Of(End), 1) { Sensitivities = Sensitivities(Of, 1, null, 1, 0) };
            yield return gauge with
            {
                Doubt = Math.Abs(gauge.Error(rough)),
            };
        }
    }

    private double Elasticity(Func<EndState, double> of, EndState nudged) =>
        Math.Log(of(nudged) / of(rough)) / Math.Log(1 + Nudge);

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
        double mobility = Elasticity(of, moreMobile) / scale;
        var found = new Dictionary<Coefficient, double>
        {
            [Coefficient.Growth] = Elasticity(of, faster) / scale,
            [Coefficient.DiluteGrowth] = dilute,
            [Coefficient.Feedback] = -Elasticity(of, lessFeedback) / scale,
            [Coefficient.Mobility] = mobility,
            [Coefficient.Pressure] = pressure,
        };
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
