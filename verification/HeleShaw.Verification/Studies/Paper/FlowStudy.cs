using HeleShaw.Solver;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Input;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Scenarios;
using HeleShaw.Verification.Solving;
using HeleShaw.Verification.Suites;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies;

/// <summary>The paper's Figures 5 and 7: any flow, drawn over time and held to the balance of mass at every step.</summary>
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

        Cost = Flow.Cost(scenario);
        Info = entry.Info(
            "A flow over time",
            "At every step the mass gained is what the pressure allows, there is pressure only where the density is 1, and no mass retreats.",
            "Section 5");
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public Findings Run(CheckContext context)
    {
        Flow.RequireEntropic(context.Solver);
        Flow.RequireSupport(context.Solver, scenario);
        var figures = new FlowFigures(scenario.Rasterize(), scenario.Steps);
        var steps = new List<StepBalance>();
        FlowState? last = null;
        foreach (FlowState state in Flow.States(context, scenario))
        {
            if (last is not null)
            {
                figures.Add(state.Step, state.Time, state.Density, state.Pressure);
                steps.Add(new StepBalance(scenario, last, state));
            }

            last = state;
        }

        Measurement Worst(string name, Func<StepBalance, double> value, MeasurementKind kind = MeasurementKind.Value) =>
            new(name, steps.Select(value).Aggregate(Math.Max), kind);
        return new Findings
        {
            Measurements =
            [
                Worst("mass balance: largest share of the allowance", step => Math.Abs(step.Defect) / step.Allowance)
                    .AtMost(1, "the balance is exact but for ε and for the gradient taken on the grid"),
                Worst("largest p(1 − ρ) / λ", step => step.Complementarity, MeasurementKind.Margin).AtMost(1e-6, "0, up to the solver's residual"),
                Worst("retreat: largest share of the allowance", step => step.Retreat / step.RetreatAllowance)
                    .AtMost(1, "without ε the density never falls; ε blurs it over √ε"),
                new Measurement("final mass", last!.Mass, MeasurementKind.Value),
                new Measurement("final peak pressure", last.Pressure.Max(), MeasurementKind.Value),
                new Measurement("final share of the mass in part-filled cells", last.Mixed / last.Mass, MeasurementKind.Value),
                .. last.Iterations is int count ? new[] { new Measurement("iterations", count, MeasurementKind.Iterations) } : [],
            ],
            Summary = Invariant($"Over {steps.Count} steps the mass balances to within {steps.Max(step => Math.Abs(step.Defect)):0.0e0} of itself in each."),
            Notes =
            [
                "An exact step satisfies m₀ = ∫ ρ (U² + τ²|∇p|²), with m₀ the old mass and U = 1 − 2τ(λ − p). This is the time-discrete form of "
                    + "the growth law 4(λ − p)ρ, and needs no exact solution. The defect is what remains of it once the known bias of ε is taken out.",
            ],
            Parameters = Flow.Parameters(scenario),
            Tables =
            [
                new Table(
                    "Mass balance",
                    [new("step", "0"), new("time"), new("mass", "F6"), new("defect", "0.00e0"), new("allowance", "0.00e0")],
                    [.. steps.Chunk((steps.Count + 11) / 12).Select(some => some[^1]).Select(s => (IReadOnlyList<Cell>)[s.Step, s.Step * scenario.Tau, s.Mass, s.Defect, s.Allowance])]),
            ],
            Figures = figures.Figures(),
        };
    }

    /// <summary>One step's balances, each relative to the old mass.</summary>
    private sealed class StepBalance
    {
        public StepBalance(Scenario scenario, FlowState old, FlowState now)
        {
            var (grid, tau, epsilon) = (scenario.Grid, scenario.Tau, scenario.Parameters.Epsilon);
            double inPlace = 0, moved = 0, variation = 0;
            for (int cell = 0; cell < grid.CellCount; cell++)
            {
                double density = now.Density[cell], pressure = now.Pressure[cell], shrinkage = 1 - (2 * tau * (scenario.Lambda - pressure));
                inPlace += density * shrinkage * shrinkage;
                Retreat += Math.Max(0, old.Density[cell] - density);
                Complementarity = Math.Max(Complementarity, Math.Abs(pressure * (1 - density)) / scenario.Lambda);
                foreach (int next in Neighbours(old.Domain, cell))
                {
                    bool open = next >= 0;
                    moved += open ? Math.Pow(tau * (now.Pressure[next] - pressure) / grid.Spacing, 2) / 2 : 0;
                    variation += open ? Math.Abs(old.Density[next] - old.Density[cell]) / 2 : old.Density[cell] < 1 ? old.Density[cell] : 0;
                }
            }

            double mass = Math.Max(old.Density.Sum(), double.Epsilon);
            double bias = scenario.Debias ? 0 : epsilon * ErrorBudget.LogPartition(grid, epsilon);
            (Step, Mass) = (now.Step, now.Mass);
            Defect = (inPlace + moved - (old.Density.Sum() * Math.Exp(bias))) / mass;

            // Entropy adds about ε at a front or a wall and ε |log ρ| in thin density. Moves by whole cells, and jumps over
            // obstacles, cost more than the gradient shows.
            double entropy = -old.Density.Sum(value => value > 0 ? value * Math.Log(value) : 0) / mass;
            Allowance = (epsilon * (2 + entropy)) + (grid.Dimension * grid.Spacing * grid.Spacing / 4) + ((old.Domain.HasObstacles ? 1 : 0.1) * moved / mass) + 1e-7;
            Retreat /= mass;
            RetreatAllowance = (Math.Sqrt(epsilon) / grid.Spacing * variation / mass / 2) + Math.Abs(bias) + 1e-7;
        }

        public int Step { get; }

        public double Mass { get; }

        public double Defect { get; }

        public double Allowance { get; }

        public double Complementarity { get; }

        public double Retreat { get; }

        public double RetreatAllowance { get; }

        /// <summary>The cell across each face of an open cell, or −1 for a wall or an obstacle.</summary>
        private static IEnumerable<int> Neighbours(Domain domain, int cell)
        {
            Grid grid = domain.Grid;
            for (int axis = grid.Dimension - 1, stride = 1; axis >= 0 && !domain.Obstacles[cell]; stride *= grid.Cells[axis--])
            {
                int index = cell / stride % grid.Cells[axis];
                yield return index > 0 && !domain.Obstacles[cell - stride] ? cell - stride : -1;
                yield return index < grid.Cells[axis] - 1 && !domain.Obstacles[cell + stride] ? cell + stride : -1;
            }
        }
    }
}
