using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// The paper's Figures 5 and 7: any flow, drawn over time and held to the balance of mass at every step.
/// </summary>
internal sealed class FlowStudy : ICheck
{
    private readonly Scenario scenario;

    public FlowStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario");
        scenario = entry.Scenario();
        if (scenario.Scheme != TimeScheme.GradientFlow)
        {
            throw json.Required("scenario").Error("this study is for the gradient flow. Use the kind \"splitting\".");
        }

        Cost = SolverFlows.Cost(scenario);
        Info = entry.Info(
            "A flow over time",
            "At every step the mass gained is what the pressure allows, there is pressure only where the density is 1, "
                + "and no mass retreats. "
                + "A set stays a set, and level sets of the pressure meet the outer walls at right angles.",
            "Section 5"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireEntropic(context.Solver);
        SolverFlows.RequireSupport(context.Solver, scenario);
        var film = new Film(scenario);
        var steps = new List<StepBalance>();
        FlowState? last = null;
        foreach (FlowState state in SolverFlows.States(context, scenario))
        {
            if (last is not null)
            {
                film.Add(state);
                steps.Add(new StepBalance(scenario, last, state));
            }

            last = state;
        }

        Measurement Worst(string name, Func<StepBalance, double> value, MeasurementKind kind = MeasurementKind.Value) =>
            new(name, steps.Select(value).Aggregate(Math.Max), kind);
        Measurement balance = Worst("mass balance: largest share of the allowance", step =>
            Math.Abs(step.Defect) / step.Allowance
        ) with
        {
            Tolerance = scenario.Tolerance / steps.Min(step => step.Allowance),
        };
        StepBalance[] shown = [.. steps.Chunk((steps.Count + 11) / 12).Select(some => some[^1])];
        return new Findings
        {
            Measurements =
            [
                balance.AtMost(1, "the balance is exact but for ε and for the gradient taken on the grid"),
                Worst("largest p(1 − ρ) / λ", step => step.Complementarity, MeasurementKind.Margin)
                    .AtMost(1e-6, "0, up to the solver's residual"),
                Worst("retreat: largest share of the allowance", step => step.Retreat / step.RetreatAllowance)
                    .AtMost(1, "without ε the density never falls; ε blurs it over √ε"),
                .. FrontWidth(steps),
                .. WallSlope(steps),
                new Measurement("final mass", last!.Mass, MeasurementKind.Value),
                new Measurement("final peak pressure", last.Pressure.Max(), MeasurementKind.Value),
                .. last.Iterations is int count
                    ? new[] { new Measurement("iterations", count, MeasurementKind.Iterations) }
                    : [],
            ],
            Summary = Invariant(
                $"In every step the mass balances to within {steps.Max(step => Math.Abs(step.Defect)):0.0e0} of itself."
            ),
            Notes =
            [
                "An exact step satisfies m₀ = ∫ ρ (U² + τ²|∇p|²), with m₀ the old mass and U = 1 − 2τ(λ − p). "
                    + "This is the time-discrete form of the growth law 4(λ − p)ρ, and needs no exact solution. The "
                    + "defect is what remains of it once the known bias of ε is taken out.",
            ],
            Parameters = SolverFlows.Parameters(scenario),
            Tables =
            [
                Table.Of(
                    "Mass balance",
                    shown.Column("step", step => step.Step, "0"),
                    shown.Column("time", step => step.Step * scenario.Tau, "G4"),
                    shown.Column("mass", step => step.Mass, "F6"),
                    shown.Column("defect", step => step.Defect),
                    shown.Column("allowance", step => step.Allowance)
                ),
            ],
            Figures = film.Frames.Figures(),
        };
    }

    /// <summary>Applies to a flow that starts from a set.</summary>
    private IEnumerable<Measurement> FrontWidth(List<StepBalance> steps)
    {
        if (scenario.Initial.All(shape => shape is BallShape { Density: 1 } or BoxShape { Density: 1 }))
        {
            double sharpest =
                Math.Sqrt(scenario.Parameters.Epsilon * (1 + (scenario.Steps / 16.0))) + (scenario.Grid.Spacing / 4);
            yield return new Measurement(
                "widest front",
                steps.Max(step => step.FrontWidth),
                MeasurementKind.Value
            ).AtMost(
                sharpest,
                "∫ ρ(1 − ρ) over the length of the front: a quarter of a cell, and the blur that ε adds in each step"
            );
        }
    }

    /// <summary>Applies to a flow whose pressure reaches an outer wall.</summary>
    private IEnumerable<Measurement> WallSlope(List<StepBalance> steps)
    {
        double[] slopes = [.. steps.SelectMany(step => step.WallSlopes)];
        if (slopes.Length > 0)
        {
            double h = scenario.Grid.Spacing;
            double layer = Math.Max(h / 2, Math.Sqrt(scenario.Parameters.Epsilon)) / (2 * scenario.Tau);
            yield return new Measurement(
                "mean slope of the pressure across the outer walls",
                slopes.Average(),
                MeasurementKind.Value
            ).AtMost(
                (4 * scenario.Lambda * h) + layer,
                "0 at the wall; it is taken a cell away, inside the layer that ε or locking leaves"
            );
        }
    }
}
