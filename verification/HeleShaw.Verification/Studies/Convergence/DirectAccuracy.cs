using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>The direct solution against an exact one, on ever finer grids. It ignores the solver under test.</summary>
internal sealed record DirectAccuracy : ICheck
{
    // The error of a front depends on where it stands in its cell, so single pairs of grids show no steady order.
    private const double LeastOrder = 1.75;

    // The derivative at an instant is off by up to half a cell's slope, and its mean over a window must do better.
    internal const double PressureConstant = 0.4;
    private const string PressureReason = "0.4 of the exact pressure's largest fall over one cell";
    private const string LengthReason =
        "h²/4r for the front's cell, and h²/6 of the way that it went, as a flat front is fast by that fraction";

    // Each planted fault has its own copy, and reading a study solves its exact problem.
    private static readonly DirectAccuracy[] Sound =
    [
        .. EmbeddedFiles
            .Json("direct-accuracy.json")
            .Required("studies")
            .Items()
            .Select(json => new DirectAccuracy(new StudyEntry(json))),
    ];

    private readonly Scenario scenario;
    private readonly ExactProblem problem;
    private readonly Refinement runs;

    /// <summary>Whether the solution itself has an error, at which the order levels off.</summary>
    private readonly bool isApproximate;

    private DirectAccuracy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "exact", "cells", "approximate");
        scenario = entry.Scenario();
        problem = ExactProblem.Read(scenario, json);
        runs = Refinement.InSpace(json, scenario);
        isApproximate = json.Optional("approximate")?.Boolean() ?? false;
        Info = entry.Info(
            $"The direct solution against the {problem.Name}",
            $"On each grid the direct solution is within a second-order bound of the {problem.Name} in each length "
                + "that its mass gives, and within a first-order one in any pressure that is known.",
            "An exact solution"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 3e-6 * runs[^1].Grid.CellCount;

    public bool IsSelfTest => true;

    private DirectMethod Method { get; init; } = DirectMethod.Sound;

    public static IReadOnlyList<ICheck> All(DirectMethod method) =>
        [.. Sound.Select(study => study with { Method = method })];

    public Findings Run(CheckContext context)
    {
        ExactState exact = problem.At(scenario.Tau * scenario.Steps);
        Gap[][] series =
        [
            .. runs.SelectMany(run => Compare(run, exact, context.Cancellation))
                .GroupBy(gap => gap.Quantity, (_, gaps) => gaps.ToArray()),
        ];
        Trend[] sizes =
        [
            .. series.Select(gaps => runs.Follow(gaps[0].Quantity, gaps.Select(gap => gap.Error)).Sizes()),
        ];
        var summaries = sizes.Select(one =>
            Invariant($"{one.Name} off by {one.Finest:0.0e0}, at order {one.Order:F2}")
        );
        return new Findings
        {
            Measurements = [.. sizes.SelectMany((one, i) => Measurements(one, series[i]))],
            Summary = string.Join("; ", summaries) + ".",
            Notes =
            [
                "Errors are relative. A length's is signed, and the pressure's is its largest over the cell centres, "
                    + "divided by the exact peak. r is half the initial shape's thickness.",
            ],
            Figures =
            [
                runs.Plot(
                    "The size of each relative error of the direct solution at the final time.",
                    sizes.Select(one => one.Curve()),
                    order: 2,
                    start: series[0][0].Limit
                ),
            ],
        };
    }

    private IEnumerable<Measurement> Measurements(Trend sizes, Gap[] gaps)
    {
        bool isPressure = sizes.Name == ErrorPoint.Pressure;
        Measurement order = sizes.FittedOrder();
        yield return isPressure || isApproximate ? order : order.AtLeast(LeastOrder, "the mass is of second order");
        foreach (Gap gap in gaps)
        {
            var error = new Measurement($"{sizes.Name}: error, {gap.Cells} cells", gap.Error, MeasurementKind.Error)
            {
                Tolerance = isPressure ? TruthRefinement.PressureTolerance : null,
            };
            yield return error.Between(-gap.Limit, gap.Limit, isPressure ? PressureReason : LengthReason);
        }
    }

    private IEnumerable<Gap> Compare(Scenario run, ExactState exact, CancellationToken cancellationToken)
    {
        (Domain domain, ImmutableArray<double> initial) = problem.Start(run).Draw();
        Grid grid = domain.Grid;
        double h = grid.Spacing;
        var request = new DirectRequest(domain, scenario.Lambda, initial, scenario.Tau * scenario.Steps);
        StepOutput state = Method.Solve(request, cancellationToken);
        ImmutableArray<double> start = problem.At(0).Lengths;
        foreach ((int k, double length) in problem.Measure(grid, state.Density).Index())
        {
            double way = Math.Abs(exact.Lengths[k] - start[k]);
            double limit = h * h * ((0.25 / problem.Likeness.Radius) + (way / 6)) / exact.Lengths[k];
            yield return new Gap(problem.LengthNames[k], grid.Cells[0], (length / exact.Lengths[k]) - 1, limit);
        }

        if (exact.Pressure is not null)
        {
            ImmutableArray<double> pressure = grid.Sample(exact.Pressure);
            double slope = Fields.Faces(domain).Max(face => Math.Abs(pressure[face.Lower] - pressure[face.Upper]));
            double peak = pressure.Max();
            double error = Math.Abs(Fields.WorstDifference(state.Pressure, pressure)) / peak;
            yield return new Gap(ErrorPoint.Pressure, grid.Cells[0], error, PressureConstant * slope / peak);
        }
    }

    private sealed record Gap(string Quantity, int Cells, double Error, double Limit);
}
