namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>
/// One quantity over the runs of a refinement. Every three runs in a row are extrapolated, and the finest three decide.
/// </summary>
internal sealed class QuantitySeries(Trend values, double expectedOrder, double noise)
{
    // A change that keeps more than this share of the one before has all but stopped shrinking.
    private const double Shrinking = 0.9;

    private readonly ImmutableArray<(double Step, double Value)> points = values.Points;

    /// <summary>For each run, from it and the two before; null for the first two.</summary>
    private readonly Extrapolation?[] estimates =
    [
        .. values.Points.Select(
            (_, i) => i < 2 ? null : Extrapolation.Of(values.Points.AsSpan(i - 2, 3), expectedOrder, noise)
        ),
    ];

    public string Name => values.Name;

    /// <summary>
    /// Set where no order is promised for these runs. The changes must then only shrink, or be below this share of the
    /// value.
    /// </summary>
    public double? SmallChange { get; init; }

    public double Value => values.Finest;

    public Extrapolation Finest => estimates[^1]!;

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
                expectedOrder * (1 - Trend.OrderSlack),
                expectedOrder * (1 + Trend.OrderSlack),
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

    public Table Tabulate(string stepName) =>
        Table.Of(
            $"Refinement: {Name}",
            points.Column(stepName, point => point.Step, "G4"),
            points.Column("value", point => point.Value, "G7"),
            points
                .Index()
                .Column("change", at => at.Index == 0 ? default(Cell) : at.Item.Value - points[at.Index - 1].Value),
            estimates.Column("behaviour", estimate => estimate is null ? null : JsonInput.Word(estimate.Behaviour)),
            estimates.Column("order", estimate => estimate?.Order, "F2"),
            estimates.Column("extrapolated", estimate => estimate?.Limit, "G7"),
            estimates.Zip(points).Column("index", run => IndexOf(run.First, run.Second.Value), "0.000%")
        );

    public LinePlot Plot(string stepName)
    {
        List<Series> series = [values.Curve() with { Label = "runs" }];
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
