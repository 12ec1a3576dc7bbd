using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>Where a table's rows begin and what its columns are called, from its headings and first rows.</summary>
internal sealed partial class TableHead
{
    /// <summary>Stands in for the name that R leaves out above its row numbers.</summary>
    private const string Unnamed = "index";

    // How far above the numbers the names of the columns may stand.
    private const int MostHeadings = 4;

    /// <param name="above">The lines above the first line of numbers.</param>
    /// <param name="top">The first line of numbers, and the next if there is one.</param>
    /// <param name="count">The number of rows from the first line of numbers on.</param>
    /// <param name="separator">What separates the cells.</param>
    /// <param name="indent">The number of empty columns on the left.</param>
    /// <param name="source">The file.</param>
    public TableHead(
        IEnumerable<TableLine> above,
        TableLine[] top,
        int count,
        char separator,
        int indent,
        FieldInput source
    )
    {
        FirstLine = top[0].Number;
        Columns = top[0].Width(separator) - indent;
        long next = top[^1].Width(separator) - indent;
        IEnumerable<TableLine> headings = above.Where(line => !line.IsBlank && !line.IsComment);
        TableLine header = headings.LastOrDefault();
        List<string> labels = header == default ? [] : [.. header.Texts(separator).Skip(indent)];
        if (next != Columns && StatesSize(top[0], separator, count - 1, next))
        {
            source.Note($"took line {FirstLine} as the size of the table.");
            FirstLine = top[1].Number;
            Columns = next;
            ExtraRows = -1;
        }
        else if (next == Columns + 1 && separator == ' ')
        {
            Columns = next;
            Corner = "";
            CornerIsMissing = true;
        }
        else if (count > 1 && top[0].Indent(separator) > indent)
        {
            Corner = "";
        }
        else if (
            labels.Count == Columns
            && Columns > 1
            && CornerLabel().IsMatch(labels[0])
            && !TableCell.LooksLikeValue(labels[0])
            && labels.Skip(1).All(label => NumberText.Parse(label) is not null)
        )
        {
            FirstLine = header.Number;
            Corner = labels[0];
            ExtraRows = 1;
        }

        foreach (TableLine line in headings.Where(line => line.Number < FirstLine))
        {
            RequireHeading(line, line.Texts(separator), indent + Columns, source);
        }

        if (Corner is null && separator != ' ' && labels.Count > Columns && CoordinateColumns.AxisOf(labels[0]) >= 0)
        {
            throw source.Error(
                $"line {header.Number} names {labels.Count} columns, but the rows fill {Columns}. Write the missing "
                    + "values."
            );
        }

        Names = Corner is null ? NamesAbove(above, separator, indent) : [];
    }

    public int FirstLine { get; }

    public long Columns { get; }

    /// <summary>1 if the table begins a line above the first line of numbers, and −1 if a line below it.</summary>
    public int ExtraRows { get; }

    /// <inheritdoc cref="NumberTable.Corner"/>
    public string? Corner { get; }

    /// <summary>Whether blanks stand for the corner, as in a printed DataFrame, so that it is no cell.</summary>
    public bool CornerIsMissing { get; }

    /// <inheritdoc cref="NumberTable.Names"/>
    public ImmutableArray<string> Names { get; }

    /// <summary>
    /// Takes off the last column of gnuplot's "set table", which says whether a point is in the range of the plot.
    /// </summary>
    public static IEnumerable<TableLine> WithoutGnuplotFlags(IEnumerable<TableLine> lines)
    {
        bool flagged = false;
        foreach (TableLine line in lines)
        {
            bool header = line.Text is "# x y type" or "# x y z type";
            flagged |= header;
            yield return line.Text switch
            {
                _ when header => line with { Text = line.Text[..^" type".Length] },
                [.. var numbers, ' ', 'i' or 'o'] when flagged => line with { Text = numbers },
                _ => line,
            };
        }
    }

    /// <summary>The cells of a header, without the mark of a comment and without units.</summary>
    public static List<string> Labels(TableLine line, char separator) =>
        (line with { Text = MarksAndUnits().Replace(line.Text, "") }).Texts(separator);

    /// <summary>Whether a line gives the number of rows below it, or the axes of all the values below it.</summary>
    private static bool StatesSize(TableLine line, char separator, int rows, long columns)
    {
        List<string> cells = line.Width(separator) <= 3 ? line.Texts(separator) : [];
        if (cells.Count == 0 || !cells.TrueForAll(cell => TableCell.IsBare(cell)))
        {
            return false;
        }

        double size = cells.Aggregate(1.0, (product, cell) => product * (NumberText.Parse(cell) ?? 0));
        return size > 1 && (size == rows || size == rows * columns);
    }

    /// <summary>Refuses to pass over a line that may be a damaged first row.</summary>
    private static void RequireHeading(TableLine line, List<string> cells, long columns, FieldInput source)
    {
        int values = cells.Count(TableCell.LooksLikeValue);
        if (values > 0 && (cells.Count == columns || 2 * values > cells.Count))
        {
            string culprit = cells.Find(cell => cell.Length > 0 && NumberText.Parse(cell) is null) ?? line.Text;

            // A dash is also the unit of a pure number.
            string cure =
                TableCell.IsMissing(culprit) && culprit != "-"
                    ? "Write the value that is missing."
                    : "Correct it, or start the line with # if it is a heading.";
            throw source.Error($"line {line.Number}: \"{InputFile.Excerpt(culprit)}\" is not a finite number. {cure}");
        }
    }

    /// <summary>
    /// A line that names coordinates wins over a nearer one, such as a row of units, and else a header over a comment.
    /// </summary>
    private ImmutableArray<string> NamesAbove(IEnumerable<TableLine> above, char separator, int indent) =>
        (
            from line in above.Where(line => !line.IsBlank).TakeLast(MostHeadings).Reverse()
            let names = NamesIn(line, separator, line.IsComment ? 0 : indent)
            where !names.IsEmpty
            orderby names.Any(name => CoordinateColumns.AxisOf(name) >= 0) descending, line.IsComment
            select names
        ).FirstOrDefault([]);

    private ImmutableArray<string> NamesIn(TableLine line, char separator, int indent)
    {
        // numpy.savetxt writes a header as it was typed, whatever separates the numbers.
        List<string>[] readings =
        [
            .. new[] { separator, ',', ' ' }.Select(by => Labels(line, by).Skip(indent).ToList()),
        ];
        if (Array.Find(readings, names => names.Count == Columns) is { } all)
        {
            return [.. all];
        }

        return readings[0].Count == Columns - 1 && Columns > 2 && !line.IsComment ? [Unnamed, .. readings[0]] : [];
    }

    [GeneratedRegex(@"^[\p{L} _/\\]+$")]
    private static partial Regex CornerLabel();

    [GeneratedRegex(@"^\s*(#|%|!|//)+\s*| ?[\[(][^\[\]()]{0,20}[\])]")]
    private static partial Regex MarksAndUnits();
}
