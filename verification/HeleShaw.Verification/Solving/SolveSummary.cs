using System.Text.Json;
using HeleShaw.Solver;
using HeleShaw.Verification.Input;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Scenarios;
using static System.FormattableString;

namespace HeleShaw.Verification.Solving;

internal enum SolveStatus
{
    Complete,
    Interrupted,
    NotConverged,
}

/// <summary>How a run ended, told once for programs (summary.json) and once for people (the report).</summary>
internal sealed record SolveSummary(
    Scenario Scenario,
    string ScenarioHash,
    StepProblem Start,
    FlowState State,
    SolveStatus Status
)
{
    private const int MaxTableRows = 200;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <summary>Why the solver stopped, if it did not converge.</summary>
    public string? Cause { get; init; }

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

    /// <summary>Every step, for CSV.</summary>
    public Table StepTable => TableOf(State.Steps);

    private double InitialMass => Scenario.Grid.Mass(Start.Density.AsSpan());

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
                Start.Parameters.Epsilon,
                InitialMass,
                Warnings,
                State.Steps,
            },
            Json
        ) + "\n";

    public SolveReport ToReport(IReadOnlyList<Figure> figures)
    {
        int every = Math.Max(1, (State.Step + MaxTableRows - 1) / MaxTableRows);
        StepRecord[] shown = [.. State.Steps.Where(step => step.Step % every == 0 || step.Step == State.Step)];
        var mass = new LinePlot(
            "Mass",
            "The total mass against time.",
            new Axis("t"),
            new Axis("mass"),
            [new Series("", [0, .. shown.Select(step => step.Time)], [InitialMass, .. shown.Select(step => step.Mass)])]
        );
        string name = Status == SolveStatus.Complete ? Scenario.Name : $"{Scenario.Name} (incomplete)";
        return new SolveReport(
            name,
            Sentence,
            Warnings,
            new Findings
            {
                Notes =
                    every > 1
                        ? [$"The table shows one step in {every}; steps.csv and summary.json hold them all."]
                        : [],
                Parameters = [.. Parameters()],
                Tables = [TableOf(shown)],
                Figures = State.Step > 0 ? [.. figures, mass] : figures,
            }
        );
    }

    private static Table TableOf(IEnumerable<StepRecord> steps) =>
        new(
            "Steps",
            [
                new("step", "F0"),
                new("time", "G6"),
                new("mass", "G10"),
                new("maxPressure", "G6"),
                new("residual", "0.0e+0"),
                new("iterations", "F0"),
                new("linearIterations", "F0"),
                new("seconds", "F3"),
            ],
            [
                .. steps.Select(s =>
                    new Cell[]
                    {
                        s.Step,
                        s.Time,
                        s.Mass,
                        s.MaxPressure,
                        s.Residual,
                        s.Iterations,
                        s.LinearIterations,
                        s.Seconds,
                    }
                ),
            ]
        );

    private IEnumerable<Parameter> Parameters()
    {
        Grid grid = Scenario.Grid;
        double epsilon = Start.Parameters.Epsilon;
        yield return new("size", string.Join(" × ", grid.Size.Select(length => Invariant($"{length}"))));
        yield return new("cells", Invariant($"{string.Join(" × ", grid.Cells)} (h = {grid.Spacing:G6})"));
        if (Start.Domain.HasObstacles)
        {
            yield return new(
                "obstacles",
                $"{Start.Domain.Obstacles.Count(blocked => blocked)} cells, {JsonInput.Word(Scenario.Walls)}"
            );
        }

        yield return new("λ", Invariant($"{Scenario.Lambda}"));
        yield return new("τ", Invariant($"{Scenario.Tau}"));
        yield return new("steps", Invariant($"{Scenario.Steps}"));
        yield return new("ε", Invariant($"{epsilon:G6} ({epsilon / (grid.Spacing * grid.Spacing):G3} h²)"));
        yield return new(
            "scheme",
            JsonInput.Word(Scenario.Scheme)
                + (
                    Scenario.Scheme == TimeScheme.Splitting
                        ? Invariant($", growth exponent {Scenario.GrowthExponent}")
                        : ""
                )
        );
        yield return new("engine", JsonInput.Word(Scenario.Engine));
        yield return new("debias", Scenario.Debias ? "true" : "false");
        yield return new("tolerance", Invariant($"{Scenario.Tolerance}"));
        yield return new("scenario hash", ScenarioHash);
        yield return new("version", Checkpoint.ThisBuild);
    }
}
