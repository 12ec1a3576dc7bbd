using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Scenarios.Solving;

internal enum SolveStatus
{
    Complete,
    Interrupted,
    NotConverged,
}

/// <summary>How a run ended, in a sentence and as summary.json.</summary>
internal sealed partial record SolveSummary(Flow Flow, string ScenarioHash, FlowState State, SolveStatus Status)
{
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
                + Accuracy,
            SolveStatus.Interrupted =>
                $"Incomplete: interrupted after {State.Step} of {Scenario.Steps} steps. Add --resume to go on.",
            _ => $"Incomplete: the solver did not converge after {State.Step} of {Scenario.Steps} steps. {Cause}",
        };

    public double InitialMass => Flow.Start.Mass;

    /// <summary>For the steps that were taken; null unless the model has a drift or an open wall.</summary>
    public MassAccount? Account =>
        State.Steps is [.., { Grown: double grown, Entered: double entered } last]
            ? new MassAccount(InitialMass, last.Mass, new(grown, entered))
            : null;

    public string? Balance => Account?.Sentence("Mass balance");

    // Where the direct scheme chooses its own steps, a residual is their error in time.
    private string Accuracy =>
        State.Steps.Sum(step => step.Residual) switch
        {
            _ when Scenario.Scheme != TimeScheme.Direct || Reference.IsOneSolve(Scenario.Model) => Invariant(
                $"largest residual {State.Steps.Max(step => step.Residual):0.0e+0}."
            ),
            0 => "with no error in time.",
            var error => Invariant($"error in time about {error:0.0e+0}."),
        };

    public string ToJson() =>
        JsonSerializer.Serialize(
            new Document(
                FormatVersion: 1,
                JsonInput.Word(Status),
                Sentence,
                Scenario.Name,
                ScenarioHash,
                Checkpoint.ThisBuild,
                Scenario.Grid.Cells,
                Scenario.Grid.Size,
                Scenario.Origin.IsEmpty ? null : Scenario.Origin,
                Scenario.Model is PapersModel ? Scenario.Lambda : null,
                Scenario.Model is DeclaredModel declared ? JsonNode.Parse(declared.Json) : null,
                Scenario.Tau,
                Scenario.Scheme == TimeScheme.Direct ? 0 : Scenario.Parameters.Epsilon,
                InitialMass,
                Account?.ToJson(),
                TrueError?.Grade?.ToJson(),
                TrueError?.Sentence,
                Warnings,
                State.Steps
            ),
            DocumentJson.Default.Document
        ) + "\n";

    private sealed record Document(
        int FormatVersion,
        string Status,
        string Message,
        string Scenario,
        string ScenarioHash,
        string Version,
        IReadOnlyList<int> Cells,
        IReadOnlyList<double> Size,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<double>? Origin,
        double? Lambda,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonNode? Model,
        double Tau,
        double Epsilon,
        double InitialMass,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonObject? MassBalance,
        JsonObject? TrueError,
        string? TrueErrorMessage,
        IReadOnlyList<string> Warnings,
        IReadOnlyList<StepRecord> Steps
    );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n"
    )]
    [JsonSerializable(typeof(Document))]
    private sealed partial class DocumentJson : JsonSerializerContext;
}
