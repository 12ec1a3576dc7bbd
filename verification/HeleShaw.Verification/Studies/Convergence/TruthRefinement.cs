using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>Runs of any flow of the paper's model, with ever more steps, judged against the direct solution.</summary>
internal sealed class TruthRefinement(Refinement runs)
{
    public const string Claim =
        "The errors in mass, density and pressure against the direct solution keep falling as the run is refined, "
        + "unless they are down to what the grid and ε explain.";

    /// <summary>
    /// The direct solution's pressure is solved less closely than a step, so two machines may differ by this.
    /// </summary>
    public const double PressureTolerance = 1e-5;

    // The reference is of higher order than the solver, so twice the cells leave it far ahead. A line is cheap enough
    // for more.
    private const int RefinementOfLines = 8;
    private const int RefinementOtherwise = 2;

    public double Cost => runs.Sum(run => SolverFlows.Cost(run) + TruthCost.Seconds(run, Time, Factor));

    private double Time => runs[0].Tau * runs[0].Steps;

    private int Factor => runs[0].Grid.Dimension == 1 ? RefinementOfLines : RefinementOtherwise;

    public Findings Run(CheckContext context)
    {
        SolverInfo solver = context.Solver.Info;
        FlowState[] states = runs.Ends(context);
        TrueState[] truths = [.. runs.Select(run => Truth(run, context))];
        TruthError[][] series =
        [
            .. runs.SelectMany(
                    (run, i) => new TruthComparison(run, truths[i], solver).Errors(states[i], runs.RefinesGrid)
                )
                .GroupBy(error => error.Quantity, (_, errors) => errors.ToArray())
                .Where(errors => errors.Length == runs.Count),
        ];
        Trend[] trends = [.. series.Select(errors => runs.Follow(errors[0].Quantity, errors.Select(one => one.Error)))];
        LinePlot plot = runs.Plot(
            "The size of each relative error against the direct solution, at the final time.",
            trends.Select(trend => trend.Sizes().Curve()),
            order: 1,
            start: 2 * series.Max(errors => Math.Abs(errors[0].Error))
        );
        var finest = new Submission(runs[^1], states[^1].Density, states[^1].HasPressure ? states[^1].Pressure : []);
        return new Findings
        {
            Measurements = [.. trends.SelectMany((trend, i) => Measurements(trend, series[i][^1]))],
            Summary = $"The finest run is off by {string.Join(", ", trends.Select(trend => Summary(trend.Last(3))))}.",
            Notes =
            [
                "Errors are relative. The mass's is signed; the density's and the pressure's are in L¹, over the true "
                    + "field's integral. Each run has its own reference, with the blocked cells that the solver saw, "
                    + $"on a grid {Factor} times as fine. Orders are fitted to the last three runs.",
                "The floor is what the grid, ε and the reference's own error explain, whatever τ is. It follows from "
                    + "the parameters and the true state, not from the solver's output.",
            ],
            Parameters = runs.Parameters(solver),
            Tables = [.. trends.Zip(series, Tabulate)],
            Figures = [plot, .. ErrorFigures.Of(finest, truths[^1])],
        };
    }

    private static string Summary(Trend errors) =>
        Invariant($"{errors.Finest:0.0e0} in {errors.Name}")
        + (double.IsFinite(errors.Order) ? Invariant($" (order {errors.Order:F2})") : "");

    private IEnumerable<Measurement> Measurements(Trend errors, TruthError last)
    {
        double least = (1 - Trend.OrderSlack) * last.Order;
        double? tolerance = last.Quantity == ErrorPoint.Pressure ? PressureTolerance : null;
        Measurement Error(string name, double value) =>
            new($"{last.Quantity}: {name}", value, MeasurementKind.Error) { Tolerance = tolerance };

        yield return Error("size of the finest error", Math.Abs(last.Error))
            .AtMost(
                Math.Max(last.Floor, errors.Last(3).Envelope(least)),
                Invariant(
                    $"errors fall at order {least} or more from one of the two runs before, or are below the floor"
                )
            );
        if (double.IsFinite(errors.Last(3).Order))
        {
            yield return errors.Last(3).FittedOrder();
        }

        foreach ((int i, Scenario run) in runs.Index())
        {
            yield return Error($"error, {Refinement.Place(run)}", errors.Points[i].Value);
        }
    }

    private Table Tabulate(Trend trend, TruthError[] errors) =>
        Table.Of(
            $"{char.ToUpperInvariant(trend.Name[0])}{trend.Name[1..]} error",
            runs.StepsColumn,
            runs.TauColumn,
            runs.SpacingColumn,
            errors.Column("error", error => error.Error),
            trend.OrderColumn(),
            errors.Column("floor", error => error.Floor),
            errors.Column("the reference's own", error => error.Reference)
        );

    // Runs on one grid share their reference.
    private TrueState Truth(Scenario run, CheckContext context)
    {
        Scenario first = runs.First(other => other.Grid.CellCount == run.Grid.CellCount);
        return context.Shared.Get(ScenarioWriter.Hash(first), () =>
            TrueState.Of(first, Time, Factor, threads: 1, context.Cancellation)
        );
    }
}
