using System.Text.RegularExpressions;

namespace HeleShaw.Fields.Workspaces;

/// <summary>What the name of a variable or of a dimension says about it.</summary>
internal static partial class VariableNames
{
    /// <summary>Follows the numbers of x, y and z.</summary>
    public const int TimeAxis = 3;

    /// <summary>The x, y or z in a coordinate's name, in its own case; null for any other name.</summary>
    public static string? LetterOf(string word) =>
        Coordinate().Match(word) is { Success: true } match ? match.Groups["axis"].Value : null;

    /// <summary>The axis whose coordinate has this name, or −1.</summary>
    public static int AxisOf(string word) =>
        LetterOf(word) is { } letter ? "xyz".IndexOf(letter, StringComparison.OrdinalIgnoreCase) : -1;

    /// <summary>The axis that a dimension such as "y", "nx", "z_face", "j" or "time" runs along, or −1.</summary>
    public static int AxisOfDimension(string name) =>
        Clocks.IsClock(name) ? TimeAxis
        : Dimension().Match(name) is { Success: true } match
            ? "xyztijk".IndexOf(match.Groups["axis"].Value, StringComparison.OrdinalIgnoreCase) % 4
        : AxisOf(name);

    /// <summary>Whether this is what codes call an initial state, as y0 or rho_init.</summary>
    public static bool IsStart(string word) => Start().IsMatch(word);

    [GeneratedRegex(
        """
            ^ (grid | mesh)? _? (?<axis>[xyz]) \k<axis>? _?
            ([csgnmp] | grid | mesh | nodes? | cent(er|re)s? | coords? | vec | edges? | [123]d)? $
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Coordinate();

    [GeneratedRegex(
        """
            ^ (num | dim | [nij])? _? ( (?<axis>[xyz]) (dim | axis | f | [_\ (\[] .*)?
                                   | (?<axis>t) (imes?)? (_?dim)? ) $
            | ^ n? (?<axis>[ijk]) $
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Dimension();

    [GeneratedRegex(
        """
            ^ ( (\p{L} | rho | phi | dens(ity)?) _? (0 | ₀ | ic | ini(t(ial)?)? | start)
              | ic | init(ial)? (_.* | (?-i: \p{Lu}.* ))? ) $
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Start();
}
