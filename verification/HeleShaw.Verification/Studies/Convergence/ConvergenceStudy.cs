using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>
/// The paper's study of section 4.2, for any exact solution: one final time, reached in ever more steps.
/// </summary>
internal sealed class ConvergenceStudy : ICheck
{
    private readonly Func<CheckContext, Findings> run;

    public ConvergenceStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys(
            "scenario",
            "exact",
            "steps",
            "cells",
            "epsilon",
            "debias",
            "growthExponent",
            "builtInOnly"
        );
        Scenario scenario = entry.Scenario();
        scenario = scenario with
        {
            Debias = json.Optional("debias")?.Boolean() ?? scenario.Debias,
            Model = scenario.Paper with
            {
                GrowthExponent = json.Optional("growthExponent")?.Positive() ?? scenario.Paper.GrowthExponent,
            },
        };
        if (scenario is { Scheme: TimeScheme.GradientFlow, Paper.GrowthExponent: not 1 })
        {
            throw json.Required("growthExponent")
                .Error("the gradient flow has exponent 1. Use a scenario with \"scheme\": \"splitting\".");
        }

        var times = Refinement.InTime(json, scenario);
        var cells = PerRun(json.Optional("cells"), times.Count, item => (int?)item.Integer(1));
        var epsilons = PerRun(json.Optional("epsilon"), times.Count, item => (double?)item.Positive());
        if (cells.Zip(cells.Skip(1)).Any(pair => pair.First >= pair.Second) && cells.Distinct().Count() > 1)
        {
            throw json.Required("cells").Error("give one number for all runs, or one for each run in rising order.");
        }

        Scenario Refined(Scenario run, int i) =>
            run.OnCells(cells[i] ?? scenario.Grid.Cells[0]) with
            {
                Epsilon = epsilons[i] ?? scenario.Epsilon,
            };
        var runs = new Refinement(times.Select(Refined), Resolution.TimeStep);
        IsSelfTest = json.Optional("builtInOnly")?.Boolean() == true || scenario.Scheme == TimeScheme.Splitting;
        if (ExactProblem.IsDirect(json))
        {
            JsonInput exact = json.Required("exact").Keys("solution");
            if (scenario.Paper.GrowthExponent != 1)
            {
                throw exact.Error(
                    FormattableString.Invariant($"growthExponent is {scenario.Paper.GrowthExponent}, and the bounds ")
                        + "of this study hold only for 1. Use the kind \"richardson\"."
                );
            }

            var direct = new TruthRefinement(runs);
            run = direct.Run;
            Cost = direct.Cost;
            Info = entry.Info("Convergence to the direct solution", TruthRefinement.Claim, "Section 1.2, main theorem");
            return;
        }

        var problem = ExactProblem.Read(scenario, json);
        run = new ExactRefinement(problem, runs).Run;
        Cost = runs.Cost;
        Info = entry.Info(
            $"Convergence to the {problem.Name}",
            cells[0] == cells[^1]
                ? $"The flow converges to the {problem.Name} at first order in τ wherever the time error "
                    + "dominates, and every run's error is within its bound."
                : $"As τ, h and ε shrink together, the error against the {problem.Name} keeps falling at first "
                    + "order, with no floor.",
            "Section 4.2"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public bool IsSelfTest { get; }

    public Findings Run(CheckContext context) => run(context);

    private static ImmutableArray<T?> PerRun<T>(JsonInput? json, int runs, Func<JsonInput, T?> read) =>
        json switch
        {
            null => [.. new T?[runs]],
            { Kind: not System.Text.Json.JsonValueKind.Array } => [.. Enumerable.Repeat(read(json), runs)],
            _ when json.Items().Count() == runs => StudyEntry.List(json, read),
            _ => throw json.Error($"give one number, or a list of {runs}: one for each entry of \"steps\"."),
        };
}
