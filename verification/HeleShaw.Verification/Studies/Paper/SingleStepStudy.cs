using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// The paper's Figure 1: one step from a segment for each of several grids and ε, against a finer run and the exact
/// step.
/// </summary>
internal sealed class SingleStepStudy : ICheck
{
    private readonly Scenario reference;
    private readonly BallProblem problem;
    private readonly Scenario[] runs;

    public SingleStepStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "cells", "epsilon");
        reference = entry.Scenario();
        problem = BallProblem.Require(reference, json);
        var cells = StudyEntry
            .List(json.Required("cells"), item => item.Integer(2, reference.Grid.Cells[0]))
            .Distinct()
            .Order();
        var epsilons = StudyEntry.List(json.Required("epsilon"), item => item.Positive()).Distinct().Order().ToArray();
        if (reference.Grid.Dimension != 1 || reference.Steps != 1 || epsilons.Length < 2)
        {
            throw json.Error("this study needs a 1-D scenario of one step, and two or more values of \"epsilon\".");
        }

        runs =
        [
            .. from epsilon in epsilons from count in cells select reference.OnCells(count) with { Epsilon = epsilon },
        ];
        Cost = runs.Append(reference).Sum(SolverFlows.Cost);
        Info = entry.Info(
            "One step against the grid and ε",
            "One step approaches the exact step as h and ε vanish, with a bias in proportion to ε log ε, and "
                + "its front widens as ε grows.",
            "Section 3.2.3, Figure 1"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireEntropic(context.Solver);
        var comparison = new ExactComparison(problem, reference.Tau);
        ExactState exact = problem.Steps(reference.Tau).First();
        FlowState fine = SolverFlows.End(context, reference);
        double fineRadius = problem.Measure(fine.Grid, fine.Density)[0];
        var finePressure = MathNet.Numerics.Interpolate.Linear(fine.Grid.Sample(x => x[0]), fine.Pressure);
        Row Measure(Scenario run)
        {
            FlowState state = SolverFlows.End(context, run);
            ErrorPoint[] points = [.. comparison.Compare(run, state, exact)];
            double pressureError = Fields.WorstDifference(
                state.Pressure,
                run.Grid.Sample(x => finePressure.Interpolate(x[0]))
            );
            return new Row(
                state,
                points[0],
                points[1],
                (points[0].Value / fineRadius) - 1,
                pressureError / fine.Pressure.Max()
            );
        }

        Row[] rows = [.. runs.Select(Measure)];
        Row[] all = [.. rows, Measure(reference)];
        Row[] finest = [.. rows.Where(row => row.Cells == runs[^1].Grid.CellCount)];
        double widening = new Trend("width", [.. finest.Select(row => (row.Epsilon, row.Width))]).Order;
        return new Findings
        {
            Measurements =
            [
                new Measurement("order in ε of the front's width", widening, MeasurementKind.Value).Between(
                    0.5,
                    1,
                    "the width is ε/(4τr′) while that is below √ε, and grows as √ε beyond"
                ),
                .. Locking(rows[0]),
                .. all.DistinctBy(row => row.Place)
                    .SelectMany(row => new[] { row.Radius.Bounded(row.Place), row.Pressure.Bounded(row.Place) }),
            ],
            Summary = $"All {all.Length} runs are within their bounds around the exact step.",
            Notes =
            [
                "The paper measures errors against its finest run. They are given here against the exact step "
                    + "too, which has no grid and no ε, and the bounds apply to those. The width of a front is ∫ "
                    + "ρ(1 − ρ) across it.",
            ],
            Parameters = [.. SolverFlows.Parameters(runs), new("reference run", all[^1].Place)],
            Tables = [Tabulate(all)],
            Figures =
            [
                Errors("Radius", "reference run", rows, row => row.RadiusToReference),
                Errors("Pressure", "reference run", rows, row => row.PressureToReference),
                Errors("Radius", "exact step", rows, row => row.Radius.GridError!.Value),
                Errors("Pressure", "exact step", rows, row => row.Pressure.GridError!.Value),
                Front(finest, problem.Center[0] - exact.Lengths[0]),
            ],
        };
    }

    /// <summary>Where the budget expects locking to dwarf the other errors, it must be seen.</summary>
    private static IEnumerable<Measurement> Locking(Row coarsest)
    {
        Budget budget = coarsest.Pressure.Budget;
        if (budget.Locking > 10 * (budget.Front + budget.BiasDoubt))
        {
            yield return new Measurement(
                "locking on the coarsest grid",
                Math.Abs(coarsest.Pressure.Unexplained),
                MeasurementKind.Value
            ).AtLeast(budget.Front + budget.BiasDoubt, "more than the front's cell and the bias explain");
        }
    }

    private static Table Tabulate(Row[] rows) =>
        Table.Of(
            "Relative errors of one step",
            rows.Column("cells", row => row.Cells, "0"),
            rows.Column("ε", row => row.Epsilon, "0.#e0"),
            rows.Column("radius, to reference", row => row.RadiusToReference),
            rows.Column("pressure, to reference", row => row.PressureToReference),
            rows.Column("radius, to exact step", row => row.Radius.GridError),
            rows.Column("predicted bias", row => row.Radius.Budget.Bias),
            rows.Column("pressure, to exact step", row => row.Pressure.GridError),
            rows.Column("front width", row => row.Width),
            rows.Column("largest term", row => row.Pressure.Budget.LargestTerm)
        );

    private static LinePlot Errors(string quantity, string against, Row[] rows, Func<Row, double> error) =>
        new(
            $"{quantity} error against the {against}",
            "More cells help until the error of ε is reached. On coarse grids a small ε locks the mass to the cells.",
            new Axis("cells N", Log: true),
            new Axis($"{quantity.ToLowerInvariant()} error, to the {against}", Log: true),
            [
                .. rows.GroupBy(row => row.Epsilon)
                    .Select(same => new Series(
                        Invariant($"ε = {same.Key:0.#e0}"),
                        [.. same.Select(row => (double)row.Cells)],
                        [.. same.Select(row => Math.Abs(error(row)))],
                        SeriesStyle.LineAndMarkers
                    )),
            ]
        );

    private static LinePlot Front(Row[] rows, double front)
    {
        var grid = rows[0].State.Grid;
        double reach = (6 * rows[^1].Width) + (2 * grid.Spacing);
        int[] near =
        [
            .. Enumerable.Range(0, grid.CellCount).Where(cell => Math.Abs(grid.Center(cell, 0) - front) <= reach),
        ];
        return new LinePlot(
            "The smoothed front",
            $"The left front of the new density on {grid.CellCount} cells, strongly magnified.",
            new Axis("x"),
            new Axis("density ρ"),
            [
                .. rows.Select(row =>
                    Fields.Profile(Invariant($"ε = {row.Epsilon:0.#e0}"), grid, near, cell => row.State.Density[cell])
                ),
                new Series(
                    "exact step",
                    [front - reach, front, front, front + reach],
                    [0, 0, 1, 1],
                    SeriesStyle.Reference
                ),
            ]
        );
    }

    private sealed record Row(
        FlowState State,
        ErrorPoint Radius,
        ErrorPoint Pressure,
        double RadiusToReference,
        double PressureToReference
    )
    {
        public int Cells => State.Grid.CellCount;

        public double Epsilon => Radius.Run.Parameters.Epsilon;

        public double Width => State.Mixed / 2;

        public string Place => Invariant($"{Cells} cells, ε = {Epsilon:0.##e0}");
    }
}
