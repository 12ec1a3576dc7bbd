using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>The data of a picture. The caption also serves as its text alternative.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(LinePlot), "lines")]
[JsonDerivedType(typeof(FieldMap), "map")]
internal abstract record Figure(string Title, string Caption);

/// <summary>Curves on shared axes. On a logarithmic axis, values that are not positive are left out.</summary>
internal sealed record LinePlot(string Title, string Caption, Axis X, Axis Y, IReadOnlyList<Series> Series)
    : Figure(Title, Caption)
{
    /// <summary>Whether the series are successive times, coloured along one scale.</summary>
    public bool Sequential { get; init; }
}

internal sealed record Axis(string Label, bool Log = false)
{
    /// <summary>For a horizontal axis: what the values 1, 2, 3 and so on stand for. It is never stored.</summary>
    [JsonIgnore]
    public IReadOnlyList<string>? Names { get; init; }
}

internal enum SeriesStyle
{
    Line,
    LineAndMarkers,

    /// <summary>Hollow markers with no line: points that a fit leaves out.</summary>
    OpenMarkers,

    /// <summary>A dashed dark line: an exact solution, a bound or a reference slope.</summary>
    Reference,
}

internal sealed record Series(
    string Label,
    IReadOnlyList<double> X,
    IReadOnlyList<double> Y,
    SeriesStyle Style = SeriesStyle.Line
);

internal enum Palette
{
    /// <summary>White to blue, for a density.</summary>
    Density,

    /// <summary>Bands that show level sets, for a pressure.</summary>
    LevelSets,

    /// <summary>Two hues around zero, for a difference.</summary>
    Diverging,
}

/// <summary>
/// A 2-D field in C order (the first index is x), with one colour scale. More than one frame gets a time slider.
/// </summary>
internal sealed record FieldMap(
    string Title,
    string Caption,
    int CellsX,
    int CellsY,
    double SizeX,
    double SizeY,
    Palette Palette,
    double Min,
    double Max,
    IReadOnlyList<Frame> Frames
) : Figure(Title, Caption)
{
    /// <summary>The two coordinates of the lower left corner; null for 0.</summary>
    public IReadOnlyList<double>? Corner { get; init; }

    /// <summary>The horizontal axis's name, which for a slice of a 3-D field need not be x.</summary>
    public string XLabel { get; init; } = "x";

    public string YLabel { get; init; } = "y";

    /// <summary>Lines over every frame, in the domain's coordinates. A NaN breaks a line.</summary>
    public IReadOnlyList<Series>? Curves { get; init; }
}
