namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>One quantity's errors against an exact solution, split by their causes.</summary>
internal sealed class ExactErrors(Refinement runs, IReadOnlyList<ErrorPoint> points, Func<ErrorPoint, bool> isFitted)
{
    public string Quantity => points[0].Quantity;

    public IReadOnlyList<ErrorPoint> Points => points;

    public Trend All { get; } = runs.Follow("error", points.Select(point => point.Error));

    public Trend Fitted { get; } = Follow(points[0].Quantity, points.Where(isFitted), point => point.Error);

    public bool HasOrder => Fitted.Points.Length >= 2;

    /// <summary>
    /// The order that a flawless solver would show on the fitted runs; NaN where exact time steps are not known.
    /// </summary>
    public double PredictedOrder =>
        Follow(Quantity, points.Where(isFitted), point => point.TimeError + point.Budget.Bias).Order;

    private bool Split => points[0].TimeError is not null;

    private string Heading => char.ToUpperInvariant(Quantity[0]) + Quantity[1..];

    public IEnumerable<Measurement> Measurements()
    {
        foreach (ErrorPoint point in points)
        {
            // Where bias cancels the time error, a larger total is no worse.
            string place = Refinement.Place(point.Run);
            yield return point.Bounded(place);
            yield return new Measurement(
                $"{Quantity}: error, {place}",
                point.Error,
                isFitted(point) ? MeasurementKind.Error : MeasurementKind.Value
            )
            {
                Tolerance = point.Tolerance,
            };
            if (Quantity != ErrorPoint.Pressure)
            {
                yield return new Measurement($"{Quantity}, {place}", point.Value, MeasurementKind.Value);
            }
        }
    }

    public Table Tabulate(bool entropic)
    {
        bool joint = runs.RefinesGrid;
        bool length = Quantity != ErrorPoint.Pressure;
        return Table.Of(
            $"{Heading} error",
            runs.StepsColumn,
            runs.TauColumn,
            joint ? runs.SpacingColumn : null,
            joint && entropic ? runs.Column("ε", run => run.Parameters.Epsilon) : null,
            points.Column(length ? Quantity : "peak", point => point.Value, "F7"),
            All.Column(),
            All.OrderColumn(),
            Split ? points.Column("time error", point => point.TimeError) : null,
            Split ? points.Column("grid-and-ε error", point => point.GridError) : null,
            length && entropic ? points.Column("predicted bias", point => point.Budget.Bias) : null,
            length && entropic ? points.Column("unexplained", point => point.Unexplained) : null,
            points.Column("bound", point => point.Allowed),
            entropic && !joint
                ? points.Column("ruled by", point => point.TimeDominates ? "time (fitted)" : point.RuledBy)
                : null
        );
    }

    public LinePlot Plot()
    {
        string total = double.IsFinite(Fitted.Order) ? Invariant($"total, order {Fitted.Order:F2}") : "total";
        List<Series> curves = Fitted.Points.IsEmpty ? [] : [Fitted.Sizes().Curve() with { Label = total }];
        curves.AddRange(
            from point in points
            where !isFitted(point)
            group point by point.TimeDominates ? "total" : $"total, ruled by {point.RuledBy}" into alike
            select Follow(alike.Key, alike, point => point.Error).Sizes().Curve(SeriesStyle.OpenMarkers)
        );
        if (Split)
        {
            curves.Add(Follow("time error", points, point => point.TimeError).Sizes().Curve(SeriesStyle.Line));
            curves.Add(Follow("grid-and-ε error", points, point => point.GridError).Sizes().Curve(SeriesStyle.Line));
        }

        string hollow = points.All(isFitted) ? "" : " Hollow points are not fitted.";
        string caption = $"The size of the relative error of the {Quantity} at the final time.{hollow}";
        LinePlot plot = runs.Plot(caption, curves, order: 1, start: 2 * Math.Abs(points[0].Error));
        return plot with { Title = $"{Heading} error against τ" };
    }

    private static Trend Follow(string name, IEnumerable<ErrorPoint> some, Func<ErrorPoint, double?> error) =>
        new(name, [.. some.Select(point => (point.Run.Tau, error(point) ?? double.NaN))]);
}
