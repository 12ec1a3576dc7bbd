using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ScottPlot;

namespace HeleShaw.Reports.Figures;

/// <summary>
/// Has ScottPlot draw a plot's grid, curves and markers. It is given no text, which it drops where no font is
/// installed.
/// </summary>
internal static partial class CurveRenderer
{
    /// <summary>In pixels: a vertex nearer than this to the line that skips it cannot be seen.</summary>
    private const double Invisible = 0.08;

    public static XElement Render(Axes axes, Coordinates[][] curves, Pen[] pens)
    {
        using var plot = new Plot();
        plot.Layout.Frameless();
        plot.HideGrid();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Axes.SetLimits(0, axes.Width, 0, axes.Height);
        AddGrid(plot, axes);

        // Skia would write each dash as a shape, so dashed curves are drawn solid, each in a colour that names it, and
        // dashed afterwards.
        var dashed = new Dictionary<string, Pen>(StringComparer.OrdinalIgnoreCase);
        foreach (var (curve, pen) in curves.Zip(pens).OrderBy(pair => pair.Second.Style))
        {
            string colour =
                pen.Dash == "none" ? pen.Colour : FormattableString.Invariant($"#0102{dashed.Count % 256:x2}");
            if (colour != pen.Colour)
            {
                dashed[colour] = pen;
            }

            var pixels = curve.Select(point => new Coordinates(
                axes.X.Fraction(point.X) * axes.Width,
                axes.Y.Fraction(point.Y) * axes.Height
            ));
            AddCurve(plot, [.. pixels], pen, Color.FromHex(colour));
        }

        var drawing = XDocument.Parse(plot.GetSvgXml((int)axes.Width, (int)axes.Height));
        return Svg.Element(
                "g",
                ("transform", $"translate({Svg.Format(axes.Left)} {Svg.Format(axes.Top)})"),
                ("fill", "#000000")
            )
            .With(drawing.Descendants().Where(IsVisibleShape).Select(shape => Tidy(shape, dashed)));
    }

    private static void AddGrid(Plot plot, Axes axes)
    {
        IEnumerable<double> Marks(Scale scale) =>
            scale.Ticks.Where(tick => tick.Label is not null).Select(tick => scale.Fraction(tick.At));
        var lines = Marks(axes.X)
            .Select(f => new CoordinateLine(f * axes.Width, 0, f * axes.Width, axes.Height))
            .Concat(Marks(axes.Y).Select(f => new CoordinateLine(0, f * axes.Height, axes.Width, f * axes.Height)));
        foreach (var line in lines)
        {
            plot.Add.Line(line).LineColor = Color.FromHex("#e7e8ea");
        }
    }

    private static void AddCurve(Plot plot, Coordinates[] points, Pen pen, Color colour)
    {
        var pieces = Pieces(points).ToList();
        foreach (var piece in pieces.Where(piece => pen.HasLine && piece.Length > 1))
        {
            plot.Add.ScatterLine(Simplified(piece), colour).LineWidth = (float)pen.LineWidth;
        }

        // A lone point has no line to show it. Of markers that would cover each other, one is enough.
        Coordinates[] marked =
        [
            .. pieces
                .Where(piece => pen.HasMarkers || piece.Length == 1)
                .SelectMany(piece => piece)
                .DistinctBy(point => (Math.Round(point.X / 3), Math.Round(point.Y / 3))),
        ];
        if (marked.Length > 0)
        {
            var markers = plot.Add.ScatterPoints(marked, colour);
            markers.MarkerShape = pen.Marker;
            int sparseSize = pen.HasLine ? 7 : 9;
            markers.MarkerSize = marked.Length > 40 || !pen.HasMarkers ? 4 : sparseSize;
            markers.MarkerLineWidth = pen.HasLine ? 0 : 1.2f;
        }
    }

    /// <summary>The runs of points that can be drawn: a line never bridges a value that is left out.</summary>
    private static IEnumerable<Coordinates[]> Pieces(Coordinates[] points)
    {
        for (int start = 0, end = 0; end <= points.Length; end++)
        {
            if (end == points.Length || !points[end].AreReal)
            {
                if (end > start)
                {
                    yield return points[start..end];
                }

                start = end + 1;
            }
        }
    }

    /// <summary>Douglas and Peucker's simplification, which keeps every spike that can be seen.</summary>
    private static Coordinates[] Simplified(Coordinates[] points)
    {
        var keep = new bool[points.Length];
        var spans = new Stack<(int First, int Last)>([(0, points.Length - 1)]);
        while (spans.TryPop(out var span))
        {
            keep[span.First] = keep[span.Last] = true;
            var farthest = 0;
            var distance = Invisible;
            for (int i = span.First + 1; i < span.Last; i++)
            {
                double off = DistanceToSegment(points[i], points[span.First], points[span.Last]);
                (farthest, distance) = off > distance ? (i, off) : (farthest, distance);
            }

            if (farthest > 0)
            {
                spans.Push((span.First, farthest));
                spans.Push((farthest, span.Last));
            }
        }

        return [.. points.Where((_, i) => keep[i])];
    }

    private static double DistanceToSegment(Coordinates point, Coordinates a, Coordinates b)
    {
        var dx = b.X - a.X;
        var dy = b.Y - a.Y;
        double along = Math.Clamp(
            (((point.X - a.X) * dx) + ((point.Y - a.Y) * dy)) / Math.Max((dx * dx) + (dy * dy), 1e-12),
            0,
            1
        );
        return double.Hypot(point.X - a.X - (along * dx), point.Y - a.Y - (along * dy));
    }

    // Clips go: their ids differ from run to run, and all data lies inside the axes.
    private static bool IsVisibleShape(XElement element) =>
        element.Name.LocalName is "path" or "ellipse" or "circle" or "rect"
        && element.Parent!.Name.LocalName != "clipPath"
        && (string?)element.Attribute("fill-opacity") != "0"
        && (string?)element.Attribute("stroke-opacity") != "0";

    private static XElement Tidy(XElement shape, Dictionary<string, Pen> dashed)
    {
        shape.Attributes().Where(attribute => attribute.Name.LocalName is "stroke-miterlimit" or "clip-path").Remove();
        foreach (var attribute in shape.Attributes().Where(attribute => !attribute.Value.StartsWith('#')))
        {
            attribute.Value = Fractional()
                .Replace(attribute.Value, match => Svg.Format(double.Parse(match.Value, CultureInfo.InvariantCulture)));
        }

        foreach (var paint in shape.Attributes().Where(attribute => dashed.ContainsKey(attribute.Value)).ToList())
        {
            shape.SetAttributeValue("stroke-dasharray", dashed[paint.Value].Dash);
            paint.Value = dashed[paint.Value].Colour;
        }

        return shape;
    }

    [GeneratedRegex(@"\d+\.\d+(e-\d+)?")]
    private static partial Regex Fractional();
}
