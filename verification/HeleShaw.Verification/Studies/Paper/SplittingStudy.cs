using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// The paper's Figure 6: the splitting scheme under several growth laws, and its limit for the linear one.
/// </summary>
internal sealed class SplittingStudy : ICheck
{
    private readonly Scenario[] laws;
    private readonly Refinement refined;

    public SplittingStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "exponents", "steps");
        Scenario scenario = entry.Scenario();
        if (scenario is not { Scheme: TimeScheme.Splitting, Lambda: 1 })
        {
            throw json.Required("scenario")
                .Error(
                    "this study needs \"scheme\": \"splitting\", and lambda 1, for which the growth laws are ordered."
                );
        }

        laws =
        [
            .. StudyEntry
                .List(json.Required("exponents"), item => item.Positive())
                .Distinct()
                .Order()
                .Select(k => scenario with { Model = scenario.Paper with { GrowthExponent = k } }),
        ];
        refined = Refinement.InTime(json, scenario with { Model = scenario.Paper with { GrowthExponent = 1 } });
        Cost = laws.Sum(SolverFlows.Cost) + (2 * refined.Cost);
        Info = entry.Info(
            "The splitting scheme",
            "Each step adds exactly the mass that the growth law gives, a larger exponent grows less, and for "
                + "exponent 1 the scheme approaches the gradient flow at first order in τ.",
            "Section 5.1, Figure 6"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireSupport(context.Solver, laws[0]);
        var flows = laws.Select(law => Follow(context, law)).ToArray();
        Trend gaps = refined.Follow("gap", refined.Select(run => GapToGradientFlow(context, run)));
        return new Findings
        {
            Measurements =
            [
                gaps.FirstOrder(
                    "gap to the gradient flow: fitted order",
                    "both schemes are of first order in τ, with different constants"
                ),
                .. refined.Select(
                    (run, i) =>
                        new Measurement(
                            $"gap, {Refinement.Place(run)}",
                            gaps.Points[i].Value,
                            MeasurementKind.Error
                        ).AtMost(
                            8 * run.Tau * run.Tau * run.Steps,
                            "twice the rate 4τ at which the schemes' free growth drifts apart"
                        )
                ),
                .. laws.Zip(flows, (law, flow) =>
                    new Measurement($"mass defect, {Name(law)}", flow.Defect, MeasurementKind.Margin).AtMost(
                        1e-6,
                        "the projection keeps the mass, up to the solver's residual"
                    )
                ),
                .. laws.Select(
                    (law, i) =>
                        new Measurement($"final mass, {Name(law)}", flows[i].Mass, MeasurementKind.Value) with
                        {
                            Max = i == 0 ? null : flows[i - 1].Mass,
                            Reason = i == 0 ? null : "(1 − p)ᵏ falls as k rises",
                        }
                ),
            ],
            Summary = Invariant($"For exponent 1 the gap to the gradient flow falls at order {gaps.Order:F2}."),
            Notes =
            [
                "The gap is ∫ |ρ − ρ′| at the final time, over the mass of the gradient flow ρ′ with the same "
                    + "τ, grid and ε.",
            ],
            Parameters = SolverFlows.Parameters(laws),
            Tables =
            [
                Table.Of(
                    "Splitting against the gradient flow",
                    refined.StepsColumn,
                    refined.TauColumn,
                    gaps.Column(),
                    gaps.OrderColumn()
                ),
            ],
            Figures =
            [
                .. laws.Zip(flows, (law, flow) => flow.Density with { Title = $"Density, {Name(law)}" }),
                refined.Plot(
                    "The gap to the gradient flow. The two schemes solve the same equation for exponent 1.",
                    [gaps.Curve()],
                    order: 1,
                    start: 2 * gaps.Points[0].Value
                ),
            ],
        };
    }

    private static string Name(Scenario law) => Invariant($"exponent {law.Paper.GrowthExponent:G6}");

    private static double GapToGradientFlow(CheckContext context, Scenario run)
    {
        FlowState split = SolverFlows.End(context, run);
        FlowState flow = SolverFlows.End(context, run with { Scheme = TimeScheme.GradientFlow });
        return Fields.RelativeDistance(split.Density, flow.Density);
    }

    private static (double Mass, double Defect, Figure Density) Follow(CheckContext context, Scenario law)
    {
        var film = new Film(law);
        double Grown(double density, double p) =>
            density / (1 - (4 * law.Tau * Math.Pow(Math.Max(0, 1 - p), law.Paper.GrowthExponent)));
        double mass = 0;
        double expected = 0;
        double defect = 0;
        foreach (FlowState state in SolverFlows.States(context, law))
        {
            mass = state.Mass;
            if (state.Step > 0)
            {
                film.Add(state);
                defect = Math.Max(defect, Math.Abs((mass / expected) - 1));
            }

            expected = state.Grid.CellVolume * state.Density.Zip(state.Pressure, Grown).Sum();
        }

        return (mass, defect, film.Frames.Figures(1 << 19)[0]);
    }
}
