using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Checks;

/// <summary>Runs scenarios on the solver under test, which has its own engine and tolerance.</summary>
internal static class SolverFlows
{
    public const string NotEntropic = "This is about the entropic step, which the solver does not claim to take.";

    /// <summary>The initial state, with no pressure, and then the state after each step.</summary>
    /// <exception cref="NotSupportedException">The solver cannot take this scenario.</exception>
    public static IEnumerable<FlowState> States(CheckContext context, Scenario scenario)
    {
        RequireSupport(context.Solver, scenario);
        var flow = Flow.Of(scenario);
        FlowState start = flow.Start;

        // Each state is then a flow from the start. An entropic step has no memory, and needs no such care.
        bool whole = TakesWhole(context.Solver, scenario) && context.Solver.Info.Scheme != SolverScheme.Entropic;
        var stepper = new SolverStepper(context.Solver) { TakesWholeFlows = whole, Witness = context.Witness };
        return flow.States(stepper, start, context.Cancellation).Prepend(start);
    }

    /// <summary>The last state, computed once however many studies ask for it.</summary>
    public static FlowState End(CheckContext context, Scenario scenario) => Once(context, scenario, watched =>
        {
            RequireSupport(context.Solver, scenario);
            var stepper = new SolverStepper(context.Solver)
            {
                TakesWholeFlows = TakesWhole(context.Solver, scenario),
                Witness = watched.Witness,
            };
            return Flow.Of(scenario).End(stepper, context.Cancellation);
        });

    /// <summary>
    /// Shares what comes of running a scenario. Every check that asks has the flow's last step shown to its witness, so
    /// that no result depends on which check asked first.
    /// </summary>
    public static T Once<T>(CheckContext context, Scenario scenario, Func<CheckContext, T> run)
    {
        (T value, TakenStep? lastStep) = context.Shared.Get(ScenarioWriter.Hash(scenario) + scenario.Model.Units, () =>
        {
            TakenStep? last = null;
            T result = run(context with { Witness = step => last = step });
            return (result, last);
        });
        if (lastStep is not null)
        {
            context.Witness?.Invoke(lastStep);
        }

        return value;
    }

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

    public static void RequireSupport(IStepSolver solver, Scenario scenario)
    {
        // The size comes last, since more cells would cure none of the others.
        if (scenario.Model is PapersModel)
        {
            solver.Info.RequireModel(scenario.Paper.Stiffness);
        }

        if (scenario.Scheme == TimeScheme.Splitting && solver is not ILibrarySolver)
        {
            throw new NotSupportedException("The solver has no splitting scheme.");
        }

        if (scenario.Debias)
        {
            RequireEntropic(solver);
        }

        UnfitException.ThrowIfUnfit(solver.Info, scenario.Grid);
    }

    public static void RequireEntropic(IStepSolver solver)
    {
        if (solver.Info.Scheme != SolverScheme.Entropic)
        {
            throw new NotSupportedException(NotEntropic);
        }
    }

    /// <summary>The parameters of some runs of one flow, each with the values that it takes.</summary>
    public static IReadOnlyList<Parameter> Parameters(params IReadOnlyList<Scenario> runs)
    {
        Scenario[] asked = [.. runs.Select(run => run.InOwnUnits())];
        Parameter Of(string name, Func<Scenario, FormattableString> value) =>
            new(name, string.Join(", ", asked.Select(value).Select(Invariant).Distinct()));
        return
        [
            Of("domain", run => $"{string.Join(" × ", run.Grid.Size.Select(length => Invariant($"{length:G6}")))}"),
            Of("cells", run => $"{string.Join(" × ", run.Grid.Cells)}"),
            runs[0].Model is DeclaredModel model
                ? new("model", string.Join("; ", model.Describe()))
                : Of("λ", run => $"{run.Lambda:G6}"),
            Of("final time", run => $"{run.Tau * run.Steps:G6}"),
            Of("steps", run => $"{run.Steps}"),
            Of("τ", run => $"{run.Tau:G6}"),
            Of("ε", run => $"{run.Parameters.Epsilon:0.##e0}"),
            Of("scheme", run =>
                run.Scheme == TimeScheme.Splitting
                    ? $"splitting with exponent {run.Paper.GrowthExponent:G6}"
                    : (FormattableString)$"gradient flow{(run.Debias ? " (debiased)" : "")}"
            ),
            .. runs.Any(run => run.Paper.Stiffness is not null)
                ? [Of("stiffness", run => $"{run.Paper.Stiffness ?? double.PositiveInfinity}")]
                : (Parameter[])[],
        ];
    }

    private static bool TakesWhole(IStepSolver solver, Scenario scenario) =>
        solver is IFlowSolver { TakesFlows: true } && scenario.Scheme == TimeScheme.GradientFlow;
}
