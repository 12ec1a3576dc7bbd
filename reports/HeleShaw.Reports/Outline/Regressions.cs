using HeleShaw.Results.Comparing;

namespace HeleShaw.Reports.Outline;

/// <summary>What is worse in a run than in its baseline.</summary>
internal static class Regressions
{
    /// <summary>Null if nothing is.</summary>
    public static Table? Of(RunResult run) =>
        run.Baseline?.Tables.FirstOrDefault(table => table.Title == RunComparer.Regressions);

    public static HashSet<string> Ids(RunResult run) =>
        [.. Of(run)?.Rows.Select(row => row.ElementAtOrDefault(0).Text).OfType<string>() ?? []];

    /// <summary>The rest of the comparison.</summary>
    public static Table[] OtherTables(RunResult run) =>
        [.. run.Baseline?.Tables.Where(table => table.Title != RunComparer.Regressions) ?? []];
}
