using System.Text.Json;

namespace HeleShaw.Verification.Results;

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

    /// <summary>The paper's claims, each with the checks of this run that test it.</summary>
    public IReadOnlyList<ClaimResult> Claims { get; init; } = [];

    /// <summary>The comparison with a baseline, if one was given.</summary>
    public Comparison? Baseline { get; init; }
}

/// <summary>A claim of the paper. Its status is skip if no check of this run tested it.</summary>
internal sealed record ClaimResult(string Source, string Statement, IReadOnlyList<string> CheckIds, CheckStatus Status);

/// <summary>How a run differs from an older one.</summary>
internal sealed record Comparison(bool Regressed, string Summary, IReadOnlyList<Table> Tables);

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

    /// <summary>The resolved suite: complete in itself, with no reference to other files.</summary>
    public required JsonElement Suite { get; init; }

    public required string SuiteHash { get; init; }
}
