using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;

namespace HeleShaw.Results.History;

/// <summary>A status, a measurement or a time that did not stay as it first was. Runs count from 0.</summary>
/// <param name="Check">The check's id.</param>
/// <param name="What">"status", "seconds", or the measurement's name.</param>
/// <param name="First">What the last run is held to.</param>
/// <param name="Last">What the last run has.</param>
/// <param name="Note">How the two differ.</param>
/// <param name="ChangedAt">The first run in which it differed.</param>
/// <param name="WorseSince">The run from which it has been worse than allowed; null unless the last run is.</param>
internal sealed record Shift(
    string Check,
    string What,
    Cell First,
    Cell Last,
    string Note,
    int ChangedAt,
    int? WorseSince = null
)
{
    /// <summary>A check's shifts, by the rules of a comparison between two runs.</summary>
    public static IEnumerable<Shift> Of(CheckHistory check, IReadOnlyList<PastRun> runs) =>
        check
            .Traces.Select(trace => OfMeasurement(check, trace))
            .Prepend(OfStatus(check, runs))
            .Append(OfTime(check))
            .OfType<Shift>();

    private static Shift? OfStatus(CheckHistory check, IReadOnlyList<PastRun> runs)
    {
        var statuses = check.Statuses;
        int born = statuses.TakeWhile(status => status is null).Count();

        // A check that is added later must pass, unless it starts as skipped.
        CheckStatus reference = statuses[0]
            ?? (statuses[born] == CheckStatus.Skip ? CheckStatus.Skip : CheckStatus.Pass);
        Change? At(int run) =>
            statuses[run] switch
            {
                null when run < born || !runs[run].Complete => null,
                null => born == 0 && reference != CheckStatus.Skip ? Change.Worse : Change.Changed,
                { } status when run > 0 && run == born && status == reference => Change.Changed,
                { } status => ChangeRules.Judge(reference, status),
            };
        string Note(Change change, int run) =>
            statuses[run] switch
            {
                null => "check vanished",
                { } status when born > 0 && status == reference => "new check",
                { } status => ChangeRules.Describe(change, status),
            };
        Change?[] changes = [.. Enumerable.Range(0, runs.Count).Select(At)];
        return From(changes, check.Id, "status", statuses[0]?.Word(), statuses[^1]?.Word(), Note);
    }

    private static Shift? OfMeasurement(CheckHistory check, Trace trace)
    {
        var pairs = trace.AgainstFirst().ToArray();
        Change? At(int run) =>
            pairs[run] switch
            {
                ({ } reference, { } now) => ChangeRules.Judge(reference, now),
                (not null, null) when ChangeRules.Measures(check.Statuses[run]) => pairs[0].Now is null
                    ? Change.Changed
                    : Change.Worse,
                _ => null,
            };
        Change?[] changes = [.. Enumerable.Range(0, pairs.Length).Select(At)];
        string Note(Change change, int run) =>
            pairs[run].Now switch
            {
                null => "measurement vanished",
                _ when change == Change.None && changes.Contains(Change.Redefined) => Change.Redefined.Word(),
                { } now => ChangeRules.Describe(change, now),
            };
        return From(changes, check.Id, trace.Name, pairs[^1].Reference?.Value, pairs[^1].Now?.Value, Note);
    }

    /// <summary>Single runs are slow by chance, so only a change that lasts to the end is named.</summary>
    private static Shift? OfTime(CheckHistory check)
    {
        var timed = check.Seconds.Index().Where(run => !double.IsNaN(run.Item)).ToList();
        if (timed is not [var first, .., var last])
        {
            return null;
        }

        bool slower = last.Item > first.Item;
        int same = timed.FindLastIndex(run =>
            !ChangeRules.IsNotable(first.Item, run.Item) || (run.Item > first.Item) != slower
        );
        return same == timed.Count - 1
            ? null
            : new Shift(
                check.Id,
                "seconds",
                first.Item,
                last.Item,
                slower ? "slower" : "faster",
                timed[same + 1].Index
            );
    }

    // A change is null where its run says nothing, as an interrupted one says nothing of the checks it never reached.
    private static Shift? From(
        Change?[] changes,
        string check,
        string what,
        Cell first,
        Cell last,
        Func<Change, int, string> describe
    )
    {
        int changedAt = Array.FindIndex(changes, change => change is not (null or Change.None));
        if (changedAt < 0)
        {
            return null;
        }

        int latest = Array.FindLastIndex(changes, change => change is not null);
        string note = describe(changes[latest]!.Value, latest);
        if (note == Change.None.Word())
        {
            note = changes.Contains(Change.Worse) ? "recovered" : "changed, and back";
        }

        int lastAllowed = Array.FindLastIndex(changes, change => change is not (null or Change.Worse));
        int? worseSince = changes[^1] == Change.Worse ? Array.IndexOf(changes, Change.Worse, lastAllowed + 1) : null;
        return new Shift(check, what, first, last, note, changedAt, worseSince);
    }
}
