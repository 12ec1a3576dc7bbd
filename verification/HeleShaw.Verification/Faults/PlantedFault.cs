using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>A known mistake.</summary>
/// <param name="Name">The last part of its check's id.</param>
/// <param name="Description">The mistake, in a sentence.</param>
/// <param name="Plant">Makes the wrong solver, given a sound one with every capability.</param>
internal sealed record PlantedFault(string Name, string Description, Func<IStepSolver, IStepSolver> Plant)
{
    /// <summary>Whether the answer is malformed, which any check notices without measuring anything.</summary>
    public bool Malformed { get; init; }

    /// <summary>The properties that are tried on it.</summary>
    public IReadOnlyList<IProperty> Properties { get; init; } = PropertyCatalogue.All;

    /// <summary>Its row of the fault matrix, which passes if some property catches it.</summary>
    public FaultTrial Trial() =>
        new(
            FaultTrial.AboutFault(Name, $"{Description} A property catches this, with the snapshots off."),
            Cost: 0.1,
            Results,
            new Demand(
                "Properties that catch it",
                $"In {FaultTrial.Cases} cases each. A property that ends in an error does not count.",
                result => Malformed ? result.Status == CheckStatus.Fail : Demand.FailsProperty(result)
            )
        )
        {
            InMatrix = _ => true,
        };

    /// <summary>Each property's result, computed once in a run.</summary>
    public IReadOnlyList<CheckResult> Results(CheckContext context)
    {
        IStepSolver sound = context.Shared.Get("sound", () => new RememberingSolver(FaultTrial.Sound(context)));
        return context.Shared.Get<IReadOnlyList<CheckResult>>($"fault {Name}", () =>
        {
            CheckContext trial = FaultTrial.ContextFor(Plant(sound), context);
            EngineAgreement.Reference(trial.Shared, () =>
                context.Shared.Get("scaling", () => new RememberingSolver(EngineAgreement.ScalingSolver()))
            );
            return [.. FaultTrial.Try(Properties.Select(each => each.Check(FaultTrial.Cases, shrink: false)), trial)];
        });
    }

    public static PlantedFault Dense(string name, string description, DenseSolver solver) =>
        new(name, description, _ => solver);

    public static PlantedFault OnStep(string name, string description, Tampering step, bool inBothSchemes = false) =>
        new(name, description, sound => new FaultySolver(sound) { Step = step, InBothSchemes = inBothSchemes });

    /// <summary>Solves another problem than the one that was asked.</summary>
    public static PlantedFault OnProblem(string name, string description, Func<StepProblem, StepProblem> change) =>
        OnStep(name, description, (problem, solve) => solve(change(problem)));

    /// <summary>Changes the new density, one cell at a time.</summary>
    public static PlantedFault OnDensity(
        string name,
        string description,
        Func<StepProblem, StepOutput, int, double> change
    ) => OnStep(name, description, (problem, solve) =>
        {
            var output = solve(problem);
            return output with { Density = [.. output.Density.Select((_, cell) => change(problem, output, cell))] };
        });

    public static PlantedFault OnPressure(
        string name,
        string description,
        Func<StepParameters, double, double> change
    ) => OnStep(name, description, (problem, solve) =>
        {
            var output = solve(problem);
            return output with { Pressure = [.. output.Pressure.Select(p => change(problem.Parameters, p))] };
        });

    /// <summary>Changes the density and the pressure alike.</summary>
    public static PlantedFault OnFields(
        string name,
        string description,
        Func<Grid, ImmutableArray<double>, IEnumerable<double>> change
    ) => OnStep(name, description, (problem, solve) =>
        {
            var output = solve(problem);
            var grid = problem.Domain.Grid;
            return output with
            {
                Density = [.. change(grid, output.Density)],
                Pressure = [.. change(grid, output.Pressure)],
            };
        });

    public static PlantedFault OnDistance(string name, string description, Func<Measure, Measure> change) =>
        new(name, description, sound => new FaultySolver(sound) { Distance = change });
}
