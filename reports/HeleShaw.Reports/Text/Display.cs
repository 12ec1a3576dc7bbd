using System.Globalization;
using System.Text.RegularExpressions;

namespace HeleShaw.Reports.Text;

/// <summary>How every format writes numbers and other people's text.</summary>
internal static partial class Display
{
    /// <summary>A number with a short exponent: 2.5e-7 for 2.5E-007.</summary>
    public static string Number(double value, string format = "G4") =>
        Exponent()
            .Replace(
                value.ToString(SaneFormat().IsMatch(format) ? format : "G4", CultureInfo.InvariantCulture),
                "e$1$2"
            );

    /// <summary>Four digits, with no run of zeros to count.</summary>
    public static string Brief(double value) =>
        Number(
            value,
            Math.Abs(value) switch
            {
                > 0 and < 1e-3 => "0.###e0",
                >= 1e4 and < 1e7 => "F0",
                _ => "G4",
            }
        );

    public static string Cell(Table table, IReadOnlyList<Cell> row, int column) =>
        row.ElementAtOrDefault(column) switch
        {
            { Number: double number } => Number(number, table.Columns[column].Format),
            var cell => cell.Text ?? "",
        };

    /// <summary>Whether a column holds mostly numbers, and so is aligned on the right.</summary>
    public static bool IsNumeric(Table table, int column) =>
        table.Rows.Sum(row =>
            row.ElementAtOrDefault(column) switch
            {
                { Number: not null } => 1,
                { Text.Length: > 0 } => -1,
                _ => 0,
            }
        ) > 0;

    public static string Bound(Measurement measurement) =>
        (measurement.Min, measurement.Max) switch
        {
            (double min, double max) when min == max => $"= {Brief(max)}",
            (double min, double max) when min == -max => $"±{Brief(max)}",
            (double min, double max) => $"{Brief(min)} to {Brief(max)}",
            (double min, null) => $"≥ {Brief(min)}",
            (null, double max) => $"≤ {Brief(max)}",
            _ => "",
        };

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{Number(seconds, "F2")} s",
            < 120 => $"{Number(seconds, "F0")} s",
            _ => $"{Number(seconds / 60, "F1")} min",
        };

    /// <summary>Replaces what XML cannot hold, and what would reorder the text around it, with U+FFFD.</summary>
    public static string Clean(string text) =>
        Harmful().Replace(text.Replace("\r\n", "\n", StringComparison.Ordinal), "\uFFFD");

    /// <summary>Lower-case letters, digits and hyphens: safe as a file name or an anchor.</summary>
    public static string Slug(string text, int maxLength = 80)
    {
        string slug = NotWord().Replace(text.ToLowerInvariant(), "-").Trim('-');
        return slug.Length == 0 ? "item" : slug[..Math.Min(slug.Length, maxLength)].TrimEnd('-');
    }

    /// <summary>Each check's id in a page.</summary>
    public static Dictionary<string, string> Anchors(IEnumerable<string> ids) =>
        Slugs(ids).ToDictionary(pair => pair.Key, pair => $"check-{pair.Value}");

    /// <summary>A slug for each check, numbered where two ids would share one.</summary>
    public static Dictionary<string, string> Slugs(IEnumerable<string> ids)
    {
        var taken = new HashSet<string>();
        return ids.ToDictionary(
            id => id,
            id => Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? Slug(id) : $"{Slug(id)}-{n}").First(taken.Add)
        );
    }

    // Control characters, non-characters, direction overrides, and halves of surrogate pairs.
    [GeneratedRegex(
        @"[\0-\x08\x0B-\x1F\x7F-\x9F\uFFFE\uFFFF\u202A-\u202E\u2066-\u2069]"
            + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|[\uDC00-\uDFFF](?<![\uD800-\uDBFF].)"
    )]
    private static partial Regex Harmful();

    [GeneratedRegex(@"(?<=\d)[eE](?:\+|(-))?0*(\d+)")]
    private static partial Regex Exponent();

    // A results file may hold any format: a standard one with a sane precision, or a short custom one.
    [GeneratedRegex(@"^([EFGNPRefgnpr]\d{0,2}|[0#+\-−][0#.,;%eE+\-− ×]{0,40})$")]
    private static partial Regex SaneFormat();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotWord();
}
