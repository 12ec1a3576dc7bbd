using HeleShaw.Results.Comparing;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Verification.Runs;

/// <summary>Joins the shards of one run into the results that the unsharded run gives.</summary>
internal static class ShardMerger
{
    /// <summary>What all shards must share. They may come from different machines.</summary>
    private static readonly (string Name, Func<RunResult, object?> Of)[] Settings =
    [
        ("number of shards", run => Shard.Parse(run.Provenance.Shard!).Count),
        ("version", run => run.Provenance.Version),
        ("commit", run => run.Provenance.Commit),
        ("dirty flag", run => run.Provenance.Dirty),
        ("profile", run => run.Provenance.Profile),
        ("filter", run => run.Provenance.Filter),
        ("seed", run => run.Provenance.Seed),
        ("suite", run => run.Provenance.SuiteHash),
        ("golden files", run => run.Provenance.GoldenHash),
        ("solver", run => run.Provenance.Solver),
        ("solver command", run => run.Provenance.SolverCommand),
        ("baseline", run => run.Baseline?.Against),
    ];

    /// <exception cref="InputException">
    /// A shard is missing, repeated, incomplete, or belongs to another run.
    /// </exception>
    public static RunResult Merge(IReadOnlyList<(string Path, RunResult Run)> files)
    {
        foreach (var file in files)
        {
            RequireFinishedShard(file.Path, file.Run);
            RequireSameRun(files[0], file);
        }

        var shards = InOrder(files);
        string Each(Func<Provenance, string> fact) =>
            string.Join("; ", shards.Select(shard => fact(shard.Provenance)).Distinct());
        var checks = Checks(shards);
        return Grading.Grade(
            shards[0] with
            {
                Seconds = shards.Sum(shard => shard.Seconds),
                Provenance = shards[0].Provenance with
                {
                    Shard = null,
                    Started = shards.Min(shard => shard.Provenance.Started),
                    Runtime = Each(provenance => provenance.Runtime),
                    Os = Each(provenance => provenance.Os),
                    Cpu = Each(provenance => provenance.Cpu),
                    VectorBits = shards.Min(shard => shard.Provenance.VectorBits),
                    Threads = shards.Max(shard => shard.Provenance.Threads),
                },
                Checks = checks,
                AllShardsChecks = null,
                Claims = PaperClaims.Evaluate(checks),
                Baseline = shards[0].Baseline is null
                    ? null
                    : RunComparer.Join([.. shards.Select(shard => shard.Baseline!)]),
            }
        );
    }

    private static void RequireFinishedShard(string path, RunResult run)
    {
        if (run.Provenance.Shard is null || run.AllShardsChecks is null)
        {
            throw new InputException(
                $"{path} is not a shard. Merge only the results of `heleshaw verify --shard I/N`."
            );
        }

        if (!run.Complete)
        {
            throw new InputException(
                $"{path}: shard {run.Provenance.Shard} is incomplete, because it was interrupted. Run it again."
            );
        }
    }

    private static void RequireSameRun((string Path, RunResult Run) first, (string Path, RunResult Run) other)
    {
        string mismatch = $"Mismatched shards: {first.Path} and {other.Path} differ in their";
        const string Cure = "Run every shard with the same build and the same options.";
        foreach (var (name, of) in Settings.Where(setting => !Equals(setting.Of(first.Run), setting.Of(other.Run))))
        {
            throw new InputException(
                $"{mismatch} {name} ({of(first.Run) ?? "none"} and {of(other.Run) ?? "none"}). {Cure}"
            );
        }

        if (!first.Run.AllShardsChecks!.SequenceEqual(other.Run.AllShardsChecks!))
        {
            throw new InputException($"{mismatch} list of checks. {Cure}");
        }
    }

    private static RunResult[] InOrder(IReadOnlyList<(string Path, RunResult Run)> files)
    {
        var byShard = files.ToLookup(file => Shard.Parse(file.Run.Provenance.Shard!));
        if (byShard.FirstOrDefault(copies => copies.Count() > 1) is { } repeated)
        {
            throw new InputException(
                $"Shard {repeated.Key} is repeated: {string.Join(", ", repeated.Select(file => file.Path))}. "
                    + "Give each once."
            );
        }

        int count = byShard.First().Key.Count;
        Shard[] all = [.. Enumerable.Range(1, count).Select(index => new Shard(index, count))];
        Shard[] missing = [.. all.Where(shard => !byShard.Contains(shard))];
        return missing.Length == 0
            ? [.. all.Select(shard => byShard[shard].Single().Run)]
            : throw new InputException(
                $"Missing shards: {string.Join(", ", missing)}. Give the results of all {count}."
            );
    }

    private static CheckResult[] Checks(RunResult[] shards)
    {
        var expected = shards[0].AllShardsChecks!;
        var found = shards.SelectMany(shard => shard.Checks).ToLookup(check => check.Id);
        string? wrong = expected.FirstOrDefault(id => found[id].Count() != 1)
            ?? found.Select(group => group.Key).Except(expected).FirstOrDefault();
        return wrong is null
            ? [.. expected.Select(id => found[id].Single())]
            : throw new InputException(
                $"Mismatched shards: against their own list of checks, they hold {wrong} "
                    + $"{found[wrong].Count()} times. Run them again."
            );
    }
}
