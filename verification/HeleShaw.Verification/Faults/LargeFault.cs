using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>A mistake that lies in wait for a large grid.</summary>
/// <param name="Name">The last part of its check's id.</param>
/// <param name="Description">The mistake, in a sentence.</param>
/// <param name="Strikes">The problems on which it acts.</param>
/// <param name="Step">What it does to them.</param>
internal sealed record LargeFault(string Name, string Description, Func<StepProblem, bool> Strikes, Tampering Step)
{
    private const int MostCells = 6000;

    /// <summary>Whether it lies in the splitting scheme's projection, and not in the gradient flow.</summary>
    public bool InProjection { get; init; }

    public IStepSolver Plant(IStepSolver sound) =>
        new FaultySolver(sound)
        {
            Step = (problem, solve) => Strikes(problem) ? Step(problem, solve) : solve(problem),
            InBothSchemes = InProjection,
        };

    /// <summary>To stay cheap it meets one property, on grids just large enough to wake it, and only where it acts.</summary>
    public FaultTrial Trial(ulong seed = FaultTrial.Seed) =>
        new(
            FaultTrial.AboutFault(
                Name,
                $"{Description} The certificate of large grids catches this, on a case that passes without it."
            ),
            Cost: 0.1,
            context => Catches(context, seed).Take(1),
            new Demand(
                "Properties that catch it",
                $"On cases of at most {MostCells} cells. An error does not count.",
                Demand.FailsProperty
            )
        )
        {
            InMatrix = _ => true,
        };

    private IEnumerable<CheckResult> Catches(CheckContext context, ulong seed)
    {
        var sound = context.Shared.Get("sound on large grids", () =>
            new RememberingSolver(FaultTrial.Sound(context), MostCells)
        );
        StepProperty property = InProjection ? new LargeProjection() : new LargeOptimality();
        var cases = (LargeSteps)property.CasesFor(sound);
        CheckResult Try(StepCase item, IStepSolver solver) =>
            CheckRunner.Run(new ReplayCheck<StepCase>(property, item), FaultTrial.ContextFor(solver, context));

        return from index in Enumerable.Range(0, cases.Kinds)
            let key = $"{property.Info.Id} {seed} {index}"
            let item = context.Shared.Get(key, () => PropertyCheck<StepCase>.Draw(cases, index, seed, sound.Info))
            where Strikes(item.Problem)
            let result = Try(item, Plant(sound))
            where
                Demand.FailsProperty(result)
                && context.Shared.Get(key, () => Try(item, sound)).Status == CheckStatus.Pass
            select result;
    }
}
