using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// The paper's Figure 4: how locking bends the level sets of a disc's pressure towards the axes of the grid.
/// </summary>
internal sealed class AnisotropyStudy : ICheck
{
    // A residual of 1e-8 leaves about 1e-8 / (2τ) in the pressure; this allows for τ down to 1e-3 and a peak of 0.1.
    private const double SymmetryTolerance = 1e-4;

    private readonly BallProblem problem;
    private readonly Refinement runs;

    public AnisotropyStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps");
        Scenario scenario = entry.Scenario();
        problem = BallProblem.Require(scenario, json);
        if (
            scenario.Grid is not { Cells: [var nx, var ny] }
            || nx != ny
            || problem.Center.Any(x => x != scenario.Grid.Size[0] / 2)
        )
        {
            throw json.Required("scenario").Error("this study needs a disc at the centre of a square.");
        }

        runs = Refinement.InTime(json, scenario);
        Info = entry.Info(
            "Anisotropy of the pressure",
            "A disc's pressure keeps the symmetries of the square. It departs from a radial one by no more "
                + "than locking explains, and by more when the steps are shorter.",
            "Section 4.2, Figure 4"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => runs.Cost;

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireEntropic(context.Solver);
        FlowState[] states = runs.Ends(context);
        Grid grid = runs[0].Grid;
        var exact = grid.Sample(problem.At(states[0].Time).Pressure!);
        double peak = exact.Max();
        double top = Math.Max(peak, states.Max(state => state.Pressure.Max()));
        double[] anisotropy = [.. runs.Zip(states, (run, state) => Anisotropy(run, state) / peak)];
        double[] limits =
        [
            .. runs.Select(run => new ErrorBudget(run, problem.Likeness, entropic: true).ForPressure(0))
                .Select(b => b.Front + b.Locking),
        ];
        const string Caption = "Level sets at the final time, all on one scale.";
        FieldMap Map(string title, ImmutableArray<double> pressure) =>
            Fields.LevelSets(title, Caption, states[0].Domain, pressure, top);
        return new Findings
        {
            Measurements =
            [
                .. runs.Select(
                    (run, i) =>
                        new Measurement(
                            $"anisotropy, {Refinement.Place(run)}",
                            anisotropy[i],
                            MeasurementKind.Error
                        ).AtMost(limits[i], "the budget for locking and for the front's cells")
                ),
                new Measurement(
                    "anisotropy of the shortest step over the longest",
                    anisotropy[^1] / anisotropy[0],
                    MeasurementKind.Value
                ).AtLeast(1, "locking grows as τ shrinks"),
                new Measurement("asymmetry", states.Max(Asymmetry) / peak, MeasurementKind.Margin).AtMost(
                    SymmetryTolerance,
                    "the step commutes with reflections and swaps of axes, up to the solver's residual"
                ),
            ],
            Summary = Invariant(
                $"The anisotropy grows from {anisotropy[0]:0.0%} of the peak to {anisotropy[^1]:0.0%} as τ shrinks."
            ),
            Notes =
            [
                "The anisotropy is half the widest spread of the pressure's error within a ring one cell "
                    + "wide, over the exact peak.",
            ],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                Table.Of(
                    "Anisotropy",
                    runs.StepsColumn,
                    runs.TauColumn,
                    runs.Column("cells crossed in a step", run => problem.CellsCrossed(run), "F2"),
                    anisotropy.Column("anisotropy", value => value, "F4"),
                    limits.Column("bound", value => value, "F4")
                ),
            ],
            Figures =
            [
                Map("Exact pressure", exact),
                .. runs.Zip(states, (run, state) => Map(Invariant($"Pressure for τ = {run.Tau:G4}"), state.Pressure)),
            ],
        };
    }

    private static double Asymmetry(FlowState state)
    {
        int n = state.Grid.Cells[0];
        return state
            .Pressure.Select(
                (p, cell) =>
                    Math.Max(
                        Math.Abs(p - state.Pressure[(cell % n * n) + (cell / n)]),
                        Math.Abs(p - state.Pressure[((n - 1 - (cell / n)) * n) + (cell % n)])
                    )
            )
            .Max();
    }

    private double Anisotropy(Scenario run, FlowState state)
    {
        // Taking the exact steps' pressure away first leaves no radial slope within a ring.
        Grid grid = run.Grid;
        var radial = grid.Sample(problem.Steps(run.Tau).ElementAt(run.Steps - 1).Pressure!);
        var distance = grid.Sample(x => double.Hypot(x[0] - problem.Center[0], x[1] - problem.Center[1]));
        return Enumerable
                .Range(0, grid.CellCount)
                .GroupBy(cell => (int)(distance[cell] / grid.Spacing), cell => state.Pressure[cell] - radial[cell])
                .Max(ring => ring.Max() - ring.Min()) / 2;
    }
}
