namespace HeleShaw.Fields;

/// <summary>
/// What the indices of an array stand for, as the user says: "yx" is an array a[j, i] whose first index runs along y.
/// A "t" at either end is the index of the frames in a stack.
/// </summary>
/// <remarks>Axes that a domain lacks are left out, so "zyx" serves a solver in every dimension.</remarks>
internal sealed record AxisOrder
{
    /// <summary>Completes a message about a text that <see cref="Parse"/> refuses.</summary>
    public const string Expected =
        "give a letter for each index of the array, in their order, like yx or zyx. A t at either end stands for "
        + "the frames of a stack.";

    private AxisOrder(string letters) => Letters = letters;

    public string Letters { get; }

    /// <summary>Whether a stack's first index counts its frames, or else its last; null if neither is said.</summary>
    public bool? TimeFirst => Letters.Contains('t', StringComparison.Ordinal) ? Letters[0] == 't' : null;

    /// <summary>Null if the text is no such order. Case, commas and spaces do not matter.</summary>
    public static AxisOrder? Parse(string text)
    {
        string letters = string.Concat(text.Where(c => c is not (',' or ' ')).Select(char.ToLowerInvariant));
        string space =
            letters is ['t', ..] ? letters[1..]
            : letters is [.., 't'] ? letters[..^1]
            : letters;
        return string.Concat(space.Order()) is "x" or "xy" or "xyz" ? new AxisOrder(letters) : null;
    }

    /// <summary>For each of these axes, the index that runs along it; null if one of them is not named.</summary>
    public int[]? IndicesOf(IReadOnlyList<int> axes)
    {
        int[] named =
        [
            .. Letters.Select(letter => "xyz".IndexOf(letter, StringComparison.Ordinal)).Where(axes.Contains),
        ];
        return named.Length == axes.Count ? [.. axes.Select(axis => Array.IndexOf(named, axis))] : null;
    }
}
