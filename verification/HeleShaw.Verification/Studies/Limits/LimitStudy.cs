using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Refines τ and h together, and requires that the signed errors of smooth quantities extrapolate to 0. A first-order
/// error hides a small mistake; its limit does not. docs/verdict.md has the method.
/// </summary>
internal sealed class LimitStudy : ICheck
{
    // Corners, contacts and the edges of dilute tissue lower any method's order, so it is enforced only without them.
    private static readonly Feature[] Smooth =
    [
        Feature.Growth,
        Feature.Feedback,
        Feature.MobilityX,
        Feature.MobilityY,
        Feature.MobilityZ,
        Feature.OtherLambda,
        Feature.UnequalSides,
    ];

    private readonly Lock gate = new();
    private readonly Ladder ladder;
    private readonly ImmutableArray<Feature> features;
    private readonly Dictionary<GrowthModel, Truth> truths = [];

    public LimitStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "features", "slab", "cells");
        Scenario scenario = entry.Scenario();
        JsonInput where = json.Required("scenario");
        if (TrueState.Refusal(scenario) is { } reason)
        {
            throw where.Error($"{reason} Use a \"richardson\" study.");
        }

        if (scenario.Epsilon is not null || scenario.Scheme == TimeScheme.Direct)
        {
            throw where.Error(
                "this study refines ε with the grid, and steps the solver under test. "
                    + "Leave \"epsilon\" and \"scheme\" out."
            );
        }

        if (json.Optional("cells") is { } cells)
        {
            int count = cells.Integer(1);
            int steps = (int)Math.Max(1, (long)scenario.Steps * count / scenario.Grid.Cells[0]);
            scenario = cells.Guarded(() => scenario.OnCells(count).InSteps(steps));
        }

        ladder = Ladder.Of(scenario, json.Optional("slab") is { } slab ? Slab.Read(slab, scenario) : null, where);
        features = json.Optional("features") is { } list ? StudyEntry.List(list, item => item.Choice<Feature>()) : [];
        Covers = features.IsEmpty ? null : new Coverage(ladder.Dimension, features);
        Cost = ladder
            .RunsFor(new SolverInfo("", SolverScheme.Other, [ladder.Dimension], ladder.UsualCells))
            .Sum(SolverFlows.Cost);
        string judged = features switch
        {
            [] => "the mass, the moments and the pressure",
            _ when features.Contains(Feature.Pressure) => "the pressure",
            _ => "the mass and the moments",
        };
        Info = entry.Info(
            $"The limit of a flow in {ladder.Dimension}-D",
            $"As τ and h shrink together, the errors in {judged} extrapolate to 0, within the band shown."
                + (
                    EnforcesOrder
                        ? " The mass converges at the order that the solver declares, "
                            + "or is as exact as that order makes it."
                        : ""
                ),
            "The direct solution, and the conserved moments"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public Coverage? Covers { get; }

    public bool IsSelfTest => ladder.Unit.Scheme == TimeScheme.Splitting;

    private bool EnforcesOrder => !features.IsEmpty && features.All(Smooth.Contains);

    public Findings Run(CheckContext context)
    {
        SolverInfo solver = context.Solver.Info;
        GrowthModel model = solver.ModelFor(ladder.Unit.Model);
        var runs = new Refinement(
            ladder.RunsFor(solver).Select(run => run with { Model = model }),
            Resolution.TimeStep
        );
        EndState[] ends = [.. runs.Ends(context).Select(ladder.Flatten)];
        bool hasPressure = ends.All(end => !end.Pressure.IsEmpty);
        if (features.Contains(Feature.Pressure) && !hasPressure)
        {
            throw new NotSupportedException("The solver gave no pressure.");
        }

        Truth known = Known(model, context.Cancellation);
        double cell = runs[^1].Grid.Spacing / known.Travel;
        GaugeSeries[] series =
        [
            .. from gauge in known.Gauges
            where
                features.IsEmpty
                    ? hasPressure || gauge.Name != Gauge.Pressure
                    : features.Contains(Feature.Pressure) == (gauge.Name == Gauge.Pressure)
            let errors = runs.Zip(ends, (run, end) =>
                gauge.Error(end) - (Bias(run, solver) * gauge.Sensitivities[Coefficient.Growth])
            )
            select new GaugeSeries(gauge, runs.Follow(gauge.Name, errors), cell, solver.ModelError),
        ];
        if (series.Length == 0)
        {
            return new Findings
            {
                Failure =
                    "Nothing that this study measures changes in the true flow. Give a scenario with room to grow.",
            };
        }

        Measurement[] limits = [.. series.SelectMany(one => one.Measurements())];
        Measurement? order =
            EnforcesOrder && series[0].Gauge.Name == Gauge.Mass
                ? DeclaredOrder.LastChange(series[0].Errors, solver.Order, cell, 4 * runs[^1].Tau * runs[^1].Lambda)
                : null;
        string found = string.Join(", ", series.Select(one => one.Summary));
        bool holds = limits.All(limit => limit.Holds);
        return new Findings
        {
            Measurements = order is null ? limits : [.. limits, order],
            Summary =
                (series.Any(one => one.Limit.Weak) ? "A weak pass, as the runs scatter or are coarse. " : "")
                + $"Limits: {found}.",
            Failure = (holds, order?.Holds) switch
            {
                (false, _) => $"The errors do not vanish as τ and h do. Limits: {found}.",
                (_, false) => Invariant(
                    $"The solver declares order {solver.Order}, and converges more slowly: {order!.Describe()}."
                ),
                _ => null,
            },
            Notes = [.. Notes(solver)],
            Parameters = runs.Parameters(solver),
            Tables = [LimitFigures.Errors(runs, series)],
            Figures = holds
                ? [LimitFigures.Plot(series)]
                : [LimitFigures.Plot(series), LimitFigures.Difference(ends[^1], known.End)],
            Limits = [.. series.Select(one => one.Limit)],
        };
    }

    /// <summary>
    /// The entropic step's known error in growth. It goes as h log h, which no polynomial extrapolates.
    /// </summary>
    private static double Bias(Scenario run, SolverInfo solver)
    {
        double epsilon = run.Parameters.Epsilon;
        return solver.Scheme == SolverScheme.Entropic && run is { Debias: false, Scheme: TimeScheme.GradientFlow }
            ? epsilon * ErrorBudget.LogPartition(run.Grid, epsilon) / (4 * run.Tau * run.Lambda)
            : 0;
    }

    private static IEnumerable<string> Notes(SolverInfo solver)
    {
        yield return "An error in the mass or a moment is given as the relative error in growth that would cause it. "
            + "An error in the pressure is relative. "
            + "The limit is that of a parabola in τ through the three finest runs.";
        if (solver.Stiffness is not null)
        {
            yield return "The truth is the flow with the solver's own stiffness, by finite volumes on a finer grid.";
        }

        if (solver.Scheme == SolverScheme.Entropic)
        {
            yield return "The known bias of ε, a factor Z^ε in each step's mass, is taken out of the errors.";
        }
    }

    // The truth depends on the model alone, so the controls and the planted faults share it with the run.
    private Truth Known(GrowthModel model, CancellationToken cancellationToken)
    {
        lock (gate)
        {
            return truths.GetValueOrDefault(model) ?? (truths[model] = new Truth(ladder, model, cancellationToken));
        }
    }
}
