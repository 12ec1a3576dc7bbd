using System.Globalization;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification;

namespace HeleShaw.Scenarios.Fields;

/// <summary>
/// Reads CSV, TSV and columns of numbers as numpy.loadtxt would index them: the row is the first index, x.
/// Titles, headers and row numbers are left out only where they cannot be data.
/// </summary>
internal static class TableReader
{
    public static Field Read(string text, FieldHints hints, string source)
    {
        List<TableLine> lines =
        [
            .. text.Replace('\u00A0', ' ')
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, i) => new TableLine(i + 1, line))
                .Where(line => !line.IsBlank && !line.IsComment),
        ];
        int first = lines.FindIndex(line => line.IsNumeric);
        if (first < 0)
        {
            throw new InputException(
                lines.Count == 0
                    ? $"{source}: the file holds no numbers. Give NPY, PNG, or a table of numbers."
                    : $"{source}: no line holds only numbers; line {lines[^1].Number} is "
                        + $"\"{InputFile.Excerpt(lines[^1].Text)}\". Remove labels, units and missing values from "
                        + "the rows."
            );
        }

        List<TableLine> above = lines[..first];
        List<TableLine> rows = lines[first..];
        char separator = TableSeparator.Declared(lines[0])
            ?? TableSeparator.Detect(rows.FindAll(row => row.IsNumeric), hints, source);
        int margin = rows.Min(row => row.Cells(separator).FindIndex(cell => cell.Length > 0));
        List<string> CellsOf(TableLine line) => [.. line.Cells(separator).Skip(margin)];

        int columns = CellsOf(rows[0]).Count;
        above.ForEach(line => RequireHeading(line, line.Cells(separator), margin + columns, source));

        // pandas and R write a header with an empty corner above their row numbers.
        List<string> top = CellsOf(rows[0]);
        bool corner = CellsOf(above.LastOrDefault(rows[0])) is ["", _, ..];
        if (
            rows.Count > 1
            && top is ["", .. var labels]
            && Counts(labels)
            && Counts(rows[1..].ConvertAll(row => CellsOf(row)[0]))
        )
        {
            rows = rows[1..];
            corner = true;
        }
        else if (
            rows.Count > 1
            && AreLabels(top, hints, $"{source}: line {rows[0].Number} may be data or column numbers")
        )
        {
            rows = rows[1..];
        }

        List<string> left = rows.ConvertAll(row => CellsOf(row)[0]);
        bool numbered =
            columns > 1
            && (
                (corner && Counts(left))
                || AreLabels(left, hints, $"{source}: the first column may be data or row numbers")
            );
        int skipped = numbered ? 1 : 0;
        int height = rows.Count;
        int width = columns - skipped;
        var values = ImmutableArray.CreateBuilder<double>(Field.Count([height, width], source));
        char mark = '\0';
        foreach (TableLine row in rows)
        {
            List<string> cells = CellsOf(row);
            for (int column = skipped; column < cells.Count; column++)
            {
                values.Add(
                    Value(cells[column], ref mark, out string? problem)
                        ?? throw new InputException(
                            $"{source}: line {row.Number}, column {margin + column + 1}: {problem}"
                        )
                );
            }

            if (cells.Count != columns)
            {
                throw new InputException(
                    $"{source}: line {row.Number} has {cells.Count} values, but the first row has {columns}. "
                        + "Make the rows equal."
                );
            }
        }

        return new Field(height == 1 || width == 1 ? [height * width] : [height, width], values.MoveToImmutable());
    }

    /// <summary>Refuses to pass over a line that may be a damaged first row.</summary>
    private static void RequireHeading(TableLine line, List<string> cells, int columns, string source)
    {
        int values = cells.Count(TableLine.LooksLikeValue);
        if (values > 0 && (cells.Count == columns || 2 * values > cells.Count))
        {
            string culprit = cells.Find(cell => cell.Length > 0 && TableLine.Parse(cell) is null) ?? line.Text;
            throw new InputException(
                $"{source}: line {line.Number}: \"{InputFile.Excerpt(culprit)}\" is not a finite number. "
                    + "Correct it, or start the line with # if it is a heading."
            );
        }
    }

    /// <summary>
    /// Whether cells count up from 0 or 1, past what a value may be. If they count but could be values, it is an error.
    /// </summary>
    private static bool AreLabels(List<string> cells, FieldHints hints, string doubt) =>
        cells.Count >= 3
        && Counts(cells)
        && (
            hints.Max < 2
                ? true
                : throw new InputException($"{doubt}. Remove the numbering, or write data with decimals, as in 1.0.")
        );

    private static bool Counts(List<string> cells) =>
        cells
            .Index()
            .All(cell => cell.Item == (cell.Index + (cells[0] == "1" ? 1 : 0)).ToString(CultureInfo.InvariantCulture));

    private static double? Value(string cell, ref char mark, out string? problem)
    {
        double? value = TableLine.Parse(cell);
        char own = cell.AsSpan().IndexOfAny('.', ',') is >= 0 and int at ? cell[at] : mark;
        problem = value switch
        {
            null when cell.Length == 0 => "the cell is empty. Write 0 where there is nothing.",
            null =>
                $"\"{InputFile.Excerpt(cell)}\" is not a finite number. Write a plain one, and start any note with #.",
            _ when mark != '\0' && own != mark =>
                $"\"{InputFile.Excerpt(cell)}\" has '{own}' where earlier numbers have '{mark}', so one may "
                    + "mark thousands. Use one decimal mark.",
            _ => null,
        };
        mark = own;
        return problem is null ? value : null;
    }
}
