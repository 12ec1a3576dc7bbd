using System.Globalization;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Figures;

/// <summary>
/// Builds SVG. Labels are text elements in the reader's font, so the machine that writes a report needs no fonts.
/// </summary>
internal static class Svg
{
    public const double Width = 420;
    public const string Ink = "#222222";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    // Each plot is wanted twice, in the page and as a file.
    private static readonly ConditionalWeakTable<Figure, string> Drawn = [];

    /// <summary>A figure as a file of its own. A series in time shows its last frame.</summary>
    public static string Standalone(Figure figure) =>
        Drawn.GetValue(
            figure is FieldMap { Frames: [_, .., var last] } map ? map with { Frames = [last] } : figure,
            Draw
        ) + "\n";

    /// <summary>A figure as part of an HTML page, which needs no namespace.</summary>
    public static string Inline(Figure figure) => WithoutNamespace(Drawn.GetValue(figure, Draw));

    public static string Inline(this XElement svg) => WithoutNamespace(svg.ToString(SaveOptions.DisableFormatting));

    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Namespace + name,
            attributes.Select(a => new XAttribute(a.Name, a.Value is double number ? Format(number) : a.Value))
        );

    public static XElement With(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    /// <param name="text">The label.</param>
    /// <param name="x">Where its anchor lies.</param>
    /// <param name="y">Its baseline.</param>
    /// <param name="anchor">start, middle or end.</param>
    public static XElement Text(string text, double x, double y, string anchor = "middle") =>
        Element("text", ("x", x), ("y", y), ("text-anchor", anchor)).With(Display.Clean(text));

    /// <summary>A generous estimate for common sans-serif fonts at 12 pixels.</summary>
    public static double TextWidth(string text) =>
        text.Sum(c =>
            char.IsUpper(c) ? 8.4
            : char.IsDigit(c) ? 6.8
            : 6.1
        );

    /// <summary>Squeezes a label that would not fit.</summary>
    public static XElement Within(this XElement text, double room) =>
        TextWidth(text.Value) <= room
            ? text
            : text.With(new XAttribute("textLength", Format(room)), new XAttribute("lengthAdjust", "spacingAndGlyphs"));

    public static string Format(double coordinate) => coordinate.ToString("0.#", CultureInfo.InvariantCulture);

    private static string WithoutNamespace(string svg) =>
        svg.Replace($" xmlns=\"{Namespace}\">", ">", StringComparison.Ordinal);

    private static string Draw(Figure figure)
    {
        var (height, content) = figure is FieldMap map ? MapDrawing.Draw(map) : LineDrawing.Draw((LinePlot)figure);
        var svg = Element(
            "svg",
            ("viewBox", $"0 0 {Format(Width)} {Format(height)}"),
            ("width", Width),
            ("height", height),
            ("role", "img"),
            ("aria-label", Display.Clean($"{figure.Title}. {figure.Caption}")),
            ("font-family", "Helvetica, Arial, sans-serif"),
            ("font-size", 12),
            ("fill", Ink)
        );
        svg.Add(Element("rect", ("width", Width), ("height", height), ("fill", "#ffffff")), content);
        return svg.ToString(SaveOptions.DisableFormatting);
    }
}
