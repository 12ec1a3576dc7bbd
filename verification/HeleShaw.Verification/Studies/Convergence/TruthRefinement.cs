using HeleShaw.Results;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Verification.Checks;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>Runs of any flow of the paper's model, with ever more steps, judged against the direct solution.</summary>
internal sealed class TruthRefinement(IReadOnlyList<Scenario> runs)
{
    public const string Claim =
        "The errors in mass, density and pressure against the direct solution keep falling as the run is refined, "
        + "unless they are down to what the grid and ε explain.";

    /// <summary>
    /// The direct solution's pressure is solved less closely than a step, so two machines may differ by this.
    /// </summary>
    public const double PressureTolerance = 1e-5;

    // As in the other studies, which accept ¾ for first order.
    private const double ShareOfOrder = 0.75;

    // The reference is of higher order than the solver, so twice the cells leave it far ahead. A line is cheap enough
    // for more.
    private const int RefinementOfLines = 8;
    private const int RefinementOtherwise = 2;
    private const string Scientific = "0.00e0";

    public double Cost => runs.Sum(run => SolverFlows.Cost(run) + TrueState.Seconds(run, Time, Factor));

    private double Time => runs[0].Tau * runs[0].Steps;

    private int Factor => runs[0].Grid.Dimension == 1 ? RefinementOfLines : RefinementOtherwise;

    private bool Joint => runs[0].Grid.CellCount < runs[^1].Grid.CellCount;

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireSupport(context.Solver, runs[^1]);
        SolverInfo solver = context.Solver.Info;
        FlowState[] states = [.. runs.Select(run => SolverFlows.End(context, run))];
        TrueState[] truths = [.. runs.Select(run => Truth(run, context))];
        TruthError[][] series =
        [
            .. runs.SelectMany((run, i) => new TruthComparison(run, truths[i], solver).Errors(states[i], Joint))
                .GroupBy(error => error.Quantity, (_, errors) => errors.ToArray())
                .Where(errors => errors.Length == runs.Count),
        ];
        bool entropic = solver.Scheme == SolverScheme.Entropic;
        var finest = new Submission(runs[^1], states[^1].Density, states[^1].HasPressure ? states[^1].Pressure : []);
        return new Findings
        {
            Measurements = [.. series.SelectMany(Measurements)],
            Summary = $"The finest run is off by {string.Join(", ", series.Select(Summary))}.",
            Notes =
            [
                "Errors are relative. The mass's is signed; the density's and the pressure's are in L¹, over the true "
                    + "field's integral. Each run has its own reference, with the blocked cells that the solver saw, "
                    + $"on a grid {Factor} times as fine. Orders are fitted to the last three runs.",
                "The floor is what the grid, ε and the reference's own error explain, whatever τ is. It follows from "
                    + "the parameters and the true state, not from the solver's output.",
            ],
            Parameters =
            [
                .. SolverFlows.Parameters(runs).Where(parameter => entropic || parameter.Name is not ("ε" or "scheme")),
            ],
            Tables = [.. series.Select(Table)],
            Figures = [Plot(series), .. ErrorFigures.Of(finest, truths[^1])],
        };
    }

    private static (double Step, double Error)[] Pairs(IEnumerable<TruthError> errors) =>
        [.. errors.Select(error => (error.Run.Tau, error.Error))];

    private static double Order(TruthError[] errors) => OrderFit.Slope(Pairs(errors.TakeLast(3)));

    private static string Summary(TruthError[] errors) =>
        Invariant($"{errors[^1].Error:0.0e0} in {errors[0].Quantity}")
        + (double.IsFinite(Order(errors)) ? Invariant($" (order {Order(errors):F2})") : "");

    private static IEnumerable<Measurement> Measurements(TruthError[] errors)
    {
        TruthError last = errors[^1];
        double least = ShareOfOrder * last.Order;

        double? tolerance = last.Quantity == ErrorPoint.Pressure ? PressureTolerance : null;
        Measurement Error(string name, double value) =>
            new($"{last.Quantity}: {name}", value, MeasurementKind.Error) { Tolerance = tolerance };

        yield return Error("size of the finest error", Math.Abs(last.Error))
            .AtMost(
                Math.Max(last.Floor, OrderFit.Envelope(Pairs(errors.TakeLast(3)), least)),
                Invariant(
                    $"errors fall at order {least} or more from one of the two runs before, or are below the floor"
                )
            );
        if (double.IsFinite(Order(errors)))
        {
            yield return new Measurement($"{last.Quantity}: fitted order", Order(errors), MeasurementKind.Order);
        }

        foreach (TruthError error in errors)
        {
            yield return Error($"error, {Refinement.Place(error.Run)}", error.Error);
        }
    }

    private static Table Table(TruthError[] errors)
    {
        double[] orders = OrderFit.Pairwise(Pairs(errors));
        string quantity = errors[0].Quantity;
        return new Table(
            $"{char.ToUpperInvariant(quantity[0])}{quantity[1..]} error",
            [
                new("steps", "0"),
                new("τ"),
                new("h", Scientific),
                new("error", Scientific),
                new("pairwise order", "F2"),
                new("floor", Scientific),
                new("the reference's own", Scientific),
            ],
            [.. errors.Select((error, i) => Row(error, orders[i]))]
        );

        static IReadOnlyList<Cell> Row(TruthError error, double order) =>
            [
                error.Run.Steps,
                error.Run.Tau,
                error.Run.Grid.Spacing,
                error.Error,
                double.IsFinite(order) ? order : default(Cell),
                error.Floor,
                error.Reference,
            ];
    }

    private LinePlot Plot(TruthError[][] series)
    {
        double[] steps = [.. runs.Select(run => run.Tau)];
        double top = series.Max(errors => Math.Abs(errors[0].Error));
        return new LinePlot(
            "Errors against τ",
            "The size of each relative error against the direct solution, at the final time.",
            new Axis("time step τ", Log: true),
            new Axis("relative error", Log: true),
            [
                .. series.Select(errors => new Series(
                    errors[0].Quantity,
                    steps,
                    [.. errors.Select(error => Math.Abs(error.Error))],
                    SeriesStyle.LineAndMarkers
                )),
                Fields.Slope("slope 1", steps, (steps[0], 2 * top), 1),
            ]
        );
    }

    // Runs on one grid share their reference.
    private TrueState Truth(Scenario run, CheckContext context)
    {
        Scenario first = runs.First(other => other.Grid.CellCount == run.Grid.CellCount);
        return context.Shared.Get(ScenarioWriter.Hash(first), () =>
            TrueState.Of(first, Time, Factor, threads: 1, context.Cancellation)
        );
    }
}
