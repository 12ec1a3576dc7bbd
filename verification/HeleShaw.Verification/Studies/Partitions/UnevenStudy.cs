using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Partitions;

/// <summary>The paper's consistency of the discretization, on partitions that are no grids.</summary>
internal sealed class UnevenStudy : ICheck
{
    private static readonly MeshKind[] Kinds = [MeshKind.Random, MeshKind.Graded];

    private static readonly (string Name, Func<DiscFlow, double> Of)[] Errors =
    [
        ("pressure error", flow => flow.PressureError),
        ("growth error", flow => Math.Abs(flow.GrowthError)),
    ];

    private readonly BallProblem disc;
    private readonly Scenario[] runs;

    public UnevenStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "cells");
        Scenario scenario = entry.Scenario();
        disc = DiscFlow.Require(scenario, json);
        if (scenario.Epsilon is not null)
        {
            throw json.Required("scenario").Error("leave out \"epsilon\": it is h² here, and vanishes with the cells.");
        }

        runs = RisingGrids.Read(json.Required("cells"), scenario);
        Info = entry.Info(
            "Consistency on uneven partitions",
            "On Voronoi cells of random sites, spread evenly or crowded into a corner, a disc's step converges to "
                + "the exact step as the cells shrink.",
            "Section 3.1, consistency"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => Kinds.Length * runs.Sum(DiscFlow.Cost);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["partition-equal-volumes"];

    public Findings Run(CheckContext context)
    {
        Level[][] ladders = [.. Kinds.Select(kind => runs.Select(run => Solve(kind, run, context)).ToArray())];
        Measurement[] measurements = [.. ladders.SelectMany(Judge)];
        double slowest = measurements.Where(m => m.Kind == MeasurementKind.Order).Min(m => m.Value);
        double spread = ladders.Max(ladder => ladder.Max(level => level.Spread));
        double[] spacings = [.. runs.Select(run => run.Grid.Spacing)];
        return new Findings
        {
            Measurements = measurements,
            Summary = Invariant(
                $"The errors fall at order {slowest:F2} or more, with volumes up to {spread:F0} times apart."
            ),
            Notes =
            [
                "h is the side of a square of the mean area, and ε = h². Errors are against the exact time steps: "
                    + "of the pressure in L², and of the mass gained. Both are relative.",
            ],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                new Table(
                    "Errors",
                    [
                        new("mesh"),
                        new("cells", "0"),
                        new("largest over smallest", "F0"),
                        .. Errors.Select(e => new Column(e.Name, "0.00e0")),
                    ],
                    [
                        .. from ladder in ladders
                        from level in ladder
                        select (Cell[])
                            [
                                level.Mesh,
                                level.Run.Grid.CellCount,
                                level.Spread,
                                .. Errors.Select(e => (Cell)e.Of(level.Flow)),
                            ],
                    ]
                ),
            ],
            Figures =
            [
                new LinePlot(
                    "Errors against the cells' size",
                    "Each error on each kind of mesh, beside a line of first order.",
                    new Axis("h", Log: true),
                    new Axis("relative error", Log: true),
                    [
                        .. from ladder in ladders
                        from error in Errors
                        select new Series(
                            $"{error.Name}, {ladder[0].Mesh}",
                            spacings,
                            [.. ladder.Select(level => error.Of(level.Flow))],
                            SeriesStyle.LineAndMarkers
                        ),
                        Fields.Slope("order 1", spacings, (spacings[0], ladders[0][0].Flow.PressureError), 1),
                    ]
                ),
            ],
        };
    }

    private Level Solve(MeshKind kind, Scenario run, CheckContext context)
    {
        var mesh = VoronoiMesh.Draw(kind, run.Grid);
        double[] areas = [.. mesh.Cells.Select(cell => cell.Area)];
        return new(JsonInput.Word(kind), run, areas.Max() / areas.Min(), DiscFlow.OnMesh(disc, run, mesh, context));
    }

    private IEnumerable<Measurement> Judge(Level[] ladder)
    {
        double limit = new ErrorBudget(runs[^1], disc.Likeness, entropic: true).ForPressure(0).Size;
        foreach ((string name, Func<DiscFlow, double> error) in Errors)
        {
            string what = $"{name}, {ladder[0].Mesh} mesh";
            double order = OrderFit.Slope([.. ladder.Select(level => (level.Run.Grid.Spacing, error(level.Flow)))]);
            yield return new Measurement($"order of the {what}", order, MeasurementKind.Order).AtLeast(
                1,
                "putting a cell's mass at its point moves it by less than the cell's diameter"
            );
            yield return new Measurement($"finest {what}", error(ladder[^1].Flow), MeasurementKind.Error).AtMost(
                limit,
                "the pressure's budget for ε and the front on a grid of as many cells"
            );
        }
    }

    /// <summary>One run. Its spread is its largest cell's area over its smallest one's.</summary>
    private sealed record Level(string Mesh, Scenario Run, double Spread, DiscFlow Flow);
}
