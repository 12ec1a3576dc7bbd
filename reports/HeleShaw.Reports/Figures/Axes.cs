using System.Xml.Linq;

namespace HeleShaw.Reports.Figures;

/// <summary>The box that a figure's data fills, in pixels from the top left, with its two scales.</summary>
internal sealed record Axes(double Left, double Top, double Width, double Height, Scale X, Scale Y)
{
    /// <summary>Room below the box for the labels.</summary>
    public const double Below = 44;

    private const double TickLength = 4;

    public double Right => Left + Width;

    public double Bottom => Top + Height;

    /// <summary>Room beside the box for a scale's numbers.</summary>
    public static double Beside(Scale scale) =>
        scale.Ticks.Select(tick => Svg.TextWidth(tick.Label + tick.Exponent)).DefaultIfEmpty().Max() + (2 * TickLength);

    /// <summary>Marks and numbers along a vertical edge, on its left (side −1) or its right (side 1).</summary>
    public static IEnumerable<XElement> Vertical(Scale scale, double x, double top, double height, int side)
    {
        double At(Tick tick) => top + (height * (1 - scale.Fraction(tick.At)));
        return scale
            .Ticks.Where(tick => tick.Label is not null)
            .Select(tick => Label(tick, x + (side * (TickLength + 3)), At(tick) + 4, side < 0 ? "end" : "start"))
            .Append(
                Strokes(
                    scale.Ticks.Select(tick =>
                        $"M{Svg.Format(x)} {Svg.Format(At(tick))}h{Svg.Format(side * Length(tick))}"
                    )
                )
            );
    }

    public static XElement Outline(double left, double top, double width, double height) =>
        Svg.Element(
            "rect",
            ("x", left),
            ("y", top),
            ("width", width),
            ("height", height),
            ("fill", "none"),
            ("stroke", "#555555")
        );

    /// <summary>The outline, the marks, the numbers and the two titles.</summary>
    public IEnumerable<XElement> Draw(string xTitle, string yTitle)
    {
        double At(Tick tick) => Left + (Width * X.Fraction(tick.At));
        double titleX = Left - Beside(Y) - 8;
        double middle = Top + (Height / 2);
        var turn = new XAttribute("transform", $"rotate(-90 {Svg.Format(titleX)} {Svg.Format(middle)})");
        return
        [
            Outline(Left, Top, Width, Height),
            Strokes(X.Ticks.Select(tick => $"M{Svg.Format(At(tick))} {Svg.Format(Bottom)}v{Svg.Format(Length(tick))}")),
            .. X
                .Ticks.Where(tick => tick.Label is not null)
                .Select(tick => Label(tick, At(tick), Bottom + 19, "middle")),
            .. Vertical(Y, Left, Top, Height, -1),
            Svg.Text(xTitle, Left + (Width / 2), Bottom + 37).Within(Width + 20),
            Svg.Text(yTitle, titleX, middle).Within(Height + (2 * Top)).With(turn),
        ];
    }

    private static double Length(Tick tick) => tick.Label is null ? TickLength / 2 : TickLength;

    private static XElement Strokes(IEnumerable<string> strokes) =>
        Svg.Element("path", ("d", string.Concat(strokes)), ("stroke", "#555555"));

    private static XElement Label(Tick tick, double x, double y, string anchor) =>
        Svg.Text(tick.Label!, x, y, anchor)
            .With(
                tick.Exponent is null ? null : Svg.Element("tspan", ("dy", -5), ("font-size", 9)).With(tick.Exponent)
            );
}
