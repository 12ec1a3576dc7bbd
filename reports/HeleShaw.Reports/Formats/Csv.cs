using System.Globalization;
using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Formats;

/// <summary>A table as RFC 4180 text, with every digit of its numbers.</summary>
internal static class Csv
{
    public static string Render(Table table) => string.Concat(Lines(table.Columns, table.Rows));

    /// <summary>One line at a time, for a table that is too large to hold.</summary>
    public static IEnumerable<string> Lines(IReadOnlyList<Column> columns, IEnumerable<IReadOnlyList<Cell>> rows) =>
        rows.Select(row => columns.Select((_, i) => Field(row.ElementAtOrDefault(i))))
            .Prepend(columns.Select(column => Field(column.Name)))
            .Select(fields => string.Join(',', fields) + "\n");

    private static string Field(Cell cell)
    {
        if (cell.Number is double number)
        {
            return number.ToString("R", CultureInfo.InvariantCulture);
        }

        // A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
        string text = Display.Clean(cell.Text ?? "");
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"\n\t")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
