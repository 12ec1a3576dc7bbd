using System.Text;
using System.Xml.Linq;
using HeleShaw.Reports.Text;
using ScottPlot;
using Palette = HeleShaw.Results.Palette;

namespace HeleShaw.Reports.Figures;

/// <summary>
/// Draws a 2-D field to scale, with y upwards, beside its colour bar. Every frame is in the drawing; the last one
/// shows.
/// </summary>
internal static class MapDrawing
{
    private const double Top = 24;
    private const double MaxHeight = 256;
    private const double ShortestSide = 36;
    private const double BarGap = 14;
    private const double BarWidth = 12;
    private const int Bands = 10;

    // These two keep a report small whatever the grid and the number of frames.
    private const int MaxPixels = 1024;
    private const long FrameBudgetBytes = 1_200_000;

    // Lies under each curve, which a dark field would hide.
    private static readonly Pen Halo = new(SeriesStyle.Line, "#ffffff", 0);

    /// <summary>
    /// The frames that are drawn: all of them, or evenly spaced ones up to the last if they are too heavy.
    /// </summary>
    public static IReadOnlyList<Frame> Shown(FieldMap map)
    {
        long stride = 1 + (map.Frames.Sum(frame => frame.Data.Length + 1000L) / FrameBudgetBytes);
        return [.. map.Frames.Where((_, i) => (map.Frames.Count - 1 - i) % stride == 0)];
    }

    public static (double Height, IEnumerable<XElement> Content) Draw(FieldMap map)
    {
        byte[] palette =
        [
            .. Enumerable
                .Range(0, 256)
                .Select(level => Colour(map.Palette, level))
                .SelectMany(c => new[] { c.R, c.G, c.B }),
        ];
        var values =
            map.Max > map.Min
                ? Scale.Between(map.Min, map.Max)
                : new Scale(0, 1, [new Tick(0, Display.Number(map.Min))]);
        var axes = Layout(map, BarGap + BarWidth + Axes.Beside(values));
        var barLeft = axes.Right + BarGap;
        var barHeight = Math.Max(axes.Height, 120);
        string bar = PalettePng.DataUri(1, Frame.TopLevel + 1, palette, (_, row) => (byte)(Frame.TopLevel - row));
        var frames = Shown(map);
        string[] pictures = frames.SelectInParallel(frame => Encode(map, frame, palette));
        List<XElement> content =
        [
            .. frames.Select(
                (frame, i) =>
                    Layer(visible: i == frames.Count - 1)
                        .With(
                            Picture(pictures[i], axes.Left, Top, axes.Width, axes.Height),
                            Svg.Text(frame.Label, axes.Left, Top - 8, "start")
                        )
            ),
            .. axes.Draw(map.XLabel, map.YLabel),
            Picture(bar, barLeft, Top, BarWidth, barHeight),
            Axes.Outline(barLeft, Top, BarWidth, barHeight),
            .. Axes.Vertical(values, barLeft + BarWidth, Top, barHeight, 1),
        ];
        double height = Math.Max(axes.Bottom + Axes.Below, Top + barHeight + 24);
        if (frames.Count > 0 && frames[^1].Levels(map.CellsX * map.CellsY).Contains(Frame.Blank))
        {
            string grey = Colour(map.Palette, Frame.Blank).ToStringRGB();
            content.Add(
                Svg.Element("rect", ("x", axes.Left), ("y", height + 1), ("width", 12), ("height", 12), ("fill", grey))
            );
            content.Add(Svg.Text("obstacle, or no finite value", axes.Left + 18, height + 11, "start"));
            height += 18;
        }

        if (map.Curves is { } curves)
        {
            (string Label, Pen Pen)[] entries = [.. curves.Select(curve => (curve.Label, PenOf(curve)))];
            content.AddRange(curves.Select(curve => Line(curve, axes, Halo)));
            content.AddRange(curves.Select(curve => Line(curve, axes, PenOf(curve))));
            height = LineDrawing.AddLegend(content, entries, height);
        }

        return (height, content);
    }

    private static Pen PenOf(Series curve) =>
        new(curve.Style, curve.Style == SeriesStyle.Reference ? Svg.Ink : Pen.Colours[1], 0);

