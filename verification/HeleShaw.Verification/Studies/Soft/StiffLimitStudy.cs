using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Solver;
using HeleShaw.Verification.Checks;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Soft;

/// <summary>The flow under p = ρᵐ against the direct solution, as m grows on one grid with one τ.</summary>
internal sealed class StiffLimitStudy : ICheck
{
    // Halfway from order 1 to the orders ½ and 3/2.
    private const double OrderSlack = 0.25;

    // The scheme's own error then moves an order, taken over a factor of 8 in m, by at most half its slack.
    private const double MostFloor = 0.25;

    private readonly Scenario hard;
    private readonly Scenario[] runs;

    public StiffLimitStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "stiffness");
        hard = entry.Scenario();
        if (hard.Scheme != TimeScheme.GradientFlow)
        {
            throw json.Required("scenario").Error("only the gradient flow has a stiffness. Remove \"scheme\".");
        }

        var values = StudyEntry.List(json.Required("stiffness"), item => item.Number(1, StepParameters.MostStiffness));
        if (values.Length < 2 || values.Zip(values.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw json.Required("stiffness").Error("give two or more values in rising order, like [16, 32, 64, 128].");
        }

        runs = [.. values.Select(m => hard with { Model = hard.Model with { Stiffness = m } })];
        Info = entry.Info(
            "The stiff limit",
            "As m grows, the density of the flow with p = ρᵐ approaches the direct solution of the Hele-Shaw model, "
                + "and its density and pressure approach the same scheme's under the hard constraint, "
                + "at first order in 1/m.",
            "Sections 1.1 and 1.3, the limit of large m"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 2 * (runs.Length + 1) * SolverFlows.Cost(hard);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["stiffness-ignored"];

    public Findings Run(CheckContext context)
    {
        FlowState limit = SolverFlows.End(context, hard);
        FlowState[] ends = [.. runs.Select(run => SolverFlows.End(context, run))];
        var truth = TrueState.Of(hard, hard.FinalTime, refinement: 2, threads: 1, context.Cancellation);
        double Error(FlowState end) => truth.ErrorsOf(end.Density.AsSpan(), []).Density;
        double[] stiffness = [.. runs.Select(run => run.Model.Stiffness!.Value)];
        (string Name, double[] Values)[] gaps =
        [
            ("density's distance to the direct solution", [.. ends.Select(Error)]),
            ("density's distance to the hard flow", [.. ends.Select(end => Distance(end.Density, limit.Density))]),
            ("pressure's distance to the hard flow", [.. ends.Select(end => Distance(end.Pressure, limit.Pressure))]),
        ];
        Measurement[] orders =
        [
            .. gaps.Select(gap =>
                new Measurement(
                    $"order of the {gap.Name}",
                    OrderFit.Slope([.. stiffness.Zip(gap.Values, (m, value) => (1 / m, value))]),
                    MeasurementKind.Order
                ).Between(1 - OrderSlack, 1 + OrderSlack, "under pressure, ρ = p^(1/m) = 1 + (log p)/m + O(1/m²)")
            ),
        ];
        double[] errors = gaps[0].Values;
        return new Findings
        {
            Measurements =
            [
                .. orders,
                new Measurement(
                    "hard flow's distance to the direct solution",
                    Error(limit),
                    MeasurementKind.Error
                ).AtMost(
                    MostFloor * errors[^1],
                    "a quarter of the distance at the largest m, or the order would measure the scheme's own error"
                ),
            ],
            Summary =
                Invariant($"The flow nears the direct solution at order {orders[0].Value:F2} in 1/m, ")
                + Invariant($"to {errors[^1]:0.0e0} at m = {stiffness[^1]}."),
            Notes = ["Distances are in L¹, and relative. The hard flow is the same scheme, with the same τ, h and ε."],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                new Table(
                    "Distances",
                    [
                        new("m", "G6"),
                        .. gaps.Select(gap => new Column(gap.Name, "0.00e0")),
                        new("largest density", "F4"),
                    ],
                    [
                        .. ends.Select(
                            (end, k) =>
                                (Cell[])[stiffness[k], .. gaps.Select(gap => (Cell)gap.Values[k]), end.Density.Max()]
                        ),
                    ]
                ),
            ],
            Figures =
            [
                new LinePlot(
                    "Distances against m",
                    "Each distance, beside a line of first order.",
                    new Axis("m", Log: true),
                    new Axis("relative distance", Log: true),
                    [
                        .. gaps.Select(gap => new Series(gap.Name, stiffness, gap.Values, SeriesStyle.LineAndMarkers)),
                        Fields.Slope("order 1", stiffness, (stiffness[0], errors[0]), -1),
                    ]
                ),
                DensityProfiles.Plot(
                    hard.Grid,
                    [
                        .. ends.Select((end, k) => (Invariant($"m = {stiffness[k]}"), end.Density)),
                        ("direct solution", truth.Density),
                    ]
                ),
            ],
        };
    }

    private static double Distance(ImmutableArray<double> field, ImmutableArray<double> reference) =>
        field.Zip(reference, (a, b) => Math.Abs(a - b)).Sum() / reference.Sum();
}
