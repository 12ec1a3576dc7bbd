using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>
/// Refines τ, the grid or both for a scenario with no exact solution, and estimates the error from the runs alone.
/// </summary>
internal sealed class RichardsonStudy : ICheck
{
    // Ten times the default tolerance of a step, which is what one step can leave in a density.
    private const double StepNoise = 1e-7;

    private readonly Scenario[] runs;
    private readonly ImmutableArray<Quantity> quantities;
    private readonly bool refinesTime;
    private readonly double expectedOrder;
    private readonly bool statesOrder;
    private readonly double? largestIndex;

    public RichardsonStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps", "cells", "quantities", "probes", "order", "maxIndex");
        Scenario scenario = entry.Scenario(anyStiffness: true);
        int[]? steps = Levels(json.Optional("steps"));
        int[]? cells = Levels(json.Optional("cells"));
        int count = (steps ?? cells)?.Length
            ?? throw json.Error("nothing is refined. Add \"steps\", \"cells\" or both, like [8, 16, 32].");
        if (cells is not null && cells.Length != count)
        {
            throw json.Required("cells").Error("give one number for each entry of \"steps\".");
        }

        if (steps is not null)
        {
            ConvergenceStudy.Steps(json.Required("steps"), scenario);
        }

        Scenario Refined(int level)
        {
            Scenario run = steps is null ? scenario : scenario.InSteps(steps[level]);
            return cells is null ? run : json.Required("cells").Guarded(() => run.OnCells(cells[level]));
        }

        runs = [.. Enumerable.Range(0, count).Select(Refined)];
        refinesTime = steps is not null;
        quantities = Quantity.Read(json, scenario.Grid);
        expectedOrder = json.Optional("order")?.Positive() ?? (refinesTime ? 1 : 2);
        statesOrder = json.Optional("order") is not null;
        largestIndex = json.Optional("maxIndex")?.Positive();
        string refined = (steps, cells) switch
        {
            (null, _) => "h shrinks",
            (_, null) => "τ shrinks",
            _ => "τ and h shrink",
        };
        Info = entry.Info(
            $"Self-convergence as {refined}",
            FormattableString.Invariant(
                $"As {refined}, each quantity converges from one side at order {expectedOrder:G3} in {StepName}, "
            ) + "so that its extrapolated value and its grid convergence index can be trusted.",
            "Richardson extrapolation, and Roache's grid convergence index"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => runs.Sum(SolverFlows.Cost);

    private string StepName => refinesTime ? "τ" : "h";

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireSupport(context.Solver, runs[^1]);
        FlowState[] states = [.. runs.Select(run => SolverFlows.End(context, run))];

        // The default order is that of the entropic step. Another method reaches its own only in the limit, and these
        // runs were not chosen for it.
        SolverInfo solver = context.Solver.Info;
        bool ownOrder = !statesOrder && solver.Scheme == SolverScheme.Other;
        QuantitySeries[] series =
        [
            .. quantities.Select(quantity => Follow(quantity, states, ownOrder ? solver.Order : null)),
        ];
        string[] failures = [.. series.Select(one => one.Failure).OfType<string>()];
        int count = series.Count(one => one.Finest.Behaviour != Behaviour.Unchanged);
        var changing = new Measurement("quantities that change", count, MeasurementKind.Value).AtLeast(
            1,
            "constants show no order"
        );
        if (!changing.Holds)
        {
            failures =
            [
                "No quantity changes from run to run, so the study shows nothing. Choose one that depends on "
                    + "the resolution",
            ];
        }

        return new Findings
        {
            Measurements = [.. series.SelectMany(one => one.Measurements(largestIndex)), changing],
            Claim = ownOrder
                ? "Each quantity's changes shrink from run to run, or are already small. No order is required, "
                    + "and the index is wide where the runs do not confirm one."
                : null,
            Failure = failures.Length == 0 ? null : $"{string.Join(". ", failures)}.",
            Summary = $"{string.Join("; ", series.Select(one => one.Summary))}.",
            Notes =
            [
                "Each row is judged with the two above it, and the last row decides. "
                    + "The index is the half-width of a band around the row's "
                    + "value, relative to it: 1.25 times the estimated error if the order is as expected, "
                    + "and 3 times a cautious one if not.",
                "Only what is refined is estimated. The error from a fixed τ, grid or ε stays in the "
                    + "extrapolated value.",
            ],
            Parameters = SolverFlows.Parameters(runs),
            Tables = [.. series.Select(one => one.Table(StepName))],
            Figures = [.. series.Select(one => one.Plot(StepName))],
        };
    }

    private QuantitySeries Follow(Quantity quantity, FlowState[] states, double? declaredOrder)
    {
        (double Step, double Value)[] points =
        [
            .. runs.Zip(states, (run, state) => (refinesTime ? run.Tau : run.Grid.Spacing, quantity.Of(state))),
        ];
        double noise = StepNoise * (quantity.IsPressure ? 1 / (2 * runs[^1].Tau) : Math.Abs(points[^1].Value));

        // A quarter of the errors of first order in time and in space.
        Scenario finest = runs[^1];
        double small = ((4 * finest.Tau * finest.Lambda) + (1.0 / finest.Grid.Cells.Max())) / 4;
        return new QuantitySeries(quantity.Name, points, Math.Max(expectedOrder, declaredOrder ?? 0), noise)
        {
            SmallChange = declaredOrder is null ? null : small,
        };
    }

    private static int[]? Levels(JsonInput? list)
    {
        int[]? levels = list is null ? null : [.. StudyEntry.List(list, item => item.Integer(1))];
        return
            levels is null
            || (levels.Length >= 3 && levels.Zip(levels.Skip(1)).All(pair => pair.Second >= 1.1 * pair.First - 1e-9))
            ? levels
            : throw list!.Error(
                "give three or more numbers, each at least a tenth larger than the one before, like [32, 64, 128]."
            );
    }
}
