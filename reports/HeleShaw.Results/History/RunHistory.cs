using HeleShaw.Verification;

namespace HeleShaw.Results.History;

/// <summary>What a history keeps of a run as a whole.</summary>
internal sealed record PastRun(string Path, Provenance Provenance, Verdict Verdict, bool Complete, double Seconds)
{
    private const int ShortHash = 8;

    /// <summary>
    /// The start of the solver's commit, or else of the tool's, with a + if that had changes; or null.
    /// </summary>
    public string? Commit =>
        Provenance switch
        {
            { SolverCommit: string commit } => Short(commit),
            { Commit: string commit, Dirty: true } => $"{Short(commit)}+",
            { Commit: string commit } => Short(commit),
            _ => null,
        };

    private static string Short(string commit) =>
        commit.Length > ShortHash && commit.All(char.IsAsciiHexDigit) ? commit[..ShortHash] : commit;
}

/// <summary>Many runs, oldest first, as one series for each status, measurement and time.</summary>
internal sealed record RunHistory(IReadOnlyList<PastRun> Runs, IReadOnlyList<CheckHistory> Checks)
{
    /// <summary>Takes the runs one at a time, and keeps only their numbers.</summary>
    /// <param name="paths">At least one results file.</param>
    /// <param name="read">Reads one.</param>
    /// <param name="asGiven">Whether the paths are in order; otherwise runs are ordered by when they started.</param>
    /// <exception cref="InputException">A file cannot be read, or the runs are different shards.</exception>
    public static RunHistory Of(IReadOnlyList<string> paths, Func<string, RunResult> read, bool asGiven = false)
    {
        var runs = new List<PastRun>();
        var checks = new OrderedDictionary<string, CheckHistory>();
        foreach (var (index, path) in paths.Index())
        {
            RunResult run = read(path);
            runs.Add(
                new PastRun(path, run.Provenance with { Suite = default }, run.Verdict, run.Complete, run.Seconds)
            );
            RequireOneShard(runs[0], runs[^1]);
            foreach (var check in run.Checks)
            {
                if (!checks.TryGetValue(check.Id, out var history))
                {
                    history = new CheckHistory(check.Id, check.Title, paths.Count);
                    checks.Add(check.Id, history);
                }

                history.Record(index, check);
            }
        }

        var given = Enumerable.Range(0, runs.Count);
        int[] order = [.. asGiven ? given : given.OrderBy(index => runs[index].Provenance.Started)];
        foreach (var check in checks.Values)
        {
            check.Reorder(order);
        }

        return new RunHistory([.. order.Select(index => runs[index])], [.. checks.Values]);
    }

    /// <summary>"run 3 (1a2b3c4d)" for the index 2.</summary>
    public string Name(int index) =>
        Runs[index].Commit is string commit ? $"run {index + 1} ({commit})" : $"run {index + 1}";

    /// <summary>A warning if a run started before the one that it follows, as runs in a given order may.</summary>
    public string? Disorder()
    {
        int early = Enumerable
            .Range(1, Runs.Count - 1)
            .FirstOrDefault(run => Runs[run].Provenance.Started < Runs[run - 1].Provenance.Started);
        return early == 0
            ? null
            : $"The order given disagrees with the runs' dates: {Runs[early].Path} started before "
                + $"{Runs[early - 1].Path}, which it follows. The verdict is on {Runs[^1].Path}. "
                + "Leave out --as-given to order the runs by date.";
    }

    private static void RequireOneShard(PastRun first, PastRun other)
    {
        if (first.Provenance.Shard != other.Provenance.Shard)
        {
            var shard = other.Provenance.Shard is null ? first : other;
            throw new InputException(
                $"{shard.Path} is shard {shard.Provenance.Shard} of a run. Join each run's shards with `heleshaw "
                    + "merge`, and give the merged results."
            );
        }
    }
}
