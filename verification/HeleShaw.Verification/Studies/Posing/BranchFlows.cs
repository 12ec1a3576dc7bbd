using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>A study's flow under a solver's own model, and what its report says of the choice.</summary>
internal sealed record BranchFlow(Scenario Unit, IReadOnlyList<string> Notes, bool NeedsPressure);

/// <summary>
/// Finds flows for the branches of a solver's own laws that the other studies do not reach, such as starvation. A flow
/// reaches a branch if the reference ends elsewhere without it, since a solver that lacks the branch then does too.
/// </summary>
internal sealed class BranchFlows
{
    /// <summary>The most studies of branches in one dimension.</summary>
    public const int Most = 2;

    private const string Ordinary = "limit-large-1d";

    private static readonly ConditionalWeakTable<DeclaredModel, BranchFlows> Known = [];

    private readonly DeclaredModel model;
    private readonly ConcurrentDictionary<(string Flow, Stretch Stretch), BranchTrial> trials = new();

    // The branches of each study. They are shared out in 1-D, where trials are cheap.
    private readonly List<(Branch[] Branches, Reach Least)> shares = [];

    private BranchFlows(DeclaredModel model, CancellationToken cancellation)
    {
        this.model = model;
        var line = new Ladder(EmbeddedFiles.Scenario(Ordinary), Most: 1, Slab: null);
        BranchTrial ordinary = TrialOf(line, Stretch.None);
        Possible = [.. model.Branches().Where(CanBeTaken)];
        Branch[] open = [.. Possible.Where(branch => ordinary.Reach(branch, cancellation) < Reach.Strong)];
        while (open.Length > 0 && shares.Count < Most)
        {
            BranchTrial best = Best(line, open, cancellation);

            // Those that need a pressure get a study of their own, as a solver may give none.
            Reach least = open.Any(branch => best.Reach(branch, cancellation) >= Reach.Weak)
                ? Reach.Weak
                : Reach.InPressure;
            var reached = open.ToLookup(branch => best.Reach(branch, cancellation) >= least);
            if (!reached.Contains(true))
            {
                break;
            }

            shares.Add(([.. reached[true]], least));
            open = [.. reached[false]];
        }

        Unreached = [.. open.Select(branch => branch.Name).Distinct()];
    }

    /// <summary>The branches that some state takes.</summary>
    public IReadOnlyList<Branch> Possible { get; }

    /// <summary>Whether the model gets a study of branches at all.</summary>
    public bool Any => shares.Count > 0;

    /// <summary>The names of the branches that no study reaches.</summary>
    public IReadOnlyList<string> Unreached { get; }

    public static BranchFlows Of(DeclaredModel model, CancellationToken cancellation) =>
        Known.GetValue(model, _ => new BranchFlows(model, cancellation));

    /// <param name="runs">The study's flow.</param>
    /// <param name="number">Which study of branches it is, from 1; null for another study.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="cancellation">Stops the trials.</param>
    /// <exception cref="UnfitException">The solver needs no such study.</exception>
    public static void RequireNeed(Ladder runs, int? number, SolverInfo solver, CancellationToken cancellation)
    {
        // A large tumour's rim is far better resolved on a slab, so a curved front serves only where none can be posed.
        bool IsNeeded(DeclaredModel model) =>
            number <= Of(model, cancellation).shares.Count
            && (runs.Unit.Grid.Dimension == 1 || OwnUnits.BendsSlabs(model));
        if (number is not null && (solver.Declared is null || !IsNeeded(solver.Declared)))
        {
            throw new UnfitException(
                SkipCause.OtherModel,
                "The solver's model does not need this flow for its branches."
            );
        }
    }

