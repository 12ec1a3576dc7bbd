using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Refines τ and h together, and requires that the signed errors of smooth quantities extrapolate to 0, and that those
/// of the fields fall. A first-order error hides a small mistake; its limit does not. docs/verdict.md has the method.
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
            throw where.Error("its gauges hold only for the growthExponent 1. Use a \"richardson\" study.");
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
        Covers = features.IsEmpty ? null : new Coverage(ladder.Dimension, features) { Traits = [.. Traits(usual[^1])] };
        Cost = usual.Sum(SolverFlows.Cost);
        string judged = features switch
        {
            [] => "the mass, the moments and the pressure",
            _ when features.Contains(Feature.Pressure) => "the pressure",
            _ => "the mass and the moments",
        };
        Info = entry.Info(
            $"The limit of a flow in {ladder.Dimension}-D",
            $"As τ and h shrink together, the errors in {judged} extrapolate to 0, within the band shown."
                + " The errors in the cells keep falling."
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
        OwnUnits.RequireJudge(known);
        if (known.Gauges.Count == 0)
        {
            return Still(solver);
        }

        RunFields[] fields = [.. runs.Zip(states, (run, state) => new RunFields(posed, run, state, known.Flow))];
        var judged = new Judgement(runs, fields, known, solver, context.Cancellation);

        // A study with no features judges the density and the pressure alike.
        bool both =
            stretched is not null
            || (solver.Declared is { } own && OwnTerms.ShowInPressureAlone(own.Equations, features));
        var verdict = new LimitVerdict(judged, both ? [] : features, solver, EnforcesOrder);
        if (verdict.Series.Count == 0)
        {
            return Still(solver);
        }

        Findings findings = verdict.Findings(runs);
        if (findings.Failure is not null || !findings.Measurements.All(one => one.Holds))
        {
            SlabWidth.Of(posed, runs[0])?.RequireNoCause(context, states, known.End);
        }

        // Lowered data are another flow than the one that older baselines measured.
        int revision = gentle?.Lowers(posed.Unit) == true ? 1 : 0;
        return findings with
        {
            Measurements = [.. findings.Measurements.Select(one => one with { Revision = one.Revision + revision })],
            Notes = [.. stretched?.Notes ?? [], .. Notes(solver, judged)],
            Parameters = runs.Parameters(solver),
        };
    }

    private static Findings Still(SolverInfo solver)
    {
        const string Why = "Nothing that this study measures changes in the true flow";
        return solver.Declared is null
            ? new Findings { Failure = $"{Why}. Give a scenario with room to grow." }
            : throw new UnfitException(SkipCause.NotPosed, $"{Why} of this model.");
    }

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

    private static IEnumerable<string> Notes(SolverInfo solver, Judgement judged)
    {
        yield return "An error in the mass, a moment or the shape is given as the relative error in growth that would "
            + "cause as much. An error in the pressure is relative. "
            + "The limit is that of a parabola in τ through the three finest runs.";
        yield return "An error in each cell is the distance in L¹: over the change of the true density, "
            + "or over the integral of the true pressure.";
        if (judged.StartField is not null)
        {
            yield return "The solver handed in its own start. "
                + "What that does to the true flow is taken out of the errors.";
        }

        if (solver.Declared is not null)
        {
            yield return OwnUnits.Note(judged.Truth.Flow.Model.Units);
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

    /// <summary>What a mistake may depend on in this flow, beyond the features. The narrowest come first.</summary>
    private IEnumerable<string> Traits(Scenario run)
    {
        bool isFull = run.Initial.Any(shape => shape is BallShape { Density: 1 } or BoxShape { Density: 1 });
        bool isDilute = run.Initial.Any(shape => shape is BallShape { Density: < 1 } or BoxShape { Density: < 1 });
        bool isSlab = ladder.Slab is not null;
        (bool Holds, string Words)[] traits =
        [
            (isSlab, $"a flow along {"xyz"[ladder.Slab?.Axis ?? 0]} in a domain with unequal sides"),
            (isSlab, "narrow domains, whose sides are unequal and whose walls the tumour touches"),
            (isSlab, Feature.UnequalSides.Name()),
            (isSlab || features.Contains(Feature.OuterWalls), "walls that the tumour touches"),
            (isDilute, "tissue that is not saturated"),
            (isFull && !isSlab && ladder.Dimension > 1, "curved fronts"),
            (isFull && run.Grid.Size[0] != 1, "a domain whose length along x is not 1"),
        ];
        return traits.Where(trait => trait.Holds).Select(trait => trait.Words);
    }

    // The truth depends on the model alone, so the controls and the planted faults share it with the run.
    private Truth Known(Ladder posed, CancellationToken cancellationToken)
    {
        lock (gate)
        {
            GrowthModel model = posed.Unit.Model;
            return truths.GetValueOrDefault(model) ?? (truths[model] = new Truth(posed, cancellationToken));
        }
    }
}