    private static XElement Line(Series curve, Axes axes, Pen pen)
    {
        var path = new StringBuilder();
        char command = 'M';
        foreach ((double x, double y) in curve.X.Zip(curve.Y))
        {
            bool drawn = double.IsFinite(x + y);
            if (drawn)
            {
                path.Append(command).Append(Svg.Format(axes.Left + (axes.X.Fraction(x) * axes.Width)));
                path.Append(' ').Append(Svg.Format(axes.Bottom - (axes.Y.Fraction(y) * axes.Height)));
            }

            command = drawn ? 'L' : 'M';
        }

        return Svg.Element(
            "path",
            ("d", path.ToString()),
            ("fill", "none"),
            ("stroke", pen.Colour),
            ("stroke-width", pen.LineWidth),
            ("stroke-dasharray", pen.Dash)
        );
    }

    private static Axes Layout(FieldMap map, double right)
    {
        const double Left = 58;
        double room = Svg.Width - Left - right - 6;
        double pixelsPerUnit = Math.Min(room / map.SizeX, MaxHeight / map.SizeY);
        double width = Math.Max(map.SizeX * pixelsPerUnit, ShortestSide);
        double height = Math.Max(map.SizeY * pixelsPerUnit, ShortestSide);
        (double x0, double y0) = map.Corner is [double first, double second] ? (first, second) : (0, 0);
        var x = Scale.Between(x0, x0 + map.SizeX, Math.Clamp((int)(width / 50), 1, 6));

        // A line that is drawn as a strip has no second axis.
        var y =
            map.YLabel.Length > 0
                ? Scale.Between(y0, y0 + map.SizeY, Math.Clamp((int)(height / 30), 1, 6))
                : new Scale(0, map.SizeY, []);
        return new Axes(Left + ((room - width) / 2), Top, width, height, x, y);
    }

    private static string Encode(FieldMap map, Frame frame, byte[] palette)
    {
        byte[] levels = frame.Levels(map.CellsX * map.CellsY);
        var width = Math.Min(map.CellsX, MaxPixels);
        var height = Math.Min(map.CellsY, MaxPixels);
        static int[] Cells(int pixels, int cells) =>
            [.. Enumerable.Range(0, pixels).Select(pixel => (int)((pixel + 0.5) * cells / pixels))];
        int[] x = Cells(width, map.CellsX);
        int[] y = Cells(height, map.CellsY);
        return PalettePng.DataUri(width, height, palette, (column, row) =>
            levels[(x[column] * map.CellsY) + y[height - 1 - row]]
        );
    }

    private static XElement Layer(bool visible) =>
        Svg.Element("g", ("class", "frame"), ("display", visible ? "inline" : "none"));

    private static XElement Picture(string uri, double x, double y, double width, double height) =>
        Svg.Element(
            "image",
            ("x", x),
            ("y", y),
            ("width", width),
            ("height", height),
            ("preserveAspectRatio", "none"),
            ("style", "image-rendering:pixelated"),
            ("href", uri)
        );

    // Each scale runs steadily from light to dark, or from blue to orange, so none relies on telling red from green.
    private static Color Colour(Palette palette, int level)
    {
        double t = level / (double)Frame.TopLevel;
        return palette switch
        {
            _ when level == Frame.Blank => Color.FromHex("#8c8c8c"),
            Palette.Density => Ramp(t, "#ffffff", "#6baed6", "#08458c"),
            Palette.Diverging => Ramp(t, "#08458c", "#6baed6", "#ffffff", "#f0a050", "#8f3500"),
            _ when level == 0 => Colors.White,
            _ => new ScottPlot.Colormaps.Viridis().GetColor(
                1 - (Math.Min(Math.Floor(t * Bands), Bands - 1) / (Bands - 1))
            ),
        };
    }

    private static Color Ramp(double t, params string[] stops)
    {
        double position = t * (stops.Length - 1);
        int below = Math.Min((int)position, stops.Length - 2);
        return Color.FromHex(stops[below]).MixedWith(Color.FromHex(stops[below + 1]), position - below);
    }
}
