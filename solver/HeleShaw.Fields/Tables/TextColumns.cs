using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>Lets a table whose header names the field have columns of text beside it.</summary>
internal static class TextColumns
{
    // How far down the file the header may stand.
    private const int MostLinesAbove = 50;

    /// <summary>The lines with 0 in place of all such text; null if there is none, or no such header.</summary>
    public static IEnumerable<TableLine>? Blanked(IEnumerable<TableLine> lines, FieldInput source)
    {
        var headers =
            from line in lines.Take(MostLinesAbove)
            where !line.IsNumeric
            from separator in ",;\t| "
            let names = TableHead.Labels(line, separator)
            where names.Count > 1 && ArrayChoice.Find(names, source.Request) is not null
            orderby names.Any(name => CoordinateColumns.AxisOf(name) >= 0) descending, line.Number descending
            select (line.Number, Separator: separator, Names: names);
        if (headers.ToArray() is not [var header, ..])
        {
            return null;
        }

        bool IsRow(TableLine line) =>
            line.Number > header.Number
            && !line.IsBlank
            && !line.IsComment
            && line.Texts(header.Separator).Any(cell => NumberText.Parse(cell) is not null);
        bool IsNeeded(int column) =>
            ArrayChoice.Find([header.Names[column]], source.Request) is not null
            || CoordinateColumns.AxisOf(header.Names[column]) >= 0;
        HashSet<int> texts =
        [
            .. from line in lines.Where(IsRow)
            from cell in line.Texts(header.Separator).Take(header.Names.Count).Index()
            where cell.Item != "" && NumberText.Parse(cell.Item) is null && !IsNeeded(cell.Index)
            select cell.Index,
        ];
        TableLine Blank(TableLine line)
        {
            List<string> cells = line.Texts(header.Separator);
            IEnumerable<string> numbers = Enumerable
                .Range(0, Math.Max(cells.Count, header.Names.Count))
                .Select(column => texts.Contains(column) ? "0" : cells.ElementAtOrDefault(column) ?? "")
                .Select(cell => cell.Contains(header.Separator, StringComparison.Ordinal) ? $"\"{cell}\"" : cell);
            return line with { Text = string.Join(header.Separator, numbers) };
        }

        return texts.Count == 0 ? null : lines.Select(line => IsRow(line) ? Blank(line) : line);
    }
}
