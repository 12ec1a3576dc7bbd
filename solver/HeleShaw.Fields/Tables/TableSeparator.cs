using System.Buffers;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>Finds what separates the cells of a table, from its lines of numbers alone.</summary>
internal sealed partial class TableSeparator(FieldInput source)
{
    private static readonly SearchValues<char> NotInOneNumber = SearchValues.Create(". \t*TF");

    private Signs seen;

    [Flags]
    private enum Signs
    {
        None = 0,
        Semicolon = 1,
        Bar = 2,
        Comma = 4,
        BlanksBetweenValues = 8,
        SpacesBetweenValues = 16,

        /// <summary>A line that is not one number with at most a decimal comma.</summary>
        NotOneNumber = 32,

        /// <summary>As two columns, a line would be ragged, or hold 05 or a value that is too large.</summary>
        NotTwoColumns = 64,
    }

    /// <summary>The separator that a spreadsheet's first line, "sep=;", names; null for any other line.</summary>
    public static char? Declared(TableLine line) =>
        Declaration().Match(line.Text) is { Success: true } match ? match.Groups[1].Value[0] : null;

    public void Add(TableLine row)
    {
        Signs found = NewSigns(row);
        if (found != Signs.None && (row.IsNumeric || row.IsLogical))
        {
            seen |= found;
        }
    }

    /// <summary>
    /// The separator of the rows that were added, of which <paramref name="first"/> is quoted in doubt.
    /// </summary>
    public char Decide(TableLine first) =>
        seen switch
        {
            _ when Has(Signs.Semicolon) => ';',
            _ when Has(Signs.Bar) => '|',
            _ when Has(Signs.SpacesBetweenValues) => ' ',
            _ when Has(Signs.BlanksBetweenValues) => '\t',
            _ when Has(Signs.NotOneNumber) || source.Axes.Length > 1 || !Has(Signs.Comma) => ',',
            _ when Has(Signs.NotTwoColumns) => ';',
            _ => throw source.Error(
                $"line {first.Number}: \"{InputFile.Excerpt(first.Text.Trim())}\" is ambiguous: "
                    + "one number with a decimal comma, or two columns. "
                    + "Add a first line sep=; for decimal commas, or sep=, for two columns."
            ),
        };

    private bool Has(Signs signs) => (seen & signs) != 0;

    private Signs NewSigns(TableLine row)
    {
        ReadOnlySpan<char> line = row.Unquoted.AsSpan().Trim();
        Signs found = Signs.None;
        found |= line.Contains(';') ? Signs.Semicolon : Signs.None;
        found |= line.Contains('|') ? Signs.Bar : Signs.None;
        found |= line.Contains(',') ? Signs.Comma : Signs.None;

        // Blanks beside a comma only pad it.
        if (!Has(Signs.SpacesBetweenValues) && line.ContainsAny(' ', '\t'))
        {
            found |= SpacesBetweenValues().IsMatch(line) ? Signs.SpacesBetweenValues : Signs.None;
            found |=
                !Has(Signs.BlanksBetweenValues) && BlanksBetweenValues().IsMatch(line)
                    ? Signs.BlanksBetweenValues
                    : Signs.None;
        }

        if (!Has(Signs.NotOneNumber))
        {
            int comma = line.IndexOf(',');
            ReadOnlySpan<char> second = line[(comma + 1)..];
            bool several = comma == 0 || second.IsEmpty || second.Contains(',') || line.ContainsAny(NotInOneNumber);
            found |= several || row.Text.Contains('"', StringComparison.Ordinal) ? Signs.NotOneNumber : Signs.None;
            bool one = comma < 0 || second is ['0', _, ..] || NumberText.Parse(second) > source.Request.Range.Max;
            found |= one ? Signs.NotTwoColumns : Signs.None;
        }

        return found & ~seen;
    }

    [GeneratedRegex("""^"?sep=([,;|\t ])"?[,;\s]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"[^,\s][ \t]+[^,\s]")]
    private static partial Regex BlanksBetweenValues();

    [GeneratedRegex(@"[^,\s] +[^,\s]")]
    private static partial Regex SpacesBetweenValues();
}
