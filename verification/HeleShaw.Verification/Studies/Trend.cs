namespace HeleShaw.Verification.Studies;

/// <summary>
/// One signed quantity, most often an error, over the runs of a <see cref="Refinement"/>: its order, its limit, its
/// column in a table and its curve. An order of NaN means that there is none, and never passes a bound.
/// </summary>
/// <param name="Name">The quantity.</param>
/// <param name="Points">Its value at each step, coarsest first.</param>
internal sealed record Trend(string Name, ImmutableArray<(double Step, double Value)> Points)
{
    /// <summary>
    /// An order is as expected within this share of the expected one. For order 1 that is halfway to order ½, which
    /// leaves room for the second-order terms of long steps.
    /// </summary>
    public const double OrderSlack = 0.25;

    public double Finest => Points[^1].Value;

    /// <summary>
    /// The least-squares slope of log |value| against log step. Errors that vanish or change sign follow no power law,
    /// however straight their sizes lie, so they give NaN, as do fewer than two different steps.
    /// </summary>
    public double Order =>
        Points.DistinctBy(point => point.Step).Count() >= 2
        && (Points.All(point => point.Value > 0) || Points.All(point => point.Value < 0))
            ? MathNet
                .Numerics.Fit.Line(
                    [.. Points.Select(point => Math.Log(point.Step))],
                    [.. Points.Select(point => Math.Log(Math.Abs(point.Value)))]
                )
                .B
            : double.NaN;

    /// <summary>The order from each point's predecessor to it; NaN for the first.</summary>
    public double[] PairwiseOrders => [.. Points.Select((_, i) => i == 0 ? double.NaN : Over((i - 1)..(i + 1)).Order)];

    /// <summary>The polynomial through the points, at a step of 0: Richardson's extrapolation for any ratios.</summary>
    public double Limit
    {
        get
        {
            double sum = 0;
            foreach ((double step, double value) in Points)
            {
                double term = value;
                foreach ((double other, _) in Points)
                {
                    term *= other == step ? 1 : other / (other - step);
                }

                sum += term;
            }

            return sum;
        }
    }

    public Trend Over(Range runs) => this with { Points = Points[runs] };

    /// <summary>The finest runs, or all if there are fewer.</summary>
    public Trend Last(int count) => this with { Points = [.. Points.TakeLast(count)] };

    /// <summary>The largest size that any earlier point predicts for the last one, if sizes fall at an order.</summary>
    public double Envelope(double order) =>
        Points
            .SkipLast(1)
            .Select(point => Math.Abs(point.Value) * Math.Pow(Points[^1].Step / point.Step, order))
            .Aggregate(0.0, Math.Max);

    /// <summary>The order, with no bound yet.</summary>
    public Measurement FittedOrder(string? name = null) =>
        new(name ?? $"{Name}: fitted order", Order, MeasurementKind.Order);

    /// <summary>The order, which must be 1 to within the slack.</summary>
    public Measurement FirstOrder(string name, string reason) =>
        FittedOrder(name).Between(1 - OrderSlack, 1 + OrderSlack, reason);

    public FilledColumn Column(string format = Table.Scientific) => Points.Column(Name, point => point.Value, format);

    public FilledColumn OrderColumn() =>
        PairwiseOrders.Column("pairwise order", order => double.IsFinite(order) ? order : default(Cell), "F2");

    /// <summary>The values against the steps.</summary>
    public Series Curve(SeriesStyle style = SeriesStyle.LineAndMarkers) =>
        new(Name, [.. Points.Select(point => point.Step)], [.. Points.Select(point => point.Value)], style);

    /// <summary>The values without their signs.</summary>
    public Trend Sizes() => this with { Points = [.. Points.Select(point => (point.Step, Math.Abs(point.Value)))] };
}
