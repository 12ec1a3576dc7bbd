namespace HeleShaw.Results;

/// <summary>
/// Rows of numbers and labels. Numbers keep all their digits, for CSV; a report rounds them by the column's format.
/// </summary>
internal sealed record Table(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    public const string Scientific = "0.00e0";

    /// <summary>Columns of one length, side by side. Those that are null are left out.</summary>
    public static Table Of(string title, params IEnumerable<FilledColumn?> columns)
    {
        FilledColumn[] shown = [.. columns.OfType<FilledColumn>()];
        Cell[] Row(int row) => [.. shown.Select(column => column.Cells[row])];
        return new Table(
            title,
            [.. shown.Select(column => column.Heading)],
            [.. Enumerable.Range(0, shown[0].Cells.Count).Select(Row)]
        );
    }
}

internal sealed record FilledColumn(Column Heading, IReadOnlyList<Cell> Cells);

internal static class Tabulation
{
    /// <summary>A column for <see cref="Table.Of"/>, with a cell for each item.</summary>
    public static FilledColumn Column<T>(
        this IEnumerable<T> rows,
        string name,
        Func<T, Cell> cell,
        string format = Table.Scientific
    ) => new(new Column(name, format), [.. rows.Select(cell)]);
}

/// <param name="Name">The heading.</param>
/// <param name="Format">A .NET numeric format, applied in the invariant culture.</param>
internal sealed record Column(string Name, string Format = "G4");

/// <summary>A number, a text, or neither for a blank.</summary>
internal readonly record struct Cell(double? Number, string? Text)
{
    public static implicit operator Cell(double number) => new(number, null);

    public static implicit operator Cell(double? number) => new(number, null);

    public static implicit operator Cell(string? text) => new(null, text);
}
