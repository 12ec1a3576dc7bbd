using System.Collections;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>
/// Reads the numbers of CSV, TSV and columns of text. One pass counts the rows and finds the separator, and another
/// fills an array of the right size, so that no line is kept.
/// </summary>
internal sealed class TableReader
{
    // More named columns than any program writes beside a field.
    private const int MostNamedColumns = 1024;

    private readonly FieldInput source;
    private readonly IEnumerable<TableLine> lines;
    private readonly TableLine first;
    private readonly bool logical;
    private char mark;

    private TableReader(IEnumerable<TableLine> lines, FieldInput source)
    {
        this.source = source;
        this.lines = lines;

        // Above numbers, a T is the name of a column.
        first = Content.FirstOrDefault(line => line.IsNumeric);
        logical = first == default;
        first = logical ? Content.FirstOrDefault(line => line.IsLogical) : first;
    }

    private IEnumerable<TableLine> Content => lines.Where(line => !line.IsBlank && !line.IsComment);

    private IEnumerable<TableLine> Rows => Content.SkipWhile(line => line.Number < first.Number);

    public static NumberTable Read(byte[] bytes, FieldInput source)
    {
        IEnumerable<TableLine> lines = TableHead.WithoutGnuplotFlags(
            InputFile.Lines(bytes, source.Path).Select((line, i) => new TableLine(i + 1, line.Replace('\u00A0', ' ')))
        );
        try
        {
            return new TableReader(lines, source).Read();
        }
        catch (InputException)
        {
            // Looking for columns of text takes another pass, which a table of numbers is spared.
            if (TextColumns.Blanked(lines, source) is not { } blanked)
            {
                throw;
            }

            return new TableReader(blanked, source).Read();
        }
    }

    private NumberTable Read()
    {
        if (first == default)
        {
            TableLine last = Content.LastOrDefault();
            throw source.Error(
                last == default
                    ? "the file holds no numbers. Give NPY, PNG, VTK or a table of numbers."
                    : $"no line holds only numbers; line {last.Number} is \"{InputFile.Excerpt(last.Text)}\". "
                        + "Remove labels and units from the rows, and write a number for each missing value."
            );
        }

        var separators = new TableSeparator(source);
        (int count, TableLine? emptyRow) = Survey(separators);
        char separator = TableSeparator.Declared(Content.First()) ?? separators.Decide(first);
        int indent = Rows.Any(row => row.Indent(separator) == 0) ? 0 : Rows.Min(row => row.Indent(separator));
        var head = new TableHead(
            lines.TakeWhile(line => line.Number < first.Number),
            [.. Rows.Take(2)],
            count,
            separator,
            indent,
            source
        );
        int rows = count + head.ExtraRows;
        if (source.Domain?.Grid is { } grid && head.Columns > Math.Max(grid.Cells.Max() + 2, MostNamedColumns))
        {
            throw source.Error(
                $"line {first.Number} has {head.Columns} values, but the grid has {Field.Show(grid.Cells)} cells. "
                    + "Give the field on this grid."
            );
        }

        var numbers = new double[Field.Count([rows, head.Columns], source.Path)];
        var bare = new BitArray(numbers.Length);
        int columns = (int)head.Columns;
        int at = 0;
        foreach (TableLine row in Content.SkipWhile(line => line.Number < head.FirstLine))
        {
            // A corner's place is kept, but what stands there is not read.
            int kept = at == 0 && head.Corner is not null ? 1 : 0;
            int skipped = at == 0 && head.CornerIsMissing ? indent : indent + kept;
            Fill(row, row.Cells(separator), skipped, numbers.AsSpan(at + kept, columns - kept), bare, at + kept);
            at += columns;
        }

        return new NumberTable(numbers, bare, columns)
        {
            Names = head.Names,
            Corner = head.Corner,
            FirstLine = head.FirstLine,
            EmptyRow = emptyRow,
        };
    }

    /// <summary>
    /// Counts the rows, as long as the grid has room for them, and finds the first with only empty cells.
    /// </summary>
    private (int Count, TableLine? EmptyRow) Survey(TableSeparator separators)
    {
        // A row for each corner of a cell, and for a header and a count; twice that gets a fuller diagnosis.
        long most =
            2 * (source.Domain?.Grid.Cells.Aggregate(1L, (product, n) => product * (n + 1)) + 2) ?? long.MaxValue;
        int count = 0;
        int lastBlank = 0;
        int innerBlank = 0;
        TableLine? empty = null;
        foreach (TableLine line in lines.Where(line => !line.IsComment))
        {
            if (line.IsBlank)
            {
                bool hasCells = !string.IsNullOrWhiteSpace(line.Text);
                empty ??= hasCells ? line : null;
                lastBlank = count > 0 && innerBlank == 0 ? line.Number : lastBlank;
            }
            else if (line.Number < first.Number)
            {
                empty = null;
            }
            else
            {
                separators.Add(line);
                innerBlank = lastBlank;
                if (++count > most)
                {
                    throw source.Error(
                        $"by line {line.Number} the table has more rows than the grid, of "
                            + $"{Field.Show(source.Domain!.Grid.Cells)} cells, "
                            + "has room for. Give the field on this grid, at one time."
                    );
                }
            }
        }

        return (count, empty ?? (innerBlank > 0 ? new TableLine(innerBlank, "") : null));
    }

    private void Fill(
        TableLine row,
        TableLine.CellEnumerator cells,
        int skipped,
        Span<double> numbers,
        BitArray bare,
        int start
    )
    {
        int column = 0;
        long filled = 0;
        foreach (ReadOnlySpan<char> cell in cells)
        {
            if (++column <= skipped)
            {
                continue;
            }

            ReadOnlySpan<char> text = TableCell.Repeated(cell, out int times);
            double value = Value(text, row.Number, column);
            bool isBare = TableCell.IsBare(text);
            for (long i = filled; i < Math.Min(filled + times, numbers.Length); i++)
            {
                numbers[(int)i] = value;
                bare[start + (int)i] = isBare;
            }

            filled += times;
        }

        if (filled != numbers.Length)
        {
            throw source.Error(
                $"line {row.Number} has {filled} values, but the first row has {numbers.Length}. The file is cut "
                    + "short, "
                    + "lacks a value or has wrapped lines. Write it again, with each whole row on one line."
            );
        }
    }

    private double Value(ReadOnlySpan<char> cell, int line, int column)
    {
        double? value = logical ? TableCell.Logical(cell) : NumberText.Parse(cell);
        char own = cell.IndexOfAny('.', ',') is >= 0 and int at ? cell[at] : mark;
        string? problem = value switch
        {
            null when cell.IsEmpty => "the cell is empty. Write its value, which is 0 where there is nothing.",
            null when cell is "..." or ".." =>
                "the table was printed with parts left out. Save all of it, as with to_csv.",
            null => $"\"{InputFile.Excerpt(cell)}\" is not a finite number. Write a plain one, and put notes on lines "
                + "that start with #.",

            // Whether it lies on an obstacle is known only once the table is laid out.
            double.NaN when source is { Domain: not { HasObstacles: true }, Survey: null } =>
                $"\"{InputFile.Excerpt(cell)}\" is not a finite number. The program that wrote it has diverged, or "
                    + "left a value out.",
            _ when mark != '\0' && own != mark =>
                $"\"{InputFile.Excerpt(cell)}\" has '{own}' where earlier numbers have '{mark}', so one may "
                    + "mark thousands. Use one decimal mark.",
            _ => null,
        };
        mark = own;
        return problem is null ? value!.Value : throw source.Error($"line {line}, column {column}: {problem}");
    }
}
