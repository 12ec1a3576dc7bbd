using System.Text.RegularExpressions;

namespace HeleShaw.Scenarios.Models;

/// <summary>
/// The places where a formula's author may have meant something else. They are warnings and not errors, since a formula
/// that was stored keeps its meaning.
/// </summary>
internal static partial class SecondReadings
{
    /// <summary>Each with how it is read, and how to settle it.</summary>
    public static IEnumerable<(int Offset, string Message)> In(Term whole, string text) =>
        whole.Parts.SelectMany(part => Commas(part, text).Concat(Powers(part, text))).OrderBy(one => one.Offset);

    /// <summary>The number that a comma would be part of if it were a decimal one, such as 0,5; otherwise null.</summary>
    public static string? DecimalCommaAt(string text, int offset) =>
        DecimalComma().Match(text, offset) is { Success: true } comma
            ? $"{comma.Groups["whole"]},{comma.Groups["fraction"]}"
            : null;

    public static string UsePoint(string number) => $"If {number} is one number, write {number.Replace(',', '.')}.";

    /// <summary>The commas between the arguments of a call that could also be decimal ones.</summary>
    public static IEnumerable<(int Offset, string Number)> DecimalCommas(Term call, string text) =>
        from argument in call.Arguments!.Skip(1)
        let offset = argument.Leaves.First().Offset - 1
        where offset > 0
        let number = DecimalCommaAt(text, offset)
        where number is not null
        select (offset, number);

    // With two arguments, a decimal comma would leave a min or a max of one, which is no reading.
    private static IEnumerable<(int Offset, string Message)> Commas(Term part, string text) =>
        part.Arguments is [_, _, _, ..]
            ? DecimalCommas(part, text)
                .Select(comma =>
                    (
                        comma.Offset,
                        $"the comma in {comma.Number} separates two arguments of {part.Text}. "
                            + $"{UsePoint(comma.Number)} If not, put a space after the comma."
                    )
                )
            : [];

    // Only Python and Fortran write **, and both group it as we do.
    private static IEnumerable<(int Offset, string Message)> Powers(Term part, string text)
    {
        if (part is not { Text: "^", Arguments: [_, var exponent] })
        {
            yield break;
        }

        while (exponent is { IsBracketed: false, Arguments: [{ Text: "" }, var unsigned] })
        {
            exponent = unsigned;
        }

        if (
            exponent is { Text: "^", IsBracketed: false }
            && (text[part.Offset], text[exponent.Offset]) is not ('*', '*')
        )
        {
            yield return (
                exponent.Offset,
                "a^b^c is read as a^(b^c), and MATLAB reads it as (a^b)^c. Put brackets to say which you mean."
            );
        }
    }

    // The digits before it are no end of a name, a fraction or an exponent, and those after it have no point.
    [GeneratedRegex(
        @"\G(?<=(?<![\p{L}0-9_.]|[0-9.][eEdD][-+])(?<whole>[0-9]+)),(?<fraction>(?>[0-9]+))(?!\.(?![*/^]))"
    )]
    private static partial Regex DecimalComma();
}
