using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// One test of an inequality Left ≤ Right. Its excess is their difference on the scale of the flow's growth, and is
/// signed. Its tolerance is how far the gaps of its distances can move the excess.
/// </summary>
internal sealed record Instance(
    string Label,
    double From,
    double To,
    double Left,
    double Right,
    double Excess,
    double Tolerance
);

/// <summary>One run's tests, and the largest excess that its resolution explains.</summary>
internal sealed record Level(Scenario Run, IReadOnlyList<Instance> Instances, double Allowed)
{
    public double Largest => Instances.Select(instance => instance.Excess).Aggregate(Math.Max);

    public double Smallest => Instances.Select(instance => instance.Excess).Aggregate(Math.Min);

    public double Tolerance => Instances.Max(instance => instance.Tolerance);

    /// <summary>How far the gap of a distance can move the allowance; null if that rests on none.</summary>
    public double? AllowedTolerance { get; init; }

    public IReadOnlyList<Measurement> Further { get; init; } = [];
}

/// <summary>
/// An inequality that holds only in the limit: as a flow is refined, its excess must stay under an allowance that
/// vanishes.
/// </summary>
internal abstract class InequalityStudy : ICheck
{
    // An excess of 1 is as large as the inequality's own terms.
    private const double LargestUsefulAllowance = 0.25;

    private readonly Refinement runs;

    protected InequalityStudy(StudyEntry entry, params string[] ownKeys)
    {
        JsonInput json = entry.Keys(["scenario", "steps", "cells", .. ownKeys]);
        Scenario scenario = GradientFlow(entry, "scenario");
        runs = Refinement.InBoth(json, scenario);
        if (runs.Any(run => run.Steps % SampledFlow.Intervals != 0))
        {
            throw json.Required("steps")
                .Error("give multiples of 4: the flow is measured after each quarter of its time.");
        }
    }

    public abstract CheckInfo Info { get; }

    public double Cost =>
        runs.Sum(run => SolverFlows.Cost(run) + (Distances * 1e-5 * run.Grid.CellCount * run.Grid.Dimension));

    protected Scenario Coarsest => runs[0];

    /// <summary>Roughly how many distances a run takes.</summary>
    protected abstract int Distances { get; }

    /// <summary>Says what the two sides and the excess are.</summary>
    protected abstract string Explanation { get; }

    /// <summary>
    /// Whether the inequality is an equality for these flows, so that the excess is a pure discretization error.
    /// </summary>
    protected virtual bool IsAttained => false;

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireSupport(context.Solver, runs[1]);
        var taken = new Refinement(runs.Where(run => context.Solver.Info.Accepts(run.Grid)), runs.By);
        Level[] levels = [.. taken.Select(run => Measure(SampledFlow.Of(run, context), context))];
        Trend excess = taken.Follow("largest excess", levels.Select(level => level.Largest));
        Trend allowed = taken.Follow("allowance", levels.Select(level => level.Allowed));
        Level finest = levels[^1];
        var allowance = new Measurement("allowance of the finest run", finest.Allowed, MeasurementKind.Value)
        {
            Tolerance = finest.AllowedTolerance,
        };
        if (levels.Length < runs.Count && finest.Allowed > LargestUsefulAllowance)
        {
            throw new NotSupportedException("The grids that the solver takes are too coarse to test this inequality.");
        }

        if (context.Solver.Info.ModelError > 0 && finest.Allowed > LargestUsefulAllowance)
        {
            throw new NotSupportedException("The declared model error is too large to test this inequality.");
        }

