using System.Xml.Linq;
using ScottPlot;

namespace HeleShaw.Reports.Figures;

/// <summary>
/// How one series is drawn. Series differ in marker or dash as well as in colour, wherever they have one.
/// </summary>
internal sealed record Pen(SeriesStyle Style, string Colour, int Variant)
{
    /// <summary>
    /// Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
    /// </summary>
    public static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#000000",
    ];

    private static readonly string[] Dashes = ["6 4", "1.5 3", "9 3 1.5 3", "12 5"];

    private static readonly (MarkerShape Filled, MarkerShape Open, string Outline)[] Markers =
    [
        (MarkerShape.FilledCircle, MarkerShape.OpenCircle, "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"),
        (MarkerShape.FilledSquare, MarkerShape.OpenSquare, "m-3 -3h6v6h-6z"),
        (MarkerShape.FilledTriangleUp, MarkerShape.OpenTriangleUp, "m0 -4l4 7h-8z"),
        (MarkerShape.FilledDiamond, MarkerShape.OpenDiamond, "m0 -4l4 4l-4 4l-4 -4z"),
        (MarkerShape.FilledTriangleDown, MarkerShape.OpenTriangleDown, "m0 4l4 -7h-8z"),
    ];

    public bool HasLine => Style != SeriesStyle.OpenMarkers;

    public bool HasMarkers => Style is SeriesStyle.LineAndMarkers or SeriesStyle.OpenMarkers;

    public double LineWidth => Style == SeriesStyle.Reference ? 1.2 : 1.7;

    public string Dash => Style == SeriesStyle.Reference ? Dashes[Variant % Dashes.Length] : "none";

    public MarkerShape Marker =>
        HasLine ? Markers[Variant % Markers.Length].Filled : Markers[Variant % Markers.Length].Open;

    /// <summary>
    /// A pen for each series. Open markers take the colour of the curve before them, whose left-out points they are.
    /// </summary>
    public static Pen[] For(LinePlot plot)
    {
        var viridis = new ScottPlot.Colormaps.Viridis();
        int curves = plot.Series.Count(series => series.Style is SeriesStyle.Line or SeriesStyle.LineAndMarkers);
        List<string> references =
        [
            .. plot
                .Series.Where(series => series.Style == SeriesStyle.Reference)
                .Select(series => series.Label)
                .Distinct(),
        ];
        var pens = new Pen[plot.Series.Count];
        int colour = -1;
        Pen? curve = null;
        foreach (var (i, series) in plot.Series.Index())
        {
            if (series.Style == SeriesStyle.Reference)
            {
                pens[i] = new Pen(
                    series.Style,
                    Svg.Ink,
                    plot.Sequential || series.Label.Length == 0 ? 0 : references.IndexOf(series.Label)
                );
                continue;
            }

            if (series.Style == SeriesStyle.OpenMarkers && curve is not null)
            {
                pens[i] = curve with { Style = series.Style };
                curve = curve with { Variant = curve.Variant + 1 };
                continue;
            }

            colour++;
            string hex = plot.Sequential
                ? viridis.GetColor(0.85 * Math.Min(1, colour / Math.Max(curves - 1.0, 1))).ToStringRGB()
                : Colours[colour % Colours.Length];
            pens[i] = new Pen(series.Style, hex, colour);
            curve = series.Style == SeriesStyle.LineAndMarkers ? pens[i] : null;
        }

        return pens;
    }

    /// <summary>A sample for the legend, 24 pixels wide, from a point on its left.</summary>
    public IEnumerable<XElement> Sample(double x, double y)
    {
        string From(double offset) => $"M{Svg.Format(x + offset)} {Svg.Format(y)}";
        if (HasLine)
        {
            yield return Svg.Element(
                "path",
                ("d", From(0) + "h24"),
                ("stroke", Colour),
                ("stroke-width", LineWidth),
                ("stroke-dasharray", Dash)
            );
        }

        if (HasMarkers)
        {
            string outline = Markers[Variant % Markers.Length].Outline;
            yield return Svg.Element(
                "path",
                ("d", From(12) + outline),
                ("stroke", Colour),
                ("fill", HasLine ? Colour : "none")
            );
        }
    }
}
