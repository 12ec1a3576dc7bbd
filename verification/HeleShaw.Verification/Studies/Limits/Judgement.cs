using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Every series that the four runs of a limit study give. The study picks those that it asserts.</summary>
internal sealed class Judgement
{
    // A pressure below this share of λ moves nothing, and solvers leave it to their tolerances.
    private const double LeastPressure = 0.01;

    // A fixed exponent m lowers the density by log(1/p)/m and spreads the rest, which is several times its 2/m in
    // growth.
    private const double ModelErrorInFields = 4;

    // On fewer cells along an axis, even an exact answer has rough moments and harmonics.
    private const int FewestCells = 6;

    private readonly Refinement runs;
    private readonly SolverInfo solver;

    public Judgement(
        Refinement runs,
        RunFields[] fields,
        Truth truth,
        SolverInfo solver,
        CancellationToken cancellationToken
    )
    {
        this.runs = runs;
        this.solver = solver;
        Runs = fields;
        Truth = truth;
        Cell = runs[^1].Grid.Spacing / truth.Travel;
        bool hasPressure = fields.All(run => run.Pressure is not null);
        bool hasStart = fields.Any(run => !run.State.OwnStart.IsEmpty);
        Gauge[] gauges = [.. truth.Gauges.Where(gauge => hasPressure || gauge.Name != Gauge.Pressure)];

        // What the solver's own start does to each gauge is taken out of its errors, and must itself vanish.
        (EndState Own, EndState Given)[] starts = hasStart
            ? [.. fields.Select(run => run.FlowsFromStarts(cancellationToken))]
            : [];
        double OfStart(Gauge gauge, int run) =>
            hasStart ? gauge.Error(starts[run].Own) - gauge.Error(starts[run].Given) : 0;
        double Bias(Gauge gauge, int run) =>
            EntropicBias(runs[run]) * gauge.Sensitivities.GetValueOrDefault(Coefficient.Growth);
        Gauges = Series(gauges, (gauge, run) => gauge.Error(fields[run].End) - Bias(gauge, run) - OfStart(gauge, run));
        StartLimit = hasStart ? Series(gauges, OfStart).MaxBy(one => Math.Abs(one.Limit.Value) / one.Band) : null;

        EndState fine = truth.Flow.On(Finest.End.Grid);
        double volume = fine.Grid.CellCount * fine.Grid.CellVolume;

        // The entropic step blurs by about √ε each time, which on these grids may be as wide as the tumour.
        bool isEntropic = solver.Scheme == SolverScheme.Entropic;
        double blur = isEntropic ? Math.Sqrt(runs[^1].Steps * runs[^1].Parameters.Epsilon) / truth.Travel : 0;

        // The cells cannot be nearer the truth than their sum, so noise that is excused there is excused in them.
        double noise = Math.Max(FieldSeries.Noise(Cell), Mass is { Limit.Noisy: true } ? Mass.Cap : 0) + blur;
        StartField = hasStart ? Norms(run => run.Start, truth.Change / volume, noise, 0) : null;

        // The cells keep the errors of the solver's own start, which are judged on their own.
        noise += StartField?.Errors.Finest ?? 0;
        double declared = ModelErrorInFields * solver.ModelError;
        double overChange = fine.Mass / truth.Change;
        double doubt =
            truth.Flow.ErrorIn(fine.Grid, (one, other) => Fields.RelativeDistance(other.Density, one.Density))
            * overChange;
        Density = Norms(run => run.Density, truth.Change / volume, noise + (declared * overChange), doubt);
        if (hasPressure && fine.Pressure.Max() > LeastPressure * runs[^1].Lambda)
        {
            // A pressure grows with the square of a tumour's size.
            doubt = truth.Flow.ErrorIn(fine.Grid, (one, other) =>
                Fields.RelativeDistance(other.Pressure, one.Pressure)
            );
            Pressure = Norms(run => run.Pressure!, fine.Pressure.Average(), 2 * (noise + declared), doubt);
        }
    }

    /// <summary>Coarsest first.</summary>
    public IReadOnlyList<RunFields> Runs { get; }

    public RunFields Finest => Runs[^1];

    public Truth Truth { get; }

    /// <summary>The finest run's cell over the distance that the front travels.</summary>
    public double Cell { get; }

    public IReadOnlyList<GaugeSeries> Gauges { get; }

    public GaugeSeries? Mass => Gauges.FirstOrDefault(one => one.Gauge.Name == Gauge.Mass);

    /// <summary>Whether the flow is that of one ball, clear of obstacles, whose front should stay round.</summary>
    public bool IsRound => runs[0] is { Initial: [BallShape], Obstacles: [], Grid.Dimension: > 1 };

    /// <summary>For a round flow: the gauge of shape whose limit is furthest from 0, in bands.</summary>
    public GaugeSeries? Shape =>
        Gauges.Where(one => IsRound && one.Gauge.Lobes > 0).MaxBy(one => Math.Abs(one.Limit.Value) / one.Band);

    /// <summary>Its errors are over the change of the true density.</summary>
    public FieldSeries Density { get; }

    /// <summary>Null if the solver gave none, or the flow has next to none.</summary>
    public FieldSeries? Pressure { get; }

    /// <summary>If the solver handed in its start: the gauge on which that has the most lasting effect.</summary>
    public GaugeSeries? StartLimit { get; }

    public FieldSeries? StartField { get; }

    private GaugeSeries[] Series(Gauge[] gauges, Func<Gauge, int, double> error)
    {
        Trend[] trends =
        [
            .. gauges.Select(gauge => runs.Follow(gauge.Name, runs.Select((_, run) => error(gauge, run)))),
        ];

        // The pressure has other units, and a noise of its own.
        var noise = new FlowNoise(
            [.. trends.Where((trend, i) => gauges[i].Lobes == 0 && trend.Name != Gauge.Pressure)],
            [.. trends.Where((_, i) => gauges[i].Lobes > 0)]
        )
        {
            IsResolved = runs[0].Grid.Cells.Max() >= FewestCells,
        };
        return [.. gauges.Zip(trends, (gauge, trend) => new GaugeSeries(gauge, trend, noise, Cell, solver))];
    }

    private FieldSeries Norms(Func<RunFields, FieldPair> field, double scale, double allowed, double doubt)
    {
        FieldPair[] pairs = [.. Runs.Select(field)];

        // The entropic step leaves a layer beside each wall, which never becomes a smaller part of a slab.
        double MeanError(FieldPair pair) =>
            solver.Scheme == SolverScheme.Entropic && Truth.Slab is { } slab
                ? slab.Profile(pair.Domain.Grid, [.. pair.Error]).Average(Math.Abs)
                : pair.MeanError;
        Trend errors = runs.Follow(pairs[0].Name, pairs.Select(pair => MeanError(pair) / scale));
        return new FieldSeries(errors, allowed, doubt, solver.Order);
    }

    /// <summary>
    /// The entropic step's known error in growth. It goes as h log h, which no polynomial extrapolates.
    /// </summary>
    private double EntropicBias(Scenario run)
    {
        if (solver.Scheme != SolverScheme.Entropic || run is not { Debias: false, Scheme: TimeScheme.GradientFlow })
        {
            return 0;
        }

        double epsilon = run.Parameters.Epsilon;
        return epsilon * ErrorBudget.LogPartition(run.Grid, epsilon) / (4 * run.Tau * run.Lambda);
    }
}
