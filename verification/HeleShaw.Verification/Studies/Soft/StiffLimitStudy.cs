using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Soft;

/// <summary>The flow under p = ρᵐ against the direct solution, as m grows on one grid with one τ.</summary>
internal sealed class StiffLimitStudy : ICheck
{
    // The scheme's own error then moves an order, taken over a factor of 8 in m, by at most half its slack.
    private const double MostFloor = 0.25;

    private readonly Scenario hard;
    private readonly Refinement runs;

    public StiffLimitStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "stiffness");
        hard = entry.Scenario();
        if (hard.Scheme != TimeScheme.GradientFlow)
        {
            throw json.Required("scenario").Error("only the gradient flow has a stiffness. Remove \"scheme\".");
        }

        var values = StudyEntry.Rising(
            json.Required("stiffness"),
            item => item.Number(1, StepParameters.MostStiffness),
            "stiffness",
            "[16, 32, 64, 128]"
        );
        var stiffness = new Resolution("stiffness", "m", run => run.Paper.Stiffness!.Value);
        runs = new Refinement(values.Select(m => hard with { Model = hard.Paper with { Stiffness = m } }), stiffness);
        Info = entry.Info(
            "The stiff limit",
            "As m grows, the density of the flow with p = ρᵐ approaches the direct solution of the Hele-Shaw model, "
                + "and its density and pressure approach the same scheme's under the hard constraint, "
                + "at first order in 1/m.",
            "Sections 1.1 and 1.3, the limit of large m"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 2 * (runs.Count + 1) * SolverFlows.Cost(hard);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["stiffness-ignored"];

    public Findings Run(CheckContext context)
    {
        FlowState limit = SolverFlows.End(context, hard);
        FlowState[] ends = runs.Ends(context);
        var truth = TrueState.Of(hard, hard.FinalTime, refinement: 2, threads: 1, context.Cancellation);
        double Error(FlowState end) => truth.ErrorsOf(end.Density.AsSpan(), []).Density;
        Trend FromHardFlow(string name, Func<FlowState, ImmutableArray<double>> field) =>
            runs.Follow(
                $"{name}'s distance to the hard flow",
                ends.Select(end => Fields.RelativeDistance(field(end), field(limit)))
            );
        Trend errors = runs.Follow("density's distance to the direct solution", ends.Select(Error));
        Trend[] gaps =
        [
            errors,
            FromHardFlow("density", state => state.Density),
            FromHardFlow("pressure", state => state.Pressure),
        ];
        Measurement[] orders =
        [
            .. from gap in gaps
            let inverse = gap with
            {
                Points = [.. gap.Points.Select(point => (1 / point.Step, point.Value))],
            }
            select inverse.FirstOrder(
                $"order of the {gap.Name}",
                "under pressure, ρ = p^(1/m) = 1 + (log p)/m + O(1/m²)"
            ),
        ];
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
                    MostFloor * errors.Finest,
                    "a quarter of the distance at the largest m, or the order would measure the scheme's own error"
                ),
            ],
            Summary =
                Invariant($"The flow nears the direct solution at order {orders[0].Value:F2} in 1/m, ")
                + Invariant($"to {errors.Finest:0.0e0} at m = {runs.By.Of(runs[^1])}."),
            Notes = ["Distances are in L¹, and relative. The hard flow is the same scheme, with the same τ, h and ε."],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                Table.Of(
                    "Distances",
                    [
                        runs.Column("m", run => runs.By.Of(run), "G6"),
                        .. gaps.Select(gap => gap.Column()),
                        ends.Column("largest density", end => end.Density.Max(), "F4"),
                    ]
                ),
            ],
            Figures =
            [
                runs.Plot("Each distance.", gaps.Select(gap => gap.Curve()), order: -1, start: errors.Points[0].Value),
                Fields.Densities(
                    hard.Grid,
                    [
                        .. ends.Select((end, k) => (Invariant($"m = {runs.By.Of(runs[k])}"), end.Density)),
                        ("direct solution", truth.Density),
                    ]
                ),
            ],
        };
    }
}
