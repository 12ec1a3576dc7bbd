using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>
/// Refines τ, the grid or both for a scenario with no exact solution, and estimates the error from the runs alone.
/// </summary>
internal sealed class RichardsonStudy : ICheck
{
    // Ten times the default tolerance of a step, which is what one step can leave in a density.
    private const double StepNoise = 1e-7;

    private readonly Refinement runs;
    private readonly ImmutableArray<Quantity> quantities;
    private readonly double expectedOrder;
    private readonly bool statesOrder;
    private readonly double? largestIndex;

    public RichardsonStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps", "cells", "quantities", "probes", "order", "maxIndex");
        Scenario scenario = entry.Scenario(anyStiffness: true);
        bool refinesTime = Refines(json.Optional("steps"));
        (runs, string refined) = (refinesTime, Refines(json.Optional("cells"))) switch
        {
            (true, true) => (Refinement.InBoth(json, scenario), "τ and h shrink"),
            (true, false) => (Refinement.InTime(json, scenario), "τ shrinks"),
            (false, true) => (Refinement.InSpace(json, scenario), "h shrinks"),
            _ => throw json.Error("nothing is refined. Add \"steps\", \"cells\" or both, like [8, 16, 32]."),
        };
        quantities = Quantity.Read(json, scenario.Grid);
        expectedOrder = json.Optional("order")?.Positive() ?? (refinesTime ? 1 : 2);
        statesOrder = json.Optional("order") is not null;
        largestIndex = json.Optional("maxIndex")?.Positive();
        Info = entry.Info(
            $"Self-convergence as {refined}",
            FormattableString.Invariant(
                $"As {refined}, each quantity converges from one side at order {expectedOrder:G3} in {runs.By.Symbol}, "
            ) + "so that its extrapolated value and its grid convergence index can be trusted.",
            "Richardson extrapolation, and Roache's grid convergence index"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => runs.Cost;

    public Findings Run(CheckContext context)
    {
        FlowState[] states = runs.Ends(context);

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
            Parameters = runs.Parameters(solver),
            Tables = [.. series.Select(one => one.Tabulate(runs.By.Symbol))],
            Figures = [.. series.Select(one => one.Plot(runs.By.Symbol))],
        };
    }

    private QuantitySeries Follow(Quantity quantity, FlowState[] states, double? declaredOrder)
    {
        Trend values = runs.Follow(quantity.Name, states.Select(quantity.Of));
        double noise = StepNoise * (quantity.IsPressure ? 1 / (2 * runs[^1].Tau) : Math.Abs(values.Finest));

        // A quarter of the errors of first order in time and in space.
        Scenario finest = runs[^1];
        double small = ((4 * finest.Tau * finest.Lambda) + (1.0 / finest.Grid.Cells.Max())) / 4;
        return new QuantitySeries(values, Math.Max(expectedOrder, declaredOrder ?? 0), noise)
        {
            SmallChange = declaredOrder is null ? null : small,
        };
    }

    /// <summary>Whether a list is given. It must then be fit to extrapolate from.</summary>
    private static bool Refines(JsonInput? list)
    {
        if (list is null)
        {
            return false;
        }

        var levels = StudyEntry.List(list, item => item.Integer(1));
        return levels.Length >= 3 && levels.Zip(levels.Skip(1)).All(pair => pair.Second >= 1.1 * pair.First - 1e-9)
            ? true
            : throw list.Error(
                "give three or more numbers, each at least a tenth larger than the one before, like [32, 64, 128]."
            );
    }
}
