using HeleShaw.Solver;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Scenarios;
using HeleShaw.Verification.Solvers;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies;

/// <summary>A flow after some steps. <paramref name="Iterations"/> is their total, if the solver counts them.</summary>
internal sealed record FlowState(
    Domain Domain,
    int Step,
    double Time,
    ImmutableArray<double> Density,
    ImmutableArray<double> Pressure,
    int? Iterations
)
{
    public Grid Grid => Domain.Grid;

    public double Mass => Grid.Mass(Density.AsSpan());

    /// <summary>∫ ρ(1 − ρ), which is 0 for the indicator of a set.</summary>
    public double Mixed => Density.Sum(value => value * (1 - value)) * Grid.CellVolume;
}

/// <summary>Runs scenarios on the solver under test, which has its own engine and tolerance.</summary>
internal static class Flow
{
    // A solver may leave the range of densities by rounding or by its tolerance, and by no more.
    private const double RangeSlack = 1e-6;

    /// <summary>The initial state, with no pressure, and then the state after each step.</summary>
    /// <exception cref="NotSupportedException">The solver cannot take this scenario.</exception>
    public static IEnumerable<FlowState> States(CheckContext context, Scenario scenario)
    {
        RequireSupport(context.Solver, scenario);
        StepProblem first = scenario.Rasterize();
        var state = new FlowState(first.Domain, 0, 0, first.Density, [.. new double[first.Density.Length]], 0);
        yield return state;
        for (int step = 1; step <= scenario.Steps; step++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var problem = new StepProblem(first.Domain, state.Density.AsSpan(), first.Parameters);
            StepOutput output =
                scenario.Scheme == TimeScheme.Splitting
                    ? ((ISplittingSolver)context.Solver).Split(
                        problem,
                        state.Pressure,
                        scenario.GrowthExponent,
                        context.Cancellation
                    )
                    : context.Solver.Solve(problem, context.Cancellation);
            var density = Admit(output, first.Domain, step);
            state = new FlowState(
                first.Domain,
                step,
                step * scenario.Tau,
                density,
                output.Pressure,
                state.Iterations + output.Iterations
            );
            yield return state;
        }
    }

    /// <summary>The last state, computed once however many studies ask for it.</summary>
    public static FlowState End(CheckContext context, Scenario scenario) =>
        context.Shared.Get(ScenarioWriter.Hash(scenario), () => States(context, scenario).Last());

    /// <summary>Rough seconds on one core for the built-in solver.</summary>
    public static double Cost(Scenario scenario)
    {
        Grid grid = scenario.Grid;
        double window = Math.Pow(
            Math.Max(1, scenario.Parameters.Epsilon / (grid.Spacing * grid.Spacing)),
            grid.Dimension / 2.0
        );
        double perCell = grid.Dimension switch
        {
            1 => 1e-6,
            2 => 2e-6,
            _ => 6e-6,
        };
        return scenario.Steps * (2e-3 + (perCell * grid.CellCount * window));
    }

    /// <summary>The same flow up to the same time, in another number of steps.</summary>
    public static Scenario InSteps(this Scenario scenario, int steps) =>
        scenario with
        {
            Steps = steps,
            Tau = scenario.Tau * scenario.Steps / steps,
        };

    /// <summary>The same flow with another number of cells along x, and the other axes in proportion.</summary>
    public static Scenario OnCells(this Scenario scenario, int cells) =>
        scenario with
        {
            Grid = new Grid(
                [.. scenario.Grid.Cells.Select(n => (int)Math.Round((double)n * cells / scenario.Grid.Cells[0]))],
                scenario.Grid.Size
            ),
        };

    public static void RequireSupport(IStepSolver solver, Scenario scenario)
    {
        if (!solver.Info.Accepts(scenario.Grid))
        {
            throw new NotSupportedException(
                $"The solver does not take a {scenario.Grid.Dimension}-D grid of {scenario.Grid.CellCount} cells."
            );
        }

        if (scenario.Scheme == TimeScheme.Splitting && solver is not ISplittingSolver)
        {
            throw new NotSupportedException("The solver has no splitting scheme.");
        }

        if (scenario.Debias)
        {
            RequireEntropic(solver);
        }
    }

    public static void RequireEntropic(IStepSolver solver)
    {
        if (solver.Info.Scheme != SolverScheme.Entropic)
        {
            throw new NotSupportedException(
                "This study is about the entropic step, which the solver does not claim to take."
            );
        }
    }

    /// <summary>The parameters of some runs of one flow, each with the values that it takes.</summary>
    public static IReadOnlyList<Parameter> Parameters(params IReadOnlyList<Scenario> runs)
    {
        Parameter Of(string name, Func<Scenario, FormattableString> value) =>
            new(name, string.Join(", ", runs.Select(value).Select(Invariant).Distinct()));
        return
        [
            Of("domain", run => $"{string.Join(" × ", run.Grid.Size.Select(length => Invariant($"{length:G6}")))}"),
            Of("cells", run => $"{string.Join(" × ", run.Grid.Cells)}"),
            Of("λ", run => $"{run.Lambda:G6}"),
            Of("final time", run => $"{run.Tau * run.Steps:G6}"),
            Of("steps", run => $"{run.Steps}"),
            Of("τ", run => $"{run.Tau:G6}"),
            Of("ε", run => $"{run.Parameters.Epsilon:0.##e0}"),
            Of("scheme", run =>
                run.Scheme == TimeScheme.Splitting
                    ? $"splitting with exponent {run.GrowthExponent:G6}"
                    : (FormattableString)$"gradient flow{(run.Debias ? " (debiased)" : "")}"
            ),
        ];
    }

    /// <summary>The new density, once it is known to be one.</summary>
    private static ImmutableArray<double> Admit(StepOutput output, Domain domain, int step)
    {
        var density = new double[output.Density.Length];
        for (int i = 0; i < density.Length; i++)
        {
            density[i] = Math.Clamp(output.Density[i], 0, domain.Obstacles[i] ? 0 : 1);
            if (!(Math.Abs(density[i] - output.Density[i]) <= RangeSlack))
            {
                throw new InvalidAnswerException(
                    Invariant(
                        $"Step {step} gave density {output.Density[i]:G8} in cell {i}; it must be from 0 to 1, and 0 on an obstacle."
                    )
                );
            }
        }

        return [.. density];
    }
}
