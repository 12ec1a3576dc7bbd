using System.Text.RegularExpressions;

namespace HeleShaw.Results.History;

/// <summary>Orders names with their numbers read as numbers, so that run-2 comes before run-10.</summary>
internal static partial class NaturalOrder
{
    // No file system allows a longer name, so no number has more digits.
    private const int Digits = 255;

    public static IEnumerable<string> Sort(IEnumerable<string> names) =>
        names
            .OrderBy(
                name => Number().Replace(name, number => number.Value.PadLeft(Digits, '0')),
                StringComparer.Ordinal
            )
            .ThenBy(name => name, StringComparer.Ordinal);

    /// <summary>
    /// Mends what a shell makes of a pattern such as run-*: three or more names in alphabetical order that differ only
    /// in their numbers. Any other order was chosen, and stays.
    /// </summary>
    public static IEnumerable<string> MendPattern(IReadOnlyList<string> names)
    {
        // In most locales a shell passes over punctuation.
        bool alphabetical = IsSorted(names) || IsSorted(names.Select(name => Punctuation().Replace(name, "")));
        bool alike = names.Select(name => Number().Replace(name, "0")).Distinct().Count() == 1;
        return names.Count > 2 && alphabetical && alike ? Sort(names) : names;
    }

    private static bool IsSorted(IEnumerable<string> names) => names.SequenceEqual(names.Order(StringComparer.Ordinal));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex(@"[\W_]")]
    private static partial Regex Punctuation();
}
