using System.Numerics;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Partitions;

/// <summary>
/// The paper's open question: would a random mesh lessen the anisotropy and the locking of Figure 4? The answer is
/// reported, and no bound depends on it.
/// </summary>
internal sealed class RandomMeshStudy : ICheck
{
    private const int MostPixels = 256;

    private static readonly MeshKind[] Kinds = [MeshKind.Random, MeshKind.Relaxed];

    private static readonly (string Name, Func<DiscFlow, double> Of)[] Errors =
    [
        ("fourfold error", flow => flow.Fourfold),
        ("anisotropy", flow => flow.Anisotropy),
        ("pressure error", flow => flow.PressureError),
        ("growth error", flow => flow.GrowthError),
    ];

    private readonly BallProblem disc;
    private readonly Refinement runs;

    public RandomMeshStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps");
        Scenario scenario = entry.Scenario();
        disc = DiscFlow.Require(scenario, json);
        runs = Refinement.InTime(json, scenario);
        Info = entry.Info(
            "Does a random mesh lessen locking?",
            "A disc grows on a grid and on two random meshes of as many cells. The study passes if each flow is "
                + "within what locking can explain, whichever is the best.",
            "Section 4.2, the comments on Figure 4"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => Kinds.Length * runs.Sum(DiscFlow.Cost);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["partition-no-growth"];

    public Findings Run(CheckContext context)
    {
        Grid grid = runs[0].Grid;
        Grid pixels = runs[0].OnCells(grid.Cells[0] * Math.Clamp(MostPixels / grid.Cells.Max(), 1, 3)).Grid;
        Complex[] centres =
        [
            .. Enumerable.Range(0, pixels.CellCount).Select(pixels.Point).Select(x => new Complex(x[0], x[1])),
        ];
        Outcome[] onMeshes =
        [
            .. from kind in Kinds
            let mesh = VoronoiMesh.Draw(kind, grid)
            let cells = Array.ConvertAll(centres, mesh.Locate)
            from run in runs
            let flow = DiscFlow.OnMesh(disc, run, mesh, context)
            select new Outcome($"{JsonInput.Word(kind)} mesh", run, flow, pixels, cells),
        ];
        Outcome[] outcomes =
        [
            .. from run in runs
            let flow = DiscFlow.OnGrid(disc, run, context)
            select new Outcome("grid", run, flow, grid, [.. Enumerable.Range(0, grid.CellCount)]),
            .. onMeshes,
        ];
        Outcome[] shortest = [.. outcomes.Where(outcome => outcome.Run == runs[^1])];
        Outcome[] rows = [.. outcomes.OrderBy(outcome => outcome.Run.Steps)];
        return new Findings
        {
            Measurements = [.. outcomes.SelectMany(Measure)],
            Summary =
                $"At the shortest step, {string.Join("; ", shortest[1..].Select(mesh => Answer(mesh, shortest[0])))}.",
            Notes =
            [
                "The random mesh has the Voronoi cells of independent sites. The relaxed mesh has them after eight "
                    + "moves to their centroids, which evens the cells and still favours no direction.",
                "Errors are against the exact time steps. The pressure error is relative, in L², and the fourfold "
                    + "error is its part that goes as cos 4θ, with the axes of the grid. The anisotropy is half the "
                    + "error's widest spread within a ring one cell wide, over the peak, so noise counts too. "
                    + "Locking resists moves shorter than a cell, which raises the pressure and slows the growth.",
            ],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                Table.Of(
                    "Errors",
                    [
                        rows.Column("steps", row => row.Run.Steps, "0"),
                        rows.Column("cells crossed in a step", row => disc.CellsCrossed(row.Run), "F2"),
                        rows.Column("cells", row => row.Cells),
                        .. Errors.Select(error => rows.Column(error.Name, row => error.Of(row.Flow), "0.00%")),
                    ]
                ),
            ],
            Figures = [.. Draw(shortest)],
        };
    }

    /// <summary>Compares a mesh with the grid, on the same steps.</summary>
    private static string Answer(Outcome mesh, Outcome grid)
    {
        var effects =
            from error in Errors
            let ratio = Math.Abs(error.Of(mesh.Flow) / error.Of(grid.Flow))
            group Invariant($"{error.Name} (× {ratio:0.00})") by ratio < 1 ? "lessens" : "worsens" into effect
            select $"{effect.Key} the {string.Join(" and the ", effect)}";
        return $"the {mesh.Cells} {string.Join(", but ", effects)}";
    }

    /// <summary>Each flow's pressure beside its error. All pictures of a kind have one scale.</summary>
    private static IEnumerable<Figure> Draw(Outcome[] outcomes)
    {
        double top = outcomes.Max(outcome => outcome.Flow.Pressure.Max());
        double worst = outcomes.Max(outcome => outcome.CellAt.Max(cell => Math.Abs(outcome.Flow.ErrorIn(cell))));
        foreach ((string cells, Scenario run, DiscFlow flow, Grid pixels, int[] cellAt) in outcomes)
        {
            yield return Fields.LevelSets(
                $"Pressure on the {cells}",
                Invariant($"Level sets at the final time, for τ = {run.Tau:G4}."),
                new Domain(pixels),
                [.. cellAt.Select(cell => flow.Pressure[cell])],
                top
            );
            yield return Fields.Difference(
                $"Error on the {cells}",
                "The pressure less that of the exact steps, over its peak.",
                pixels,
                Array.ConvertAll(cellAt, flow.ErrorIn),
                worst
            );
        }
    }

    private IEnumerable<Measurement> Measure(Outcome outcome)
    {
        double limit = new ErrorBudget(outcome.Run, disc.Likeness, entropic: true).ForPressure(0).Size;
        return Errors.Select(error =>
            new Measurement(
                $"{error.Name}, {outcome.Cells}, {Refinement.Place(outcome.Run)}",
                error.Of(outcome.Flow),
                MeasurementKind.Error
            ).Between(-limit, limit, "the pressure's budget for locking, ε and the front")
        );
    }

    /// <summary>One flow, and the cell under each pixel of its pictures.</summary>
    private sealed record Outcome(string Cells, Scenario Run, DiscFlow Flow, Grid Pixels, int[] CellAt);
}
