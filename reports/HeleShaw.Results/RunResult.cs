using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HeleShaw.Results;

internal enum Verdict
{
    Fail,
    Pass,
}

/// <summary>The contents of results.json: everything that a report shows.</summary>
internal sealed record RunResult
{
    public const int CurrentFormatVersion = 1;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    public required Verdict Verdict { get; init; }

    /// <summary>One sentence on why, such as "3 of 61 checks failed" or "interrupted after 12 of 61 checks".</summary>
    public required string Summary { get; init; }

    /// <summary>False if the run was interrupted; such a run never passes.</summary>
    public bool Complete { get; init; } = true;

    public double Seconds { get; init; }

    public required Provenance Provenance { get; init; }

    public required IReadOnlyList<CheckResult> Checks { get; init; }

    /// <summary>
    /// For a shard: the ids of all shards' checks, in catalogue order, so that a merge can tell what is missing.
    /// </summary>
    public IReadOnlyList<string>? AllShardsChecks { get; init; }

    /// <summary>The paper's claims, each with the checks of this run that test it; none for an outside solver.</summary>
    public IReadOnlyList<ClaimResult> Claims { get; init; } = [];

    /// <summary>The comparison with a baseline, if one was given.</summary>
    public Comparison? Baseline { get; init; }

    /// <summary>The one check of a run that judged saved runs; null for a run of a suite.</summary>
    [JsonIgnore]
    public CheckResult? Series => Provenance.Runs is not null && Checks is [var only] ? only : null;

    /// <summary>The verdict in a word, where a pass that could have shown only a gross mistake is not called one.</summary>
    [JsonIgnore]
    public string Outcome =>
        Verdict == Verdict.Fail ? "fail"
        : Series is { Findings.Inconclusive: true } ? "inconclusive"
        : "pass";
}

/// <summary>A claim of the paper. Its status is skip if no check of this run tested it.</summary>
internal sealed record ClaimResult(string Source, string Statement, IReadOnlyList<string> CheckIds, CheckStatus Status);

/// <summary>How a run differs from an older one.</summary>
/// <param name="Against">Names the older run.</param>
/// <param name="Regressed">Whether anything got worse.</param>
/// <param name="Summary">One sentence.</param>
/// <param name="Tables">Regressions, other changes, provenance and timings; only those that have rows.</param>
internal sealed record Comparison(string Against, bool Regressed, string Summary, IReadOnlyList<Table> Tables);

/// <summary>A setting's key, its value, and the flag, variable or place in a file that gave it.</summary>
internal sealed record GivenSetting(string Name, string Value, string Source);

/// <summary>What is needed to rerun a result, and to explain a difference between two.</summary>
internal sealed record Provenance
{
    public required string Version { get; init; }

    public string? Commit { get; init; }

    public bool? Dirty { get; init; }

    public required DateTimeOffset Started { get; init; }

    public required string Runtime { get; init; }

    public required string Os { get; init; }

    public required string Cpu { get; init; }

    public required int VectorBits { get; init; }

    public required int Threads { get; init; }

    public required ulong Seed { get; init; }

    public required string Profile { get; init; }

    public string? Filter { get; init; }

    /// <summary>"I/N" for one shard of a run.</summary>
    public string? Shard { get; init; }

    public required string Solver { get; init; }

    public string? SolverCommand { get; init; }

    /// <summary>The commit of the user's own repository, where <see cref="Commit"/> is the tool's.</summary>
    public string? SolverCommit { get; init; }

    public string? SettingsFile { get; init; }

    /// <summary>
    /// The settings in force; null if flags gave them all. A record only: a rerun reads none of them.
    /// </summary>
    public IReadOnlyList<GivenSetting>? Settings { get; init; }

    /// <summary>The folder of a solver's answers, as it was given.</summary>
    public string? Answers { get; init; }

    /// <summary>The files of the saved runs that were judged, coarsest first; null for a run of a suite.</summary>
    public IReadOnlyList<string>? Runs { get; init; }

    /// <summary>What an outside solver said of itself; null for the built-in one.</summary>
    public Declaration? Declared { get; init; }

    /// <summary>The folder of snapshots, as it was given; null for the project's own.</summary>
    public string? Golden { get; init; }

    /// <summary>SHA-256 of the files in that folder.</summary>
    public string? GoldenHash { get; init; }

    /// <summary>The resolved suite: complete in itself, with no reference to other files.</summary>
    public required JsonElement Suite { get; init; }

    public required string SuiteHash { get; init; }

    /// <summary>Whether the solver is the user's. The first release recorded no declaration.</summary>
    [JsonIgnore]
    public bool IsOutside =>
        Declared is not null || SolverCommand is not null || !Solver.StartsWith("heleshaw ", StringComparison.Ordinal);

    /// <summary>Everything but the suite itself, in words. What is unknown or was not given is left out.</summary>
    public IReadOnlyList<Parameter> Describe()
    {
        var culture = CultureInfo.InvariantCulture;
        (string Name, string? Value)[] facts =
        [
            ("Solver", Solver),
            ("Runs", Runs is null ? null : string.Join(", ", Runs)),
            ("Solver command", SolverCommand),
            ("Solver commit", SolverCommit),
            ("Answers", Answers),
            ("Declared", Declared?.Describe()),
            ("Warnings", Declared?.Warnings is { } warnings ? string.Join(' ', warnings) : null),
            ("Profile", Profile),
            ("Filter", Filter),
            ("Shard", Shard),
            ("Seed", Seed.ToString(culture)),
            ("Settings file", SettingsFile),
            (
                "Settings",
                Settings is [_, ..] ? string.Join("; ", Settings.Select(one => $"{one.Name} = {one.Value}")) : null
            ),
            ("Suite hash", SuiteHash),
            ("Golden folder", Golden),
            ("Golden hash", GoldenHash),
            ("Version", Version),
            ("Commit", Commit),
            (
                "Uncommitted changes",
                Dirty switch
                {
                    true => "yes",
                    false => "no",
                    null => null,
                }
            ),
            ("Runtime", Runtime),
            ("Operating system", Os),
            ("Processor", Cpu),
            ("Vector bits", VectorBits.ToString(culture)),
            ("Threads", Threads.ToString(culture)),
            ("Started", Started.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", culture)),
        ];
        return [.. facts.Where(fact => fact.Value is not null).Select(fact => new Parameter(fact.Name, fact.Value!))];
    }
}
