using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using HeleShaw.Solver;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Exact;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>The direct solution against an exact one, on ever finer grids. It ignores the solver under test.</summary>
internal sealed class DirectAccuracy : ICheck
{
    // The error of a front depends on where it stands in its cell, so single pairs of grids show no steady order.
    private const double LeastOrder = 1.75;

    // The derivative at an instant is off by up to half a cell's slope, and its mean over a window must do better.
    private const double PressureConstant = 0.4;
    private const string PressureReason = "0.4 of the exact pressure's largest fall over one cell";
    private const string LengthReason =
        "h²/4r for the front's cell, and h²/6 of the way that it went, as a flat front is fast by that fraction";

    private readonly DirectMethod method;
    private readonly Scenario scenario;
    private readonly ExactProblem problem;
    private readonly ImmutableArray<int> cells;

    /// <summary>Whether the solution itself has an error, at which the order levels off.</summary>
    private readonly bool isApproximate;

    private DirectAccuracy(StudyEntry entry, DirectMethod method)
    {
        JsonInput json = entry.Keys("scenario", "exact", "cells", "approximate");
        this.method = method;
        scenario = entry.Scenario();
        problem = ExactProblem.Read(scenario, json);
        cells = StudyEntry.List(json.Required("cells"), item => item.Integer(1));
        isApproximate = json.Optional("approximate")?.Boolean() ?? false;
        Info = entry.Info(
            $"The direct solution against the {problem.Name}",
            $"On each grid the direct solution is within a second-order bound of the {problem.Name} in each length "
                + "that its mass gives, and within a first-order one in any pressure that is known.",
            "An exact solution"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 3e-6 * scenario.OnCells(cells[^1]).Grid.CellCount;

    public bool IsSelfTest => true;

    public static IReadOnlyList<ICheck> All(DirectMethod method) =>
        [
            .. EmbeddedFiles
                .Json("direct-accuracy.json")
                .Required("studies")
                .Items()
                .Select(json => new DirectAccuracy(new StudyEntry(json), method)),
        ];

    public Findings Run(CheckContext context)
    {
        ExactState exact = problem.At(scenario.Tau * scenario.Steps);
        Gap[][] series =
        [
            .. cells
                .SelectMany(count => Compare(count, exact, context.Cancellation))
                .GroupBy(gap => gap.Quantity, (_, gaps) => gaps.ToArray()),
        ];
        return new Findings
        {
            Measurements = [.. series.SelectMany(Measurements)],
            Summary = string.Join("; ", series.Select(Summary)) + ".",
            Notes =
            [
                "Errors are relative. A length's is signed, and the pressure's is its largest over the cell centres, "
                    + "divided by the exact peak. r is half the initial shape's thickness.",
            ],
            Figures =
            [
                new LinePlot(
                    "Errors against h",
                    "The size of each relative error of the direct solution at the final time.",
                    new Axis("cell size h", Log: true),
                    new Axis("relative error", Log: true),
                    [
                        .. series.Select(Curve),
                        Fields.Slope("slope 2", Curve(series[0]).X, (series[0][0].Spacing, series[0][0].Limit), 2),
                    ]
                ),
            ],
        };
    }

    private static double Order(Gap[] gaps) =>
        OrderFit.Slope([.. gaps.Select(gap => (gap.Spacing, Math.Abs(gap.Error)))]);

    private static string Summary(Gap[] gaps) =>
        Invariant($"{gaps[0].Quantity} off by {Math.Abs(gaps[^1].Error):0.0e0}, at order {Order(gaps):F2}");

    private static Series Curve(Gap[] gaps) =>
        new(
            gaps[0].Quantity,
            [.. gaps.Select(gap => gap.Spacing)],
            [.. gaps.Select(gap => Math.Abs(gap.Error))],
            SeriesStyle.LineAndMarkers
        );

    private IEnumerable<Measurement> Measurements(Gap[] gaps)
    {
        string quantity = gaps[0].Quantity;
        bool isPressure = quantity == ErrorPoint.Pressure;
        var order = new Measurement($"{quantity}: fitted order", Order(gaps), MeasurementKind.Order);
        yield return isPressure || isApproximate ? order : order.AtLeast(LeastOrder, "the mass is of second order");
        foreach (Gap gap in gaps)
        {
            var error = new Measurement($"{quantity}: error, {gap.Cells} cells", gap.Error, MeasurementKind.Error)
            {
                Tolerance = isPressure ? TruthRefinement.PressureTolerance : null,
            };
            yield return error.Between(-gap.Limit, gap.Limit, isPressure ? PressureReason : LengthReason);
        }
    }

    private IEnumerable<Gap> Compare(int count, ExactState exact, CancellationToken cancellationToken)
    {
        (Domain domain, ImmutableArray<double> initial) = problem.Start(scenario.OnCells(count)).Draw();
        Grid grid = domain.Grid;
        double h = grid.Spacing;
        var request = new DirectRequest(domain, scenario.Lambda, initial, scenario.Tau * scenario.Steps);
        StepOutput state = method.Solve(request, cancellationToken);
        ImmutableArray<double> start = problem.At(0).Lengths;
        foreach ((int k, double length) in problem.Measure(grid, state.Density).Index())
        {
            double way = Math.Abs(exact.Lengths[k] - start[k]);
            double limit = h * h * ((0.25 / problem.Likeness.Radius) + (way / 6)) / exact.Lengths[k];
            yield return new Gap(problem.LengthNames[k], count, h, (length / exact.Lengths[k]) - 1, limit);
        }

        if (exact.Pressure is not null)
        {
            ImmutableArray<double> pressure = grid.Sample(exact.Pressure);
            double slope = Fields.Faces(domain).Max(face => Math.Abs(pressure[face.Lower] - pressure[face.Upper]));
            double peak = pressure.Max();
            double error = Math.Abs(Fields.WorstDifference(state.Pressure, pressure)) / peak;
            yield return new Gap(ErrorPoint.Pressure, count, h, error, PressureConstant * slope / peak);
        }
    }

    private sealed record Gap(string Quantity, int Cells, double Spacing, double Error, double Limit);
}
