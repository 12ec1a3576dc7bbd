namespace HeleShaw.Fields.Input;

/// <summary>Matches the words that people type against the ones that are known.</summary>
internal static class Spelling
{
    /// <summary>
    /// Whether two words differ only in case, hyphens, underscores and spaces, as frameEvery and FRAME_EVERY do.
    /// </summary>
    public static bool Same(string first, string second) => Fold(first) == Fold(second);

    /// <summary>A sentence that offers the nearest known word, or lists them all if none is near.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known)
    {
        string typed = Fold(InputFile.Excerpt(word));
        string? Find(Func<string, bool> near) =>
            typed.Length < 3 ? null : known.FirstOrDefault(candidate => near(Fold(candidate)));

        // An abbreviation, then a slip of the fingers, then a longer or shorter name for the same thing.
        string? nearest = Find(candidate => candidate.StartsWith(typed, StringComparison.Ordinal))
            ?? known
                .Where(candidate => Edits(typed, Fold(candidate)) <= Math.Max(1, (typed.Length + 1) / 3))
                .MinBy(candidate => Edits(typed, Fold(candidate)))
            ?? Find(other =>
                other.Contains(typed, StringComparison.Ordinal) || typed.Contains(other, StringComparison.Ordinal)
            );
        return nearest is null ? $"Use one of: {string.Join(", ", known)}." : $"Did you mean \"{nearest}\"?";
    }

    public static string Fold(string word) =>
        word.Replace("-", "").Replace("_", "").Replace(" ", "").ToUpperInvariant();

    /// <summary>Insertions, deletions, changes and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
