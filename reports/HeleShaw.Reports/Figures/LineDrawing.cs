using System.Xml.Linq;
using ScottPlot;

namespace HeleShaw.Reports.Figures;

/// <summary>Lays out a line plot: the curves, the axes around them, and a legend below that hides no data.</summary>
internal static class LineDrawing
{
    private const double PlotHeight = 240;
    private const double Margin = 14;
    private const double LegendRow = 17;
    private const int MostTimesInLegend = 6;

    public static (double Height, IEnumerable<XElement> Content) Draw(LinePlot plot)
    {
        Coordinates[][] curves = [.. plot.Series.Select(series => Points(plot, series))];
        Coordinates[] drawn = [.. curves.SelectMany(curve => curve).Where(point => point.AreReal)];
        var y = Scale.Around([.. drawn.Select(point => point.Y)], plot.Y.Log);
        double left = Math.Ceiling(Axes.Beside(y)) + 22;
        double width = Svg.Width - left - Margin;
        var x = plot.X.Names is { } names
            ? Scale.Named(names, width)
            : Scale.Around([.. drawn.Select(point => point.X)], plot.X.Log);
        var axes = new Axes(left, Margin, width, PlotHeight, x, y);
        var pens = Pen.For(plot);

        List<XElement> content = [CurveRenderer.Render(axes, curves, pens), .. axes.Draw(plot.X.Label, plot.Y.Label)];
        if (drawn.Length == 0)
        {
            content.Add(
                Svg.Text(
                    "No value can be shown on these axes.",
                    axes.Left + (axes.Width / 2),
                    axes.Top + (axes.Height / 2)
                )
            );
        }

        return (AddLegend(content, Entries(plot, pens), axes.Bottom + Axes.Below), content);
    }

    private static Coordinates[] Points(LinePlot plot, Series series) =>
        [
            .. series.X.Zip(series.Y, (x, y) =>
                new Coordinates(Scale.Coordinate(x, plot.X.Log), Scale.Coordinate(y, plot.Y.Log))
            ),
        ];

    private static IEnumerable<(string Label, Pen Pen)> Entries(LinePlot plot, Pen[] pens)
    {
        var entries = plot
            .Series.Zip(pens, (series, pen) => (series.Label, Pen: pen))
            .Where((entry, i) => entry.Label.Length > 0 && plot.Series[i].X.Count > 0)
            .Distinct()
            .ToList();
        var times = entries.Where(entry => entry.Pen.Style != SeriesStyle.Reference).ToList();
        if (!plot.Sequential || times.Count <= 2 * MostTimesInLegend)
        {
            return entries;
        }

        var sample = Enumerable
            .Range(0, MostTimesInLegend)
            .Select(k => times[k * (times.Count - 1) / (MostTimesInLegend - 1)]);
        return sample.Concat(entries.Except(times));
    }

    /// <summary>Flows the entries into rows, and returns the height of the whole figure.</summary>
    public static double AddLegend(List<XElement> content, IEnumerable<(string Label, Pen Pen)> entries, double top)
    {
        const double SampleWidth = 30;
        const double Room = Svg.Width - (2 * Margin) - SampleWidth;
        double x = double.PositiveInfinity;
        foreach (var (label, pen) in entries)
        {
            double width = SampleWidth + Math.Min(Svg.TextWidth(label), Room);
            if (x + width > Svg.Width - Margin)
            {
                x = Margin;
                top = top + LegendRow;
            }

            content.AddRange([
                .. pen.Sample(x, top - 8),
                Svg.Text(label, x + SampleWidth, top - 4, "start").Within(Room),
            ]);
            x += width + Margin;
        }

        return top + 4;
    }
}
