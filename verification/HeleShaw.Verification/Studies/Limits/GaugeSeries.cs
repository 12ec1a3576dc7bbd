using HeleShaw.Results;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>One gauge's errors over the runs of a limit study, and the verdict on their limit.</summary>
internal sealed class GaugeSeries
{
    // A band is weak if noise has doubled it, or if the grid is too coarse for it to catch a few percent.
    private const double WeakFactor = 2;
    private const double WeakBand = 0.02;

    private readonly BandLimits limits;
    private readonly LimitEstimate estimate;
    private readonly double modelError;

    /// <param name="gauge">The quantity.</param>
    /// <param name="errors">Its errors.</param>
    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="modelError">The error in growth that the solver declares.</param>
    public GaugeSeries(Gauge gauge, Trend errors, double cell, double modelError)
    {
        Gauge = gauge;
        Errors = errors;
        limits = BandLimits.Of(cell, gauge.Name == Gauge.Pressure);
        estimate = LimitEstimate.Of(errors, limits);
        this.modelError = modelError * Math.Max(1, gauge.Sensitivities[Coefficient.Growth]);
    }

    public Gauge Gauge { get; }

    public Trend Errors { get; }

    public double Band => estimate.Band + Gauge.Doubt + modelError;

    public Limit Limit =>
        new(
            Gauge.Name,
            estimate.Value,
            Band,
            Band + estimate.Farthest,
            Weak: estimate.Band > Math.Min(WeakFactor * limits.Floor, WeakBand),
            Gauge.Sensitivities
        );

    public string Summary => Invariant($"{Gauge.Name} {estimate.Value:+0.00%;−0.00%;0.00%} ± {Band:0.00%}");

    public IEnumerable<Measurement> Measurements()
    {
        // A limit is a difference of nearly equal errors, so only a move on the scale of its band is news.
        yield return new Measurement($"{Gauge.Name}: limit of the error", estimate.Value, MeasurementKind.Error)
        {
            Tolerance = limits.Floor / 10,
        }.Between(-Band, Band, Reason());
        yield return new Measurement($"{Gauge.Name}: error of the finest run", Errors.Finest, MeasurementKind.Error)
        {
            Tolerance = limits.Floor / 100,
        };
    }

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
