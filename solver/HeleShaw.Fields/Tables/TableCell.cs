using System.Globalization;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>Reads the text of one cell of a table.</summary>
internal static partial class TableCell
{
    /// <summary>Fortran's T and F as 1 and 0; else null.</summary>
    public static double? Logical(ReadOnlySpan<char> cell) =>
        cell switch
        {
            "T" or ".TRUE." or ".true." => 1,
            "F" or ".FALSE." or ".false." => 0,
            _ => null,
        };

    /// <summary>The value of a cell in which Fortran may have written 3*0.0 for three zeros.</summary>
    public static ReadOnlySpan<char> Repeated(ReadOnlySpan<char> cell, out int times)
    {
        int star = cell.IndexOf('*');
        if (
            star > 0
            && int.TryParse(cell[..star], NumberStyles.None, CultureInfo.InvariantCulture, out times)
            && times > 0
        )
        {
            return cell[(star + 1)..];
        }

        times = 1;
        return cell;
    }

    /// <summary>Whether it is written in digits alone, as a count or a row number is.</summary>
    public static bool IsBare(ReadOnlySpan<char> cell) => !cell.IsEmpty && !cell.ContainsAnyExceptInRange('0', '9');

    public static bool IsMissing(string cell) => Missing().IsMatch(cell);

    /// <summary>Whether a cell is a number, a missing one or a mistyped one, rather than a label.</summary>
    public static bool LooksLikeValue(string cell) =>
        NumberText.Parse(cell) is not null || IsMissing(cell) || Mistyped().IsMatch(cell);

    [GeneratedRegex(
        @"^((?i:[-+]?(nan|inf|infinity|∞)|na|n/a|null|none)|#[A-Z/0]+[!?]|#N/A|#NV|[-?]|\*+)$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+]?[.,]?\d(?!.*\p{L}\p{L})")]
    private static partial Regex Mistyped();
}
