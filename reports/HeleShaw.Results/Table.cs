namespace HeleShaw.Results;

/// <summary>
/// Rows of numbers and labels. Numbers keep all their digits, for CSV; a report rounds them by the column's format.
/// </summary>
internal sealed record Table(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<Cell>> Rows);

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
