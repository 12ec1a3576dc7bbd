using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>One entry of <c>checks</c> in results.json.</summary>
internal sealed record CheckResult
{
    public required string Id { get; init; }

    public required CheckStatus Status { get; init; }

    public required string Title { get; init; }

    public required string Claim { get; init; }

    public required string Source { get; init; }

    /// <summary>The cause of a fail, skip or error; a one-line summary of a pass.</summary>
    public string? Message { get; init; }

    /// <summary>Whether an error was a solve that did not converge, which has its own exit code.</summary>
    public bool NotConverged { get; init; }

    /// <summary>Whether an error was only that answers in files were missing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AnswerMissing { get; init; }

    /// <summary>The features that it tests, if it has a place in the coverage table.</summary>
    public Coverage? Covers { get; init; }

    /// <summary>Why such a check was skipped.</summary>
    public SkipCause? SkipCause { get; init; }

    /// <summary>Wall time: the only member that may differ between two identical runs.</summary>
    public double Seconds { get; init; }

    public Findings Findings { get; init; } = new();

    /// <summary>Whether the check counts against the verdict.</summary>
    [JsonIgnore]
    public bool Failed => Status is CheckStatus.Fail or CheckStatus.Error;

    /// <summary>Whether it was skipped although the solver has its features, which leaves a gap in the verdict.</summary>
    [JsonIgnore]
    public bool IsGap => SkipCause is not (null or Results.SkipCause.OtherDimension or Results.SkipCause.OtherModel);
}
