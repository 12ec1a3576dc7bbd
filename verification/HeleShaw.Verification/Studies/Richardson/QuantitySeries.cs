using HeleShaw.Results;
using HeleShaw.Scenarios.Input;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>
/// One quantity over the runs of a refinement. Every three runs in a row are extrapolated, and the finest three decide.
/// </summary>
internal sealed class QuantitySeries
{
    // A change that keeps more than this share of the one before has all but stopped shrinking.
    private const double Shrinking = 0.9;

    private readonly (double Step, double Value)[] points;
    private readonly Extrapolation[] estimates;
    private readonly double expectedOrder;
    private readonly double noise;

    public QuantitySeries(
        string name,
        IEnumerable<(double Step, double Value)> values,
        double expectedOrder,
        double noise
    )
    {
        Name = name;
        points = [.. values];
        estimates =
        [
            .. Enumerable
                .Range(0, points.Length - 2)
                .Select(i => Extrapolation.Of(points.AsSpan(i, 3), expectedOrder, noise)),
        ];
        this.expectedOrder = expectedOrder;
        this.noise = noise;
    }

    public string Name { get; }

    /// <summary>
    /// Set where no order is promised for these runs. The changes must then only shrink, or be below this share of the
    /// value.
    /// </summary>
    public double? SmallChange { get; init; }

    public double Value => points[^1].Value;

    public Extrapolation Finest => estimates[^1];

    /// <summary>The grid convergence index: the uncertainty over the finest value.</summary>
    public double? Index => IndexOf(Finest, Value);

    /// <summary>Why the finest value cannot be trusted, with what to try; null if it can.</summary>
    public string? Failure =>
        Finest.Behaviour switch
        {
            _ when SmallChange is not null => null,
            Behaviour.Diverging =>
                $"{Name} is diverging: its changes do not shrink, so an error that this refinement does not "
                    + "reduce has taken over",
            Behaviour.Oscillating => $"{Name} is oscillating: its changes alternate in sign, so it has no order",
            Behaviour.NonAsymptotic => Invariant(
                $"{Name} is non-asymptotic: its order is {Finest.Order:F2}, where {expectedOrder:G3} is expected"
            ),
            _ => null,
        };

    public string Summary =>
        Finest switch
        {
            { Behaviour: Behaviour.Unchanged } => Invariant($"{Name} {Value:G6}, unchanged"),
            { Order: null } => Invariant($"{Name} {Value:G6}, with no order"),
            _ => Invariant(
                $"{Name} {Value:G6} ± {Index:0.00%}, order {Finest.Order:F2}, extrapolated {Finest.Limit:G6}"
            ),
        };

    public IEnumerable<Measurement> Measurements(double? largestIndex)
    {
        yield return new Measurement($"{Name}: finest value", Value, MeasurementKind.Value);
        double change = Math.Abs(Value - points[^2].Value);
        if (Finest.Behaviour == Behaviour.Unchanged)
        {
            yield return new Measurement($"{Name}: last change", change, MeasurementKind.Margin).AtMost(
                noise,
                "the solver's own noise"
            );
            yield break;
        }

        // A sequence with no order is given 0, so that it breaks this bound and comparisons between runs can follow it.
        var order = new Measurement($"{Name}: observed order", Finest.Order ?? 0, MeasurementKind.Order);
        if (SmallChange is double share)
        {
            yield return order;
            yield return new Measurement($"{Name}: last change", change, MeasurementKind.Margin).AtMost(
                Math.Max(Shrinking * Math.Abs(points[^2].Value - points[^3].Value), share * Math.Abs(Value)),
                "changes shrink, or are so small that errors in time and space may be cancelling"
            );
        }
        else
        {
            yield return order.Between(
                expectedOrder * (1 - Extrapolation.OrderSlack),
                expectedOrder * (1 + Extrapolation.OrderSlack),
                "within a quarter of the expected order"
            );
        }

        if (Finest.Limit is double limit)
        {
            yield return new Measurement($"{Name}: extrapolated value", limit, MeasurementKind.Value);
        }

        // With no index, the study's maxIndex cannot be met.
        if ((Index ?? (largestIndex is null || SmallChange is null ? null : double.NaN)) is double index)
        {
            var measurement = new Measurement($"{Name}: grid convergence index", index, MeasurementKind.Error)
            {
                // The release took the observed order even where it was above the expected one.
                Revision = 1,
            };
            yield return largestIndex is double most ? measurement.AtMost(most, "the study's maxIndex") : measurement;
        }
    }

    public Table Table(string stepName) =>
        new(
            $"Refinement: {Name}",
            [
                new(stepName),
                new("value", "G7"),
                new("change", "0.00e0"),
                new("behaviour"),
                new("order", "F2"),
                new("extrapolated", "G7"),
                new("index", "0.000%"),
            ],
            [
                .. from i in Enumerable.Range(0, points.Length)
                let estimate = i < 2 ? null : estimates[i - 2]
                select new Cell[]
                {
                    points[i].Step,
                    points[i].Value,
                    i == 0 ? null : (double?)(points[i].Value - points[i - 1].Value),
                    estimate is null ? null : JsonInput.Word(estimate.Behaviour),
                    estimate?.Order,
                    estimate?.Limit,
                    IndexOf(estimate, points[i].Value),
                },
            ]
        );

    public LinePlot Plot(string stepName)
    {
        List<Series> series =
        [
            new(
                "runs",
                [.. points.Select(point => point.Step)],
                [.. points.Select(point => point.Value)],
                SeriesStyle.LineAndMarkers
            ),
        ];
        if (Finest is { Order: double order, Limit: double limit })
        {
            double[] steps = [.. Enumerable.Range(0, 33).Select(k => points[^3].Step * k / 32)];
            double[] fitted =
            [
                .. steps.Select(step => limit + ((Value - limit) * Math.Pow(step / points[^1].Step, order))),
            ];
            series.Add(new(Invariant($"order {order:F2}"), steps, fitted, SeriesStyle.Reference));
        }

        string caption = $"The final {Name} against {stepName}: {JsonInput.Word(Finest.Behaviour)}.";
        return new LinePlot($"Convergence: {Name}", caption, new Axis(stepName), new Axis(Name), series);
    }

    private static double? IndexOf(Extrapolation? estimate, double value) =>
        value == 0 ? null : estimate?.Uncertainty / Math.Abs(value);
}
