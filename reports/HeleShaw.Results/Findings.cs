using System.Text.Json.Serialization;

namespace HeleShaw.Results;

/// <summary>
/// What a check measured, as data that a report can draw without knowing the check. It holds no timings and no machine
/// paths.
/// </summary>
internal sealed record Findings
{
    /// <summary>
    /// The check passes if all hold, at least one has a bound, and there is no <see cref="Failure"/>.
    /// </summary>
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>Replaces the check's claim, where this solver was held to another one.</summary>
    [JsonIgnore]
    public string? Claim { get; init; }

    /// <summary>One line on what a pass showed.</summary>
    public string? Summary { get; init; }

    /// <summary>If set, the check fails with this message.</summary>
    public string? Failure { get; init; }

    /// <summary>For saved runs: whether only a gross mistake would have broken a bound.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Inconclusive { get; init; }

    /// <summary>For saved runs: reasons not to take the verdict at face value.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>The command that replays a failure.</summary>
    public string? Replay { get; init; }

    /// <summary>Short paragraphs of plain text: rules, caveats, how to read the figures.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>
    /// For a planted fault: how each check fared against it. Together these rows make the fault matrix.
    /// </summary>
    public IReadOnlyList<Detection> Detections { get; init; } = [];

    /// <summary>For a limit study: its limits, from which a report tells what the verdict is worth.</summary>
    public IReadOnlyList<Limit>? Limits { get; init; }

    /// <summary>For a limit study: the order of each quantity whose errors fall steadily.</summary>
    public IReadOnlyDictionary<string, double>? Orders { get; init; }

    /// <summary>For a limit study: what its errors look like, from which a report tells their cause.</summary>
    public IReadOnlyList<Symptom>? Symptoms { get; init; }

    /// <summary>For a limit study: the series that it judged, for a program that tries other rules on it.</summary>
    [JsonIgnore]
    public object? Evidence { get; init; }
}

internal sealed record Parameter(string Name, string Value);

/// <summary>The status that a check gave a planted fault; only fail counts as caught.</summary>
internal sealed record Detection(string CheckId, CheckStatus Status);
