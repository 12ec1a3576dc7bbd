using System.Text.RegularExpressions;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification;

namespace HeleShaw.Scenarios.Fields;

/// <summary>Finds what separates the cells of a table, from its lines of numbers alone.</summary>
internal static partial class TableSeparator
{
    /// <summary>The separator that a spreadsheet's first line, "sep=;", names; null for any other line.</summary>
    public static char? Declared(TableLine line) =>
        Declaration().Match(line.Text) is { Success: true } match ? match.Groups[1].Value[0] : null;

    public static char Detect(IReadOnlyList<TableLine> rows, FieldHints hints, string source)
    {
        string[] lines = [.. rows.Select(row => row.Unquoted.Trim())];
        foreach (char separator in ";|")
        {
            if (lines.Any(line => line.Contains(separator, StringComparison.Ordinal)))
            {
                return separator;
            }
        }

        // Blanks beside a comma only pad it.
        if (lines.Any(BlanksBetweenValues().IsMatch))
        {
            return lines.Any(SpacesBetweenValues().IsMatch) ? ' ' : '\t';
        }

        bool oneCommaEach =
            lines.All(line =>
                line.Count(',') <= 1
                && !line.AsSpan().ContainsAny(". \t")
                && !line.StartsWith(',')
                && !line.EndsWith(',')
            ) && rows.All(row => !row.Text.Contains('"', StringComparison.Ordinal));
        if (!oneCommaEach || hints.Dimension > 1 || !lines.Any(line => line.Contains(',', StringComparison.Ordinal)))
        {
            return ',';
        }

        // 0,5 is one number or two. It is one if two columns would be ragged, or hold 05 or a value that is too large.
        return lines.Any(line =>
            line.Split(',') is not [_, var second] || second is ['0', _, ..] || TableLine.Parse(second) > hints.Max
        )
            ? ';'
            : throw new InputException(
                $"{source}: line {rows[0].Number}: \"{InputFile.Excerpt(lines[0])}\" is ambiguous: "
                    + "one number with a decimal comma, or two columns. "
                    + "Add a first line sep=; for decimal commas, or sep=, for two columns."
            );
    }

    [GeneratedRegex("""^"?sep=([,;|\t ])"?[,;\s]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"[^,\s][ \t]+[^,\s]")]
    private static partial Regex BlanksBetweenValues();

    [GeneratedRegex(@"[^,\s] +[^,\s]")]
    private static partial Regex SpacesBetweenValues();
}
