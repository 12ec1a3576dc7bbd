using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>One gauge's errors over the runs of a limit study, and the verdict on their limit.</summary>
internal sealed class GaugeSeries
{
    // A band is weak if noise has doubled it, or if the grid is too coarse for it to catch a few percent.
    private const double WeakFactor = 2;
    private const double WeakBand = 0.02;

    // The sensitivities are linear, and those of the true model, which a solver's may miss by its model error.
    private const double Margin = 1.15;

    private readonly double gridFloor;
    private readonly BandLimits limits;
    private readonly LimitEstimate[] estimates;
    private readonly LimitEstimate estimate;
    private readonly double modelError;

    /// <param name="gauge">The quantity.</param>
    /// <param name="errors">Its errors.</param>
    /// <param name="noise">What the flow's other quantities show.</param>
    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="solver">Its declared order and model error count.</param>
    public GaugeSeries(Gauge gauge, Trend errors, FlowNoise noise, double cell, SolverInfo solver)
    {
        Gauge = gauge;
        Errors = errors;
        bool isPressure = gauge.Name == Gauge.Pressure;
        double order = Math.Min(1, solver.Order);
        gridFloor = BandLimits.Of(cell, isPressure).Floor;
        double spread = Math.Max(noise.Spread, FlowNoise.SpreadOf(errors));
        limits = BandLimits.Of(Math.Pow(cell, order), isPressure, spread, noise.Jitter);

        // A solver of an order q below 1 has errors in powers of τ^q, though in some flows it may reach order 1.
        LimitEstimate InPowersOf(double power) =>
            LimitEstimate.Of(FlowNoise.Stretched(errors, power), limits, noise.Scatter(power));
        estimates = order < 1 ? [InPowersOf(order), InPowersOf(1)] : [InPowersOf(1)];
        estimate = estimates.MinBy(one => Math.Abs(one.Value) - one.Band)!;
        modelError = solver.ModelError * Math.Max(1, gauge.Sensitivities.GetValueOrDefault(Coefficient.Growth));
    }

    public Gauge Gauge { get; }

    public Trend Errors { get; }

    public double Band => estimate.Band + Gauge.Doubt + modelError;

    /// <summary>The most that noise in a run can excuse.</summary>
    public double Cap => limits.Cap;

    public Limit Limit =>
        new(
            Gauge.Name,
            estimate.Value,
            Band,
            Beyond(estimates.Max(one => one.Caught)),
            Weak: estimate.Band > Math.Min(WeakFactor * gridFloor, WeakBand),
            Gauge.Sensitivities
        )
        {
            Constants = Gauge.Constants,
            Noisy = estimate.Noisy,
            CaughtAtCap = Beyond(estimates.Max(one => one.CaughtAtCap)),
        };

    public string Summary => $"{Gauge.Name} {Percent.Signed(estimate.Value)} ± {Percent.Size(Percent.Share(Band))}";

    public IEnumerable<Measurement> Measurements()
    {
        // A limit is a difference of nearly equal errors, so only a move on the scale of its band is news.
        yield return new Measurement($"{Gauge.Name}: limit of the error", estimate.Value, MeasurementKind.Error)
        {
            Tolerance = gridFloor / 10,
            Revision = 1,
        }.Between(-Band, Band, Reason());
        yield return new Measurement($"{Gauge.Name}: error of the finest run", Errors.Finest, MeasurementKind.Error)
        {
            Tolerance = gridFloor / 100,
        };
    }

    /// <summary>
    /// The limit in bands, for a series that is mostly noise, and so nothing for a baseline to follow.
    /// </summary>
    public Measurement InBands(string name) =>
        new Measurement(name, Math.Abs(estimate.Value) / Band, MeasurementKind.Margin).AtMost(1, Reason());

    private double Beyond(double caught) => Margin * (caught + Gauge.Doubt + modelError);

    private string Reason()
    {
        string source = estimate switch
        {
            { Noisy: true } => "the cap for this problem, as the runs scatter widely",
            _ when estimate.Band > limits.Floor => "five times the scatter of the extrapolations",
            _ => "the floor for this problem",
        };
        return $"{source}, and the reference's own error{(modelError > 0 ? ", and the declared model error" : "")}";
    }
}
