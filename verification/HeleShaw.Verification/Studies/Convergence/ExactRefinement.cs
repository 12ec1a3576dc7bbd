using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>
/// Runs of one flow with ever more steps, on one grid or on ever finer ones, judged against the exact solution.
/// </summary>
internal sealed class ExactRefinement(ExactProblem problem, Refinement runs)
{
    /// <summary>
    /// Whether a quantity with under two points to fit is only noted, as it is on a grid that the solver's size
    /// dictates.
    /// </summary>
    public bool OrderIsOptional { get; init; }

    public Findings Run(CheckContext context)
    {
        SolverScheme scheme = context.Solver.Info.Scheme;
        bool entropic = scheme == SolverScheme.Entropic;
        var comparison = new ExactComparison(problem, runs[0].Tau * runs[0].Steps)
        {
            ModelError = entropic ? 0 : context.Solver.Info.ModelError,
        };
        FlowState[] states = new Refinement(runs.Select(problem.Start), runs.By).Ends(context);
        ExactErrors[] series =
        [
            .. runs.Zip(states)
                .SelectMany(pair =>
                    comparison.Compare(pair.First, pair.Second, entropic ? Stepped(pair.First) : null, scheme)
                )
                .GroupBy(point => point.Quantity)
                .Select(points => new ExactErrors(runs, [.. points], point =>
                    runs.RefinesGrid || (entropic && point.TimeDominates)
                )),
        ];
        string[] unfitted = [.. series.Where(one => entropic && !one.HasOrder).Select(one => one.Quantity)];
        string? tooCoarse =
            unfitted.Length == 0
                ? null
                : $"The time error rules fewer than two runs for the {string.Join(" and the ", unfitted)}, "
                    + "so no order can be fitted there: that takes longer steps, more cells or a smaller ε.";
        return new Findings
        {
            Measurements =
            [
                .. series.SelectMany(one => entropic ? Orders(one) : Decline(one)),
                .. series.SelectMany(one => one.Measurements()),
                .. runs.Zip(states)
                    .Where(pair => pair.Second.Iterations is not null)
                    .Select(pair => new Measurement(
                        $"iterations, {Refinement.Place(pair.First)}",
                        pair.Second.Iterations!.Value,
                        MeasurementKind.Iterations
                    )),
            ],
            Claim = entropic && unfitted.Length == 0 ? null : ClaimWithoutOrder(series, entropic),
            Failure = OrderIsOptional ? null : tooCoarse,
            Summary = Summary(series, entropic),
            Notes = [.. Notes(series, entropic), .. tooCoarse is null ? [] : new[] { tooCoarse }],
            Parameters = runs.Parameters(context.Solver.Info),
            Tables = [.. series.Select(one => one.Tabulate(entropic))],
            Figures = [.. series.Select(one => one.Plot()), .. ExactFigures.Of(comparison, runs, states)],
        };
    }

    private static string Summary(ExactErrors[] series, bool entropic)
    {
        string[] orders =
        [
            .. series
                .Where(one => entropic && one.HasOrder)
                .Select(one => Invariant($"{one.Fitted.Order:F2} for the {one.Quantity}")),
        ];
        return orders.Length > 0
            ? $"Order {string.Join(", ", orders)}; every point is within its bound."
            : Invariant(
                $"Every point is within its bound; the finest run's {series[0].Quantity} is off by {series[0].Points[^1].Error:0.0e0}."
            );
    }

    private string ClaimWithoutOrder(ExactErrors[] series, bool entropic)
    {
        IEnumerable<string> bounds = series.Select(one =>
            Invariant($"{one.Points[^1].Allowed:0.0#%} in the {one.Quantity}")
        );
        string order = (entropic, runs.RefinesGrid) switch
        {
            (true, _) => "An order is measured only where the time error rules two runs or more.",
            (_, true) =>
                "The errors fall at order ¾ or more from some coarser run, or are below what the grid resolves.",
            _ => "No order is measured, and a smaller error would pass.",
        };
        return $"Each run's error against the {problem.Name} is within its bound, which for the last run is "
            + $"{string.Join(" and ", bounds)}. {order}";
    }

    private ExactState? Stepped(Scenario run) => problem.Steps(run.Tau)?.ElementAt(run.Steps - 1);

    private IEnumerable<Measurement> Orders(ExactErrors series)
    {
        if (series.HasOrder)
        {
            // Long steps and the bias both steepen a correct solver's slope, by an amount that is known for a ball.
            double most = double.MaxNumber(1 + Trend.OrderSlack, series.PredictedOrder + (Trend.OrderSlack / 2));
            string reason =
                most > 1 + Trend.OrderSlack
                    ? Invariant(
                        $"first order in τ; exact steps with the predicted bias show {series.PredictedOrder:F2} on these runs"
                    )
                    : "the scheme is of first order in τ";
            yield return series.Fitted.FittedOrder().Between(1 - Trend.OrderSlack, most, reason);
        }

        if (runs.RefinesGrid)
        {
            yield return new Measurement(
                $"{series.Quantity}: lowest pairwise order",
                series.All.PairwiseOrders.Skip(1).Min(),
                MeasurementKind.Order
            ).AtLeast(1 - (2 * Trend.OrderSlack), "at a floor the order would drop to 0");
        }
    }

    /// <summary>
    /// For any consistent method: it may be of any order from 1 up, or exact, but its error must not level off.
    /// </summary>
    private IEnumerable<Measurement> Decline(ExactErrors series)
    {
        if (runs.RefinesGrid)
        {
            // A cell's pressure may be its centre's or its mean; a length has no such excuse.
            ErrorPoint last = series.Points[^1];
            double floor =
                last.Quantity == ErrorPoint.Pressure
                    ? last.Budget.Front
                    : Math.Pow(last.Run.Grid.Spacing / problem.Likeness.Radius, 2) / 4;
            var finest = new Measurement(
                $"{series.Quantity}: size of the finest error",
                Math.Abs(last.Error),
                MeasurementKind.Error
            );
            yield return finest.AtMost(
                Math.Max(floor, series.All.Envelope(1 - Trend.OrderSlack)) + last.Declared,
                "errors fall at order ¾ or more from some coarser run, or are below what the grid resolves"
            );
        }
    }

    private IEnumerable<string> Notes(ExactErrors[] series, bool entropic)
    {
        yield return "Errors are signed and relative. Lengths are read from the mass, as in the paper; the pressure's "
            + "error is its largest over the cell centres, divided by the exact peak.";
        if (!entropic)
        {
            yield return "The solver is not entropic, so it may have any time error up to first order, or none, "
                + "and may misplace a front by a cell.";
            yield break;
        }

        yield return series[0].Points[0].TimeError is null
            ? "Exact time steps are not known for this solution, so the time error is estimated as that of a "
                + "clock fast by the fraction λτ, and bounded by twice that, or four times under splitting. The "
                + "unexplained error is the total less the predicted entropic bias."
            : "The time error is that of exact steps with no grid and no ε, and the grid-and-ε error is "
                + "measured against those steps. The unexplained error is the latter less the predicted entropic "
                + "bias.";
        yield return runs.RefinesGrid
            ? "τ, h and ε shrink together, so every run is fitted."
            : "A run is fitted if its time error is at least twice the grid-and-ε error expected from bias, "
                + "grid and locking, and four times the bias. These follow from the parameters, not from the "
                + "solver's output. The other runs are labelled with the largest term, and are bounded all the same.";
    }
}
