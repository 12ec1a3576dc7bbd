using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;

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
    private readonly Refinement runs;

    public UnevenStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "cells");
        Scenario scenario = entry.Scenario();
        disc = DiscFlow.Require(scenario, json);
        if (scenario.Epsilon is not null)
        {
            throw json.Required("scenario").Error("leave out \"epsilon\": it is h² here, and vanishes with the cells.");
        }

        runs = Refinement.InSpace(json, scenario);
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
        Level[] levels = [.. Kinds.SelectMany(kind => runs.Select(run => Solve(kind, run, context)))];
        Trend[] errors =
        [
            .. from mesh in levels.GroupBy(level => level.Mesh, level => level.Flow)
            from error in Errors
            select runs.Follow($"{error.Name}, {mesh.Key} mesh", mesh.Select(error.Of)),
        ];
        double slowest = errors.Min(error => error.Order);
        double spread = levels.Max(level => level.Spread);
        return new Findings
        {
            Measurements = [.. errors.SelectMany(Judge)],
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
                Table.Of(
                    "Errors",
                    [
                        levels.Column("mesh", level => level.Mesh),
                        levels.Column("cells", level => level.Run.Grid.CellCount, "0"),
                        levels.Column("largest over smallest", level => level.Spread, "F0"),
                        .. Errors.Select(error => levels.Column(error.Name, level => error.Of(level.Flow))),
                    ]
                ),
            ],
            Figures =
            [
                runs.Plot(
                    "Each error on each kind of mesh.",
                    errors.Select(error => error.Curve()),
                    order: 1,
                    start: levels[0].Flow.PressureError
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

    private IEnumerable<Measurement> Judge(Trend error)
    {
        yield return error
            .FittedOrder($"order of the {error.Name}")
            .AtLeast(1, "putting a cell's mass at its point moves it by less than the cell's diameter");
        yield return new Measurement($"finest {error.Name}", error.Finest, MeasurementKind.Error).AtMost(
            new ErrorBudget(runs[^1], disc.Likeness, entropic: true).ForPressure(0).Size,
            "the pressure's budget for ε and the front on a grid of as many cells"
        );
    }

    /// <summary>One run. Its spread is its largest cell's area over its smallest one's.</summary>
    private sealed record Level(string Mesh, Scenario Run, double Spread, DiscFlow Flow);
}