    /// <summary>The flow of a study that is needed, stretched as little as reaches its share of the branches.</summary>
    /// <exception cref="UnfitException">No stretch does.</exception>
    public static BranchFlow Pose(Ladder runs, int number, SolverInfo solver, CancellationToken cancellation)
    {
        BranchFlows flows = Of(solver.Declared!, cancellation);
        (Branch[] share, Reach least) = flows.shares[number - 1];
        BranchTrial best = flows.Best(runs, share, cancellation);
        string names = string.Join("; ", share.Select(branch => branch.Name).Distinct());
        return share.All(branch => best.Reach(branch, cancellation) >= least)
            ? new BranchFlow(
                flows.Stretched(runs, best.Stretch),
                [$"This flow is chosen to reach these branches of the model: {names}."],
                least == Reach.InPressure
            )
            : throw new UnfitException(
                SkipCause.NotPosed,
                $"No flow that was tried in {runs.Dimension}-D both fits the grids and reaches {names}."
            );
    }

    /// <summary>The mildest flow that reaches the most branches, and of those the most strongly.</summary>
    private BranchTrial Best(Ladder runs, Branch[] branches, CancellationToken cancellation)
    {
        BranchTrial best = TrialOf(runs, Stretch.None);
        (int InDensity, int Strongly, int AtAll) most = (0, 0, 0);
        foreach (BranchTrial trial in Stretch.AllFor(model).Select(stretch => TrialOf(runs, stretch)))
        {
            Reach[] reaches = [.. branches.Select(branch => trial.Reach(branch, cancellation))];
            int AtLeast(Reach least) => reaches.Count(reach => reach >= least);
            var score = (
                AtLeast(Reach.Weak),
                trial.Stretch.ResolvesRim ? AtLeast(Reach.Strong) : 0,
                AtLeast(Reach.InPressure)
            );
            (best, most) = score.CompareTo(most) > 0 ? (trial, score) : (best, most);
            if (most.Strongly == branches.Length)
            {
                break;
            }
        }

        return best;
    }

    private BranchTrial TrialOf(Ladder runs, Stretch stretch) =>
        trials.GetOrAdd((ScenarioWriter.Hash(runs.Multiple(runs.Most)), stretch), _ => new BranchTrial(
            Stretched(runs, stretch),
            stretch
        ));

    private Scenario Stretched(Ladder runs, Stretch stretch) =>
        stretch.Apply(runs.Unit with { Model = OwnUnits.ModelFor(runs, model, ofNutrient: false) });

    /// <summary>False for a guard such as the 0 of max(c, 0), which no state with p, ρ, c ≥ 0 takes.</summary>
    private bool CanBeTaken(Branch branch)
    {
        // Eight values to an octave, over twelve decades around the model's own.
        static IEnumerable<double> Around(double scale) =>
            Enumerable.Range(-160, 321).Select(k => scale * Math.Pow(2, k / 8.0)).Prepend(0);
        Scales scales = model.Scales;
        double top = model.Equations.Pressure is PressureFormula formula
            ? formula.DensityAt(double.PositiveInfinity)
            : double.PositiveInfinity;
        IEnumerable<(double P, double Rho)> states = model.Equations.Pressure switch
        {
            null =>
            [
                .. Around(scales.Pressure).Select(p => (p, 1.0)),
                .. Around(1).Where(rho => rho < 1).Select(rho => (0.0, rho)),
            ],

            // A stiff law has all its pressures at densities near the model's own.
            var law => Around(scales.Density)
                .Concat(
                    Around(0.01 * scales.Density)
                        .SelectMany(gap => new[] { scales.Density - gap, scales.Density + gap })
                )
                .Where(rho => rho >= 0 && rho < top)
                .Select(rho => (law.At(rho), rho)),
        };
        double[] levels = branch.Law.UsesAny(Inputs.Nutrient)
            ? [.. Around(scales.Nutrient > 0 ? scales.Nutrient : 1)]
            : [0];
        return states.Any(state =>
            levels
                .Select(c => new Local(state.P, state.Rho, c, 0, 0, 0, 0))
                .Any(at => branch.Law.At(at) is var value && double.IsFinite(value) && branch.Without.At(at) != value)
        );
    }
}
