using System.Globalization;
using System.Text.RegularExpressions;

namespace HeleShaw.Scenarios.Fields;

/// <summary>One line of a table of numbers, with its number in the file.</summary>
internal sealed partial record TableLine(int Number, string Text)
{
    private static readonly char[] Punctuation = [',', ';', '\t', '|', ' ', '"'];

    public bool IsBlank => Text.All(c => char.IsWhiteSpace(c) || Punctuation.Contains(c));

    /// <summary>A spreadsheet's #N/A is a missing value, not a comment.</summary>
    public bool IsComment => Comment().IsMatch(Text) && !Missing().IsMatch(Words[0]);

    /// <summary>Whether it holds only numbers, whatever the separator turns out to be.</summary>
    public bool IsNumeric => Words.All(word => Parse(word) is not null);

    /// <summary>The text outside double quotes.</summary>
    public string Unquoted => Text.Contains('"', StringComparison.Ordinal) ? Quoted().Replace(Text, "0") : Text;

    private string[] Words =>
        Text.Split(Punctuation, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>
    /// A number with a decimal point or comma and any Fortran exponent, or true or false; null for anything else.
    /// </summary>
    public static double? Parse(string cell)
    {
        if (
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || double.TryParse(Plain(cell), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        )
        {
            return double.IsFinite(value) ? value : null;
        }

        return bool.TryParse(cell, out bool flag) ? (flag ? 1 : 0) : null;
    }

    /// <summary>Whether a cell is a number, a missing one or a mistyped one, rather than a label.</summary>
    public static bool LooksLikeValue(string cell) =>
        Parse(cell) is not null || Missing().IsMatch(cell) || Mistyped().IsMatch(cell);

    /// <summary>
    /// The cells, without quotes, padding or empty ones at the end. A space as the separator means any run of blanks.
    /// </summary>
    public List<string> Cells(char separator)
    {
        var cells = new List<string>();
        bool quoted = false;
        for (int i = 0, start = 0; i <= Text.Length; i++)
        {
            quoted ^= i < Text.Length && Text[i] == '"';
            if (i == Text.Length || (!quoted && (Text[i] == separator || (separator == ' ' && Text[i] == '\t'))))
            {
                if (separator != ' ' || i > start)
                {
                    cells.Add(Text.AsSpan(start, i - start).Trim().Trim('"').Trim().ToString());
                }

                start = i + 1;
            }
        }

        return cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    private static string Plain(string cell) =>
        FortranExponent().Replace(cell.Replace(',', '.').Replace('−', '-'), "e");

    // Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
    [GeneratedRegex(@"(?<=[\d.])[dDqQ](?=[-+]?\d+$)|(?<=\.\d+)(?=[-+]\d{3}$)")]
    private static partial Regex FortranExponent();

    [GeneratedRegex(@"^\s*""?(#|%|!|//)")]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"^((?i:[-+]?(nan|inf|infinity|∞)|na|n/a|null|none)|#[A-Z/0]+[!?]|#N/A|#NV|[-?]|\*+)$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+]?[.,]?\d(?!.*\p{L}\p{L})")]
    private static partial Regex Mistyped();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
