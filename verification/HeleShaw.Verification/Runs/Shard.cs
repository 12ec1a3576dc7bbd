using System.Globalization;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Runs;

/// <summary>Part <paramref name="Index"/> of <paramref name="Count"/> of a run, counted from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    private const int MaxCount = 10_000;

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && index >= 1
        && index <= count
        && count <= MaxCount
            ? new Shard(index, count)
            : throw new InputException(
                $"The shard is \"{text}\"; write I/N with 1 ≤ I ≤ N ≤ {MaxCount}, such as 2/4. Shards count from 1."
            );

    /// <summary>
    /// This shard's checks, in catalogue order. Each check, dearest first, goes to the shard with the least work so
    /// far.
    /// </summary>
    public IReadOnlyList<ICheck> Of(IReadOnlyList<ICheck> checks)
    {
        var loads = new PriorityQueue<int, (double Cost, int Checks, int Index)>(
            Enumerable.Range(1, Count).Select(i => (i, (0.0, 0, i)))
        );
        var mine = new HashSet<string>();
        foreach (var check in checks.OrderByDescending(check => check.Cost))
        {
            loads.TryDequeue(out int index, out var load);
            loads.Enqueue(index, (load.Cost + check.Cost, load.Checks + 1, index));
            if (index == Index)
            {
                mine.Add(check.Info.Id);
            }
        }

        return [.. checks.Where(check => mine.Contains(check.Info.Id))];
    }

    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");
}
