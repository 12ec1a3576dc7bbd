using HeleShaw.Results;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>One quantity's errors over the runs of a refinement: their orders, their table and their plot.</summary>
internal sealed class ErrorSeries(IReadOnlyList<ErrorPoint> points, Func<ErrorPoint, bool> isFitted)
{
    private const string Scientific = "0.00e0";

    public string Quantity => points[0].Quantity;

    public IReadOnlyList<ErrorPoint> Points => points;

    public IReadOnlyList<ErrorPoint> Fitted { get; } = [.. points.Where(isFitted)];

    public IReadOnlyList<(double Step, double Error)> Errors => Pairs(points);

    public double Order => OrderFit.Slope(Pairs(Fitted));

    /// <summary>
    /// The order that a flawless solver would show on the fitted runs; NaN where exact time steps are not known.
    /// </summary>
    public double PredictedOrder =>
        OrderFit.Slope([
            .. Fitted.Select(point => (point.Run.Tau, (point.TimeError ?? double.NaN) + point.Budget.Bias)),
        ]);

    public double[] Pairwise => OrderFit.Pairwise(Errors);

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
            );
            if (Quantity != ErrorPoint.Pressure)
            {
                yield return new Measurement($"{Quantity}, {place}", point.Value, MeasurementKind.Value);
            }
        }
    }

    public Table Table(bool joint, bool entropic)
    {
        double[] orders = Pairwise;
        bool length = Quantity != ErrorPoint.Pressure;
        (bool Shown, Column Column, Func<ErrorPoint, int, Cell> Cell)[] columns =
        [
            (true, new("steps", "0"), (point, _) => point.Run.Steps),
            (true, new("τ"), (point, _) => point.Run.Tau),
            (joint, new("h", Scientific), (point, _) => point.Run.Grid.Spacing),
            (joint && entropic, new("ε", Scientific), (point, _) => point.Run.Parameters.Epsilon),
            (true, new(length ? Quantity : "peak", "F7"), (point, _) => point.Value),
            (true, new("error", Scientific), (point, _) => point.Error),
            (true, new("pairwise order", "F2"), (_, i) => double.IsFinite(orders[i]) ? orders[i]
                : i == 0 ? default(Cell)
                : "sign change"),
            (Split, new("time error", Scientific), (point, _) => point.TimeError),
            (Split, new("grid-and-ε error", Scientific), (point, _) => point.GridError),
            (length && entropic, new("predicted bias", Scientific), (point, _) => point.Budget.Bias),
            (length && entropic, new("unexplained", Scientific), (point, _) => point.Unexplained),
            (true, new("bound", Scientific), (point, _) => point.Allowed),
            (entropic && !joint, new("ruled by", ""), (point, _) =>
                point.TimeDominates ? "time (fitted)" : point.RuledBy
            ),
        ];
        var shown = columns.Where(column => column.Shown).ToArray();
        return new Table(
            $"{Heading} error",
            [.. shown.Select(column => column.Column)],
            [.. points.Select((point, i) => (IReadOnlyList<Cell>)[.. shown.Select(column => column.Cell(point, i))])]
        );
    }

    public LinePlot Plot()
    {
        static Series Sizes(
            string label,
            IEnumerable<ErrorPoint> some,
            Func<ErrorPoint, double?> error,
            SeriesStyle style
        ) =>
            new(
                label,
                [.. some.Select(point => point.Run.Tau)],
                [.. some.Select(point => Math.Abs(error(point)!.Value))],
                style
            );

        var series = new List<Series>();
        bool ordered = Fitted.Count >= 2 && double.IsFinite(Order);
        if (Fitted.Count > 0)
        {
            series.Add(
                Sizes(
                    ordered ? Invariant($"total, order {Order:F2}") : "total",
                    Fitted,
                    point => point.Error,
                    SeriesStyle.LineAndMarkers
                )
            );
        }

        series.AddRange(
            points
                .Except(Fitted)
                .GroupBy(point => point.TimeDominates ? "total" : $"total, ruled by {point.RuledBy}")
                .Select(group => Sizes(group.Key, group, point => point.Error, SeriesStyle.OpenMarkers))
        );
        if (Split)
        {
            series.Add(Sizes("time error", points, point => point.TimeError, SeriesStyle.Line));
            series.Add(Sizes("grid-and-ε error", points, point => point.GridError, SeriesStyle.Line));
        }

        series.Add(
            Fields.Slope(
                "slope 1",
                [.. points.Select(point => point.Run.Tau)],
                (points[0].Run.Tau, 2 * Math.Abs(points[0].Error)),
                1
            )
        );
        string hollow = Fitted.Count < points.Count ? " Hollow points are not fitted." : "";
        return new LinePlot(
            $"{Heading} error against τ",
            $"The size of the relative error of the {Quantity} at the final time.{hollow}",
            new Axis("time step τ", Log: true),
            new Axis($"relative error of the {Quantity}", Log: true),
            series
        );
    }

    private static (double Step, double Error)[] Pairs(IEnumerable<ErrorPoint> some) =>
        [.. some.Select(point => (point.Run.Tau, point.Error))];
}
