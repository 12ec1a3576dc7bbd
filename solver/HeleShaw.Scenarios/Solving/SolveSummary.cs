using System.Text.Json;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Solving;

internal enum SolveStatus
{
    Complete,
    Interrupted,
    NotConverged,
}

/// <summary>How a run ended, in a sentence and as summary.json.</summary>
internal sealed record SolveSummary(Flow Flow, string ScenarioHash, FlowState State, SolveStatus Status)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
    };

    public Scenario Scenario => Flow.Scenario;

    /// <summary>Why the solver stopped, if it did not converge.</summary>
    public string? Cause { get; init; }

    /// <summary>Null unless the run is complete.</summary>
    public TrueError? TrueError { get; init; }

    /// <summary>Those about the shapes, and then the solver's.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Sentence =>
        Status switch
        {
            SolveStatus.Complete => Invariant(
                $"Solved {State.Step} {(State.Step == 1 ? "step" : "steps")} to t = {State.Steps[^1].Time:G6}: "
            )
                + Invariant($"mass {InitialMass:G8} to {State.Steps[^1].Mass:G8}, ")
                + Invariant($"largest residual {State.Steps.Max(step => step.Residual):0.0e+0}."),
            SolveStatus.Interrupted =>
                $"Incomplete: interrupted after {State.Step} of {Scenario.Steps} steps. Add --resume to go on.",
            _ => $"Incomplete: the solver did not converge after {State.Step} of {Scenario.Steps} steps. {Cause}",
        };

    public double InitialMass => Flow.Start.Mass;

    public string ToJson() =>
        JsonSerializer.Serialize(
            new
            {
                FormatVersion = 1,
                Status = JsonInput.Word(Status),
                Message = Sentence,
                Scenario = Scenario.Name,
                ScenarioHash,
                Version = Checkpoint.ThisBuild,
                Scenario.Grid.Cells,
                Scenario.Grid.Size,
                Scenario.Lambda,
                Scenario.Tau,
                Epsilon = Scenario.Scheme == TimeScheme.Direct ? 0 : Scenario.Parameters.Epsilon,
                InitialMass,
                TrueError = TrueError?.Grade?.ToJson(),
                TrueErrorMessage = TrueError?.Sentence,
                Warnings,
                State.Steps,
            },
            Json
        ) + "\n";
}
