using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Posing;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Refines τ and h together, and requires that the signed errors of smooth quantities extrapolate to 0, and that those
/// of the fields fall. A first-order error hides a small mistake; its limit does not. docs/verdict.md has the method.
/// </summary>
internal sealed class LimitStudy : ICheck
{
    // A reference that is off by this much in growth would let most mistakes through.
    private const double MostReferenceError = 0.03;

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
    private readonly Ladder entropic;
    private readonly GentleStart? gentle;
    private readonly int? branches;
    private readonly ImmutableArray<Feature> features;
    private readonly Dictionary<GrowthModel, Truth> truths = [];

    public LimitStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "features", "slab", "cells", "gentle", "entropicSteps", "branches");
        Scenario scenario = entry.Scenario();
        JsonInput where = json.Required("scenario");
        if (scenario.Paper.GrowthExponent != 1)
        {
            throw where.Error("its quantities hold only for the growthExponent 1. Use a \"richardson\" study.");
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
        entropic = json.Optional("entropicSteps") is { } fewer
            ? Ladder.Of(scenario.InSteps(fewer.Integer(1, Scenario.MaxSteps)), ladder.Slab, fewer)
            : ladder;
        features = json.Optional("features") is { } list ? StudyEntry.List(list, item => item.Choice<Feature>()) : [];
        gentle = json.Optional("gentle") is { } start ? GentleStart.Read(start, scenario) : null;
        branches = json.Optional("branches")?.Integer(1, BranchFlows.Most);
        Scenario[] usual = ladder.RunsFor(
            new SolverInfo("", SolverScheme.Other, [ladder.Dimension], ladder.UsualCells)
        );
        Covers = features.IsEmpty ? null : new Coverage(ladder.Dimension, features);
        Cost = usual.Sum(SolverFlows.Cost);
        string judged = features switch
        {
            [] => "the mass, the moments, the shape and the pressure",
            _ when features.Contains(Feature.Pressure) => "the pressure",
            _ => "the mass, the moments and the shape",
        };
        Info = entry.Info(
            $"The limit of a flow in {ladder.Dimension}-D",
            $"As τ and h shrink together, the errors in {judged} extrapolate to 0, within the band shown."
                + " The errors in the cells keep falling, and leave no spike."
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
        UnfitException.ThrowIfOtherDimension(solver, ladder.Dimension);
        BranchFlows.RequireNeed(ladder, branches, solver, context.Cancellation);
        OwnUnits.RequirePosable(features, ladder.Slab, solver.Declared);
        Ladder chosen = solver.Scheme == SolverScheme.Entropic ? entropic : ladder;
        var stretched = branches is int number ? BranchFlows.Pose(chosen, number, solver, context.Cancellation) : null;
        Ladder posed = chosen with { Unit = stretched?.Unit ?? Posed(chosen, solver) };
        var runs = new Refinement(posed.RunsFor(solver), Resolution.TimeStep);
        FlowState[] states = runs.Ends(context);
        if (context.OnlyAsks)
        {
            SlabWidth.Of(posed, runs[0])?.Ask(context);
            return new Findings();
        }

        if (
            (features.Contains(Feature.Pressure) || stretched is { NeedsPressure: true })
            && !states.All(state => state.HasPressure)
        )
        {
            throw new NotSupportedException("The solver gave no pressure.");
        }

        Truth known = Known(posed, context.Cancellation);
        if (
            known.Quantities.FirstOrDefault(one => one.Name != Names.Pressure)?.Known is { } first
            && first.ReferenceError > MostReferenceError
            && solver.Declared is not null
        )
        {
            throw new UnfitException(
                SkipCause.NotPosed,
                $"The reference is too rough for a verdict: its own error in the {first.Name} is as much as "
                    + $"{Percent.Size(first.ReferenceError)}. A smaller \"length\" resolves thinner layers."
            );
        }

        if (known.Quantities.Count == 0)
        {
            return Still(solver, "Nothing that this study measures changes in the true flow");
        }

        ComputedRun[] computed = [.. runs.Zip(states, (run, state) => Computed(run, state, solver, states))];
        ErrorSeries Measure(ComputedRun[] all) =>
            ErrorSeries.Of(all, known, context.Cancellation) with
            {
                Subject = SubjectFor(solver, stretched),
                Order = solver.Order,
                ModelError = solver.ModelError,
                Pace = EnforcesOrder ? runs[^1].Tau * runs[^1].Model.Rate : null,
                IsEntropic = solver.Scheme == SolverScheme.Entropic,
            };
        ErrorSeries series = Measure(computed);
        var verdict = new LimitVerdict(series);
        if (!verdict.JudgesAnything)
        {
            return Still(solver, "There is no pressure to judge at the end of the true flow");
        }

        ErrorSeries? sampled = verdict.Passes ? null : SampledStart.Explaining(series, runs.Zip(computed), Measure);
        Findings findings = (sampled is null ? verdict : new(sampled)).Findings(computed, known);
        if (findings.Failure is not null)
        {
            SlabWidth.Of(posed, runs[0])?.RequireNoCause(context, states, known.End);
            IEnumerable<Symptom> lacking = MissingBranch.Symptoms(known, computed[^1], solver, context.Cancellation);
            findings = findings with { Symptoms = [.. findings.Symptoms ?? [], .. lacking] };
        }

        // Older baselines measured another flow where the data are lowered, and against another truth where it takes steps.
        int revision =
            (gentle?.Lowers(posed.Unit) == true ? 1 : 0) + (Reference.IsExactInTime(posed.Unit.Model) ? 0 : 2);
        return findings with
        {
            Measurements = [.. findings.Measurements.Select(one => one with { Revision = one.Revision + revision })],
            Notes = [.. stretched?.Notes ?? [], .. findings.Notes, .. Notes(solver, known, sampled is not null)],
            Parameters = runs.Parameters(solver),
            Evidence = sampled ?? series,
        };
    }

    private static Findings Still(SolverInfo solver, string why) =>
        solver.Declared is null
            ? new Findings { Failure = $"{why}. Give a scenario with room to grow." }
            : throw new UnfitException(SkipCause.NotPosed, $"{why} of this model.");

    /// <summary>A flow with the equations that the solver is held to, and data that suit them.</summary>
    private Scenario Posed(Ladder runs, SolverInfo solver)
    {
        GrowthModel model = solver.Declared is { } own
            ? OwnUnits.ModelFor(runs, own, ofNutrient: features.Any(feature => feature.IsOfNutrient()))
            : runs.Unit.Paper with
            {
                Stiffness = solver.Stiffness,
            };
        Scenario posed = runs.Unit with { Model = model };
        return gentle?.Apply(posed) ?? posed;
    }

    private static IEnumerable<string> Notes(SolverInfo solver, Truth truth, bool seemsSampled)
    {
        if (seemsSampled)
        {
            yield return SampledStart.Note;
        }

        if (solver.Declared is not null)
        {
            yield return OwnUnits.Note(truth.Flow.Model.Units);
        }

        if (solver.Stiffness is not null)
        {
            yield return "The truth is the flow with the solver's own stiffness, by finite volumes on a finer grid.";
        }

        if (solver.Scheme == SolverScheme.Entropic)
        {
            yield return "The known bias of ε, a factor Z^ε in each step's mass, is taken out of the errors.";
        }
    }

    private Subject SubjectFor(SolverInfo solver, BranchFlow? stretched) =>
        features switch
        {
            // A stretched disc has too few cells in its rim to extrapolate the pressure.
            _ when stretched is { NeedsPressure: false, Unit.Grid.Dimension: > 1 } => Subject.AllButPressureLimit,
            _ when features.IsEmpty || stretched is not null => Subject.All,
            _ when solver.Declared is { } own && OwnUnits.ShowInPressureAlone(own.Equations, features) => Subject.All,
            _ => features.Contains(Feature.Pressure) ? Subject.Pressure : Subject.AllButPressureLimit,
        };

    private static ComputedRun Computed(Scenario run, FlowState state, SolverInfo solver, FlowState[] all)
    {
        // The entropic step's error in growth goes as h log h, which no polynomial extrapolates.
        bool isBiased =
            solver.Scheme == SolverScheme.Entropic && run is { Debias: false, Scheme: TimeScheme.GradientFlow };
        double epsilon = run.Parameters.Epsilon;
        var end = new EndState(state.Grid, state.Density, state.HasPressure ? state.Pressure : [])
        {
            Nutrient = state.Nutrient,
        };
        return new ComputedRun(run.Grid.Spacing, state.Domain, end)
        {
            OwnStart = state.OwnStart,
            Given = all.All(one => one.OwnStart.IsEmpty) ? [] : run.Draw().Density,
            Steps = run.Steps,
            Bias = isBiased ? epsilon * ErrorBudget.LogPartition(run.Grid, epsilon) / (4 * run.Tau * run.Lambda) : 0,
        };
    }

    // The truth depends on the model alone, so the controls and the planted faults share it with the run.
    private Truth Known(Ladder posed, CancellationToken cancellationToken)
    {
        lock (gate)
        {
            GrowthModel model = posed.Unit.Model;
            Truth New() => new(StudyFlows.Of(posed, cancellationToken), posed.Slab, length: 1, cancellationToken);
            return truths.GetValueOrDefault(model) ?? (truths[model] = New());
        }
    }
}
