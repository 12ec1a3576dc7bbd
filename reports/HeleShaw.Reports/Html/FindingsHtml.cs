using HeleShaw.Reports.Figures;
using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Html;

/// <summary>What a check or a solve found, as a fragment of a page.</summary>
internal static class FindingsHtml
{
    private const int MaxRows = 300;
    private const int MostUnfoldedBounds = 8;

    // A long, narrow table is set in parts, side by side.
    private const int FewestRowsInAPart = 10;
    private const int ColumnsAcrossAPage = 12;

    public static string Render(Findings findings) =>
        Template.Render(
            "findings",
            new
            {
                findings.Replay,
                findings.Notes,
                findings.Parameters,
                Figures = Render(findings.Figures.Select(figure => (figure, (Link?)null))),
                Tables = findings.Tables.Select(table => Render(table)).ToArray(),
                Bounded = findings.Measurements.Where(IsJudged).Select(Measurement).ToArray(),
                Folded = findings.Measurements.Count(IsJudged) > MostUnfoldedBounds
                    && findings.Measurements.All(m => m.Holds),
                Unbounded = findings
                    .Measurements.Where(measurement => !IsJudged(measurement))
                    .Select(Measurement)
                    .ToArray(),
            }
        );

    /// <summary>Figures side by side, each with a link to the check that it is from, if it stands elsewhere.</summary>
    public static string Render(IEnumerable<(Figure Figure, Link? Source)> figures) =>
        Template.Render("figures", new { Figures = figures.Select(one => Figure(one.Figure, one.Source)).ToArray() });

    /// <param name="table">The table.</param>
    /// <param name="anchors">Where cells with these texts link to.</param>
    public static string Render(Table table, IReadOnlyDictionary<string, string>? anchors = null)
    {
        object Cell(string text, string kind) =>
            new
            {
                Text = text,
                Kind = kind,
                Anchor = anchors?.GetValueOrDefault(text),
            };
        string[] kinds = [.. table.Columns.Select((_, i) => Display.IsNumeric(table, i) ? "num" : "text")];
        int rows = Math.Min(table.Rows.Count, MaxRows);
        int parts = Math.Clamp(
            rows / FewestRowsInAPart,
            1,
            Math.Clamp(ColumnsAcrossAPage / Math.Max(kinds.Length, 1), 1, 3)
        );
        return Template.Render(
            "table",
            new
            {
                table.Title,
                Head = table.Columns.Select((column, i) => new { Text = column.Name, Kind = kinds[i] }).ToArray(),
                Parts = table
                    .Rows.Take(rows)
                    .Select(row => kinds.Select((kind, i) => Cell(Display.Cell(table, row, i), kind)).ToArray())
                    .Chunk(Math.Max(1, (rows + parts - 1) / parts))
                    .ToArray(),
                More = table.Rows.Count - rows,
            }
        );
    }

    private static bool IsJudged(Measurement measurement) => measurement.IsBounded || !measurement.Holds;

    private static object Measurement(Measurement measurement) =>
        new
        {
            measurement.Name,
            measurement.Holds,
            measurement.Reason,
            Value = Display.Brief(measurement.Value),
            Bound = Display.Bound(measurement),
        };

    private static object Figure(Figure figure, Link? source) =>
        new
        {
            Source = source,
            figure.Title,
            figure.Caption,
            Svg = Svg.Inline(figure),
            LastFrame = figure is FieldMap map ? MapDrawing.Shown(map).Count - 1 : 0,
        };
}

/// <summary>A link within the page.</summary>
internal sealed record Link(string Text, string Anchor);
