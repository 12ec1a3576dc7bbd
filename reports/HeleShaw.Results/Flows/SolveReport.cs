using System.Runtime.InteropServices;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Solving;
using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>
/// What the report of one solved scenario shows: its parameters, its steps as a table, and its fields.
/// </summary>
internal sealed record SolveReport(string Name, string Summary, IReadOnlyList<string> Warnings, Findings Findings)
{
    private const int MaxTableRows = 200;

    /// <summary>What the page is, above its title.</summary>
    public string Kind { get; init; } = "solution";

    public static SolveReport Of(SolveSummary summary, FrameSeries frames)
    {
        FlowState state = summary.State;
        IReadOnlyList<Figure> figures = Draw(summary, frames);
        int every = Math.Max(1, (state.Step + MaxTableRows - 1) / MaxTableRows);
        StepRecord[] shown = [.. state.Steps.Where(step => step.Step % every == 0 || step.Step == state.Step)];
        Series Curve(string label, double first, Func<StepRecord, double> value) =>
            new(label, [0, .. shown.Select(step => step.Time)], [first, .. shown.Select(value)]);
        var mass = new LinePlot(
            "Mass",
            summary.Account is null
                ? "The total mass against time."
                : "The total mass against time, with what has grown and what has entered through the walls, less what has left.",
            new Axis("t"),
            new Axis("mass"),
            summary.Account is null
                ? [Curve("", summary.InitialMass, step => step.Mass)]
                :
                [
                    Curve("mass", summary.InitialMass, step => step.Mass),
                    Curve("grown", 0, step => step.Grown!.Value),
                    Curve("entered", 0, step => step.Entered!.Value),
                ]
        );
        string name =
            summary.Status == SolveStatus.Complete ? summary.Scenario.Name : $"{summary.Scenario.Name} (incomplete)";
        return new SolveReport(
            name,
            string.Join(" ", new[] { summary.Sentence, summary.Balance, summary.TrueError?.Sentence }.OfType<string>()),
            summary.Warnings,
            new Findings
            {
                Notes = [.. Notes(summary, every)],
                Parameters = [.. Parameters(summary)],
                Tables = summary.TrueError?.Grade is { } grade
                    ? [GradeReport.TableOf(grade), TableOf(shown)]
                    : [TableOf(shown)],
                Figures = state.Step > 0 ? [.. figures, mass] : figures,
            }
        );
    }

    public static Table TableOf(IEnumerable<StepRecord> steps) =>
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

    /// <summary>The problem that a scenario poses, whatever solves it.</summary>
    public static IEnumerable<Parameter> Problem(Scenario scenario, Domain domain)
    {
        Grid grid = scenario.Grid;
        yield return new("size", string.Join(" × ", grid.Size.Select(length => Invariant($"{length}"))));
        if (!scenario.Origin.IsEmpty)
        {
            yield return new("origin", string.Join(", ", scenario.Origin.Select(x => Invariant($"{x}"))));
        }

        yield return new("cells", Invariant($"{string.Join(" × ", grid.Cells)} (h = {grid.Spacing:G6})"));
        if (domain.HasObstacles)
        {
            yield return new(
                "obstacles",
                $"{domain.Obstacles.Count(blocked => blocked)} cells, {JsonInput.Word(scenario.Walls)}"
            );
        }

        foreach ((string name, string value) in scenario.Model.Settings)
        {
            yield return new(name, value);
        }
    }

    private static IEnumerable<string> Notes(SolveSummary summary, int every)
    {
        if (every > 1)
        {
            yield return $"The table shows one step in {every}; steps.csv and summary.json hold them all.";
        }

        if (!double.IsFinite(summary.Scenario.Model.EmptyPressure))
        {
            yield return "The pressure has no lower bound. Where the density is under a millionth of its peak, the "
                + "pressure is given for that millionth.";
        }

        if (summary.TrueError?.Grade is { } grade)
        {
            yield return GradeReport.Reference(grade);
        }
    }

    private static IEnumerable<Parameter> Parameters(SolveSummary summary) =>
        [
            .. Problem(summary.Scenario, summary.State.Domain),
            .. Method(summary.Scenario),
            new("scenario hash", summary.ScenarioHash),
            new("version", Checkpoint.ThisBuild),
        ];

    private static IEnumerable<Parameter> Method(Scenario scenario)
    {
        yield return new("τ", Invariant($"{scenario.Tau}"));
        yield return new("steps", Invariant($"{scenario.Steps}"));
        yield return new("scheme", JsonInput.Word(scenario.Scheme));
        if (scenario.Scheme == TimeScheme.Direct)
        {
            yield break;
        }

        double epsilon = scenario.Parameters.Epsilon;
        double h = scenario.Grid.Spacing;
        yield return new("ε", Invariant($"{epsilon:G6} ({epsilon / (h * h):G3} h²)"));
        yield return new("engine", JsonInput.Word(scenario.Engine));
        yield return new("debias", scenario.Debias ? "true" : "false");
        yield return new("tolerance", Invariant($"{scenario.Tolerance}"));
    }

    /// <summary>
    /// Draws the frames on disk, so that a resumed run shows its whole history, and then the state reached.
    /// </summary>
    private static IReadOnlyList<Figure> Draw(SolveSummary summary, FrameSeries frames)
    {
        FlowState last = summary.State;
        int[] earlier = frames.StepsBefore(last.Step);
        var figures = new FlowFigures(
            last.Domain,
            summary.Flow.Start.Density,
            earlier.Length + 1,
            summary.Scenario.Origin
        );

        // Fresh memory for each frame would cost more than reading it. The figures keep only samples.
        var density = new double[last.Density.Length];
        var pressure = new double[density.Length];
        foreach ((int i, int step) in earlier.Index().Where(frame => figures.Wants(frame.Index + 1)))
        {
            if (frames.Files.TryRead(step, density, pressure))
            {
                figures.Add(
                    i + 1,
                    step * summary.Scenario.Tau,
                    ImmutableCollectionsMarshal.AsImmutableArray(density),
                    ImmutableCollectionsMarshal.AsImmutableArray(pressure)
                );
            }
        }

        if (last.Step > 0)
        {
            figures.Add(earlier.Length + 1, last.Time, last.Density, last.Pressure);
        }

        return figures.Figures();
    }
}