        return new Findings
        {
            Measurements =
            [
                .. levels.SelectMany(Bounds),
                .. Order(taken, levels, context.Solver.Info),
                allowance.AtMost(
                    LargestUsefulAllowance,
                    "a larger one would pass almost anything: refine further, with ε = h²"
                ),
            ],
            Summary = Invariant(
                $"The largest excess is {finest.Largest:0.0e0} on the finest run, where {finest.Allowed:0.0e0} is allowed."
            ),
            Notes =
            [
                Explanation,
                "A negative excess means that the inequality holds as printed. A positive one must be within "
                    + "what τ, h and ε explain.",
                .. IsAttained
                    ? ["With no pressure this is an equality, so the excess is bounded on both sides."]
                    : Array.Empty<string>(),
            ],
            Parameters = taken.Parameters(context.Solver.Info),
            Tables =
            [
                Table.Of(
                    "Refinement",
                    taken.StepsColumn,
                    taken.TauColumn,
                    taken.SpacingColumn,
                    excess.Column(),
                    levels.Column("smallest excess", level => level.Smallest),
                    allowed.Column()
                ),
                Table.Of(
                    "The finest run",
                    finest.Instances.Column("between", one => one.Label),
                    finest.Instances.Column("s", one => one.From, "G4"),
                    finest.Instances.Column("t", one => one.To, "G4"),
                    finest.Instances.Column("left side", one => one.Left, "G6"),
                    finest.Instances.Column("right side", one => one.Right, "G6"),
                    finest.Instances.Column("excess", one => one.Excess)
                ),
            ],
            Figures =
            [
                new LinePlot(
                    "Excess and allowance",
                    "The largest excess of each run against its time step, under an allowance that vanishes with it.",
                    new Axis("τ", Log: IsAttained),
                    new Axis("excess", Log: IsAttained),
                    [excess.Curve(), allowed.Curve(SeriesStyle.Reference)]
                ),
            ],
        };
    }

    protected abstract Level Measure(SampledFlow flow, CheckContext context);

    protected static Scenario GradientFlow(StudyEntry entry, string key)
    {
        Scenario scenario = entry.Scenario(key);
        JsonInput json = entry.Json.Required(key);
        if (scenario.Scheme != TimeScheme.GradientFlow)
        {
            throw json.Error("this study is about the gradient flow. Remove \"scheme\".");
        }

        if (!scenario.Obstacles.IsEmpty)
        {
            throw json.Error("this study needs a convex domain. Remove the obstacles.");
        }

        return Raster.Averages(scenario.Grid, scenario.Initial).Any(value => value > 0)
            ? scenario
            : throw json.Error("the initial density is empty. Give it some mass.");
    }

    /// <summary>
    /// Whether the density stays below 1 even with the longest step's faster growth. This is known before any solve.
    /// </summary>
    protected bool StaysDilute(Scenario scenario) =>
        Raster.Averages(runs[^1].Grid, scenario.Initial).Max()
        < 0.99 * Math.Pow(Coarsest.Parameters.Kappa, 2 * Coarsest.Steps);

    private IEnumerable<Measurement> Bounds(Level level)
    {
        const string Reason = "what this run's τ, h and ε explain";
        string place = Refinement.Place(level.Run);
        Measurement Excess(string which, double value) =>
            new($"{which} excess, {place}", value, MeasurementKind.Value) { Tolerance = level.Tolerance };
        yield return Excess("largest", level.Largest).AtMost(level.Allowed, Reason);
        if (IsAttained)
        {
            yield return Excess("smallest", level.Smallest).AtLeast(-level.Allowed, Reason);
        }

        foreach (var further in level.Further)
        {
            yield return further with
            {
                Name = $"{further.Name}, {place}",
            };
        }
    }

    private IEnumerable<Measurement> Order(Refinement taken, Level[] levels, SolverInfo solver)
    {
        bool TimeDominates(Scenario run) =>
            Allowance.Of(run, run.Grid.Mass(Raster.Averages(run.Grid, run.Initial)), solver) is var terms
            && terms.Time >= 2 * terms.Bias;
        if (IsAttained && solver.Scheme == SolverScheme.Entropic && taken.All(TimeDominates))
        {
            Trend Excess(Level? moved) =>
                taken.Follow("excess", levels.Select(level => level.Largest + (level == moved ? level.Tolerance : 0)));
            Measurement order = Excess(null)
                .FirstOrder("fitted order of the excess", "the scheme is of first order in τ");
            double tolerance = levels.Sum(level => Math.Abs(Excess(level).Order - order.Value));
            yield return order with
            {
                Tolerance = double.IsFinite(tolerance) ? tolerance : null,
            };
        }
    }
}
