using System.Globalization;
using System.Text.RegularExpressions;

namespace HeleShaw.Fields.Input;

/// <summary>Reads a number as other programs print it.</summary>
internal static partial class NumberText
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = "," };

    /// <summary>
    /// A number with a decimal point or comma and any Fortran exponent, NaN, or true or false; else null.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || double.TryParse(text, NumberStyles.Float, DecimalComma, out value)
            || double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        )
        {
            return double.IsInfinity(value) ? null : value;
        }

        return bool.TryParse(text, out bool flag) ? Convert.ToDouble(flag) : null;
    }

    private static string Plain(ReadOnlySpan<char> text) =>
        FortranExponent().Replace(text.ToString().Replace(',', '.').Replace('−', '-'), "e");

    // Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
    [GeneratedRegex(@"(?<=[\d.])[dDqQ](?=[-+]?\d+$)|(?=[-+]\d{3}$)(?<=\.\d+)")]
    private static partial Regex FortranExponent();
}
