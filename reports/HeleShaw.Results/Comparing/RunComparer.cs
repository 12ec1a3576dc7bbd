using HeleShaw.Results.Storage;

namespace HeleShaw.Results.Comparing;

/// <summary>
/// Finds what got worse, and what else changed, from one run to another. Timings are shown and never judged.
/// </summary>
internal static class RunComparer
{
    public const string Whole = "(the whole run)";
    public const string Regressions = "Regressions";
    private const string OtherChanges = "Other changes";
    private const string ProvenanceChanges = "Differences in provenance";
    private const string Timings = "Timings, which never fail a run";

    private static readonly string[] TableOrder = [Regressions, OtherChanges, ProvenanceChanges, Timings];

    public static Comparison Compare(RunResult before, RunResult after)
    {
        var older = before.Checks.ToDictionary(check => check.Id);
        var newer = after.Checks.Select(check => check.Id).ToHashSet();

        // A shard answers for its own checks, and for those that no shard has.
        var elsewhere = (after.Complete ? after.AllShardsChecks ?? [] : []).ToHashSet();
        Row[] rows =
        [
            .. after.Checks.SelectMany(check => Changes(older.GetValueOrDefault(check.Id), check)),
            .. before
                .Checks.Where(check => !newer.Contains(check.Id) && !elsewhere.Contains(check.Id))
                .Select(Vanished),
            .. ChangesOfTheWhole(before, after),
        ];
        string against = $"{before.Provenance.Solver}, started {before.Provenance.Started.UtcDateTime:u}";
        return Summarize(
            against,
            [
                ChangeTable(Regressions, rows.Where(row => row.Worse)),
                ChangeTable(OtherChanges, rows.Where(row => !row.Worse)),
                ProvenanceTable(before.Provenance, after.Provenance),
                TimingTable(before, after, older),
            ]
        );
    }

    /// <summary>Joins the comparisons of a run's shards with one baseline.</summary>
    public static Comparison Join(IReadOnlyList<Comparison> parts) =>
        Summarize(
            parts[0].Against,
            parts
                .SelectMany(part => part.Tables)
                .GroupBy(table => table.Title)
                .OrderBy(tables => Array.IndexOf(TableOrder, tables.Key))
                .Select(tables =>
                    tables.First() with
                    {
                        Rows = [.. tables.SelectMany(table => table.Rows).DistinctBy(row => string.Join('\0', row))],
                    }
                )
        );

    public static Table ProvenanceTable(Provenance before, Provenance after)
    {
        var older = before.Describe().ToDictionary(fact => fact.Name, fact => fact.Value);
        var newer = after.Describe().ToDictionary(fact => fact.Name, fact => fact.Value);
        return new Table(
            ProvenanceChanges,
            [new("What"), new("Old"), new("New")],
            [
                .. older
                    .Keys.Union(newer.Keys)
                    .Where(name =>
                        name is not ("Started" or "Shard")
                        && older.GetValueOrDefault(name) != newer.GetValueOrDefault(name)
                    )
                    .Select(name =>
                        new Cell[]
                        {
                            name,
                            older.GetValueOrDefault(name, "none"),
                            newer.GetValueOrDefault(name, "none"),
                        }
                    ),
            ]
        );
    }

    private static Comparison Summarize(string against, IEnumerable<Table> tables)
    {
        Table[] filled = [.. tables.Where(table => table.Rows.Count > 0)];
        int Rows(string title) => filled.Where(table => table.Title == title).Sum(table => table.Rows.Count);
        string regressions = Rows(Regressions) > 0 ? Grading.Count(Rows(Regressions), "regression") : "No regressions";
        return new Comparison(
            against,
            Rows(Regressions) > 0,
            $"{regressions}, {Grading.Count(Rows(OtherChanges), "other change")}.",
            filled
        );
    }

    // A skipped check tested nothing, so nothing is lost with it: an outside solver's runs once listed our self-tests.
    private static Row Vanished(CheckResult check)
    {
        bool retired = check.Status == CheckStatus.Skip;
        return new Row(
            check.Id,
            "status",
            check.Status.Word(),
            default,
            retired ? "retired" : "check vanished",
            Worse: !retired
        );
    }

    private static IEnumerable<Row> ChangesOfTheWhole(RunResult before, RunResult after)
    {
        if (!after.Complete)
        {
            yield return new Row(Whole, "complete", before.Complete ? "yes" : "no", "no", "interrupted", Worse: true);
        }

        var ids = (after.AllShardsChecks ?? after.Checks.Select(check => check.Id)).ToHashSet();
        if (!before.Checks.Any(check => check.Status != CheckStatus.Skip && ids.Contains(check.Id)))
        {
            yield return new Row(Whole, "checks in common", default, 0, "nothing could be compared", Worse: true);
        }
    }

    private static IEnumerable<Row> Changes(CheckResult? before, CheckResult after)
    {
        if (before is null)
        {
            return [new Row(after.Id, "status", default, after.Status.Word(), "new check", after.Failed)];
        }

        // A later version asks for another flow, which says nothing of the solver.
        if (after.SkipCause == SkipCause.NotExported && before.Status != CheckStatus.Skip)
        {
            return [new Row(after.Id, "status", before.Status.Word(), after.Status.Word(), "not exported", false)];
        }

        var rows =
            ChangeRules.Measures(before.Status) && ChangeRules.Measures(after.Status)
                ? ChangeRules.Pair(before, after).Select(pair => Moved(after.Id, pair.Before, pair.After)).OfType<Row>()
                : [];
        var change = ChangeRules.Judge(before.Status, after.Status);
        string note = ChangeRules.Describe(change, after.Status);
        return change == Change.None
            ? rows
            : rows.Prepend(
                new Row(after.Id, "status", before.Status.Word(), after.Status.Word(), note, change == Change.Worse)
            );
    }

    private static Row? Moved(string id, Measurement? before, Measurement? after)
    {
        if (before is null || after is null)
        {
            string note = after is null ? "measurement vanished" : "new measurement";
            return new Row(id, (before ?? after)!.Name, before?.Value, after?.Value, note, Worse: after is null);
        }

        var change = ChangeRules.Judge(before, after);
        string what = ChangeRules.Describe(change, after);
        return change == Change.None
            ? null
            : new Row(id, after.Name, before.Value, after.Value, what, change == Change.Worse);
    }

    private static Table ChangeTable(string title, IEnumerable<Row> rows) =>
        new(
            title,
            [new("Check"), new("What"), new("Old", "G7"), new("New", "G7"), new("Change")],
            [.. rows.Select(row => new Cell[] { row.Check, row.What, row.Old, row.New, row.Note })]
        );

    private static Table TimingTable(RunResult before, RunResult after, Dictionary<string, CheckResult> older)
    {
        var notable = after
            .Checks.Where(check => older.ContainsKey(check.Id))
            .Select(check => (check.Id, Old: older[check.Id].Seconds, New: check.Seconds))
            .Where(time => ChangeRules.IsNotable(time.Old, time.New))
            .Prepend(
                (
                    Id: after.Provenance.Shard is string shard ? $"(shard {shard})" : Whole,
                    Old: before.Seconds,
                    New: after.Seconds
                )
            );
        return new Table(
            Timings,
            [new("Check"), new("Old seconds", "F2"), new("New seconds", "F2")],
            [.. notable.Select(time => new Cell[] { time.Id, time.Old, time.New })]
        );
    }

    private sealed record Row(string Check, string What, Cell Old, Cell New, string Note, bool Worse);
}
