using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>
/// The row of the fault matrix for a fault of large grids. To stay cheap it meets one property, on grids just large
/// enough to wake it, and only on the cases where it acts.
/// </summary>
internal sealed class LargeFaultCheck(LargeFault fault, ulong seed = FaultTrials.Seed) : ICheck
{
    private const int MostCells = 6000;

    public CheckInfo Info { get; } =
        new(
            $"study/planted-fault/{fault.Name}",
            fault.Name,
            $"{fault.Description} The certificate of large grids catches this, on a case that passes without it.",
            FaultTrials.Source
        );

    public double Cost => 0.1;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        var builtIn = FaultTrials.Sound(context);
        var sound = context.Shared.Get("sound on large grids", () => new RememberingSolver(builtIn, MostCells));
        StepProperty property = fault.InProjection ? new LargeProjection() : new LargeOptimality();
        var cases = (LargeSteps)property.CasesFor(sound);
        CheckResult Try(StepCase item, IStepSolver solver) =>
            CheckRunner.Run(new ReplayCheck<StepCase>(property, item), FaultTrials.ContextFor(solver, context));

        CheckResult? caught = (
            from index in Enumerable.Range(0, cases.Kinds)
            let key = $"{property.Info.Id} {seed} {index}"
            let item = context.Shared.Get(key, () => PropertyCheck<StepCase>.Draw(cases, index, seed, sound.Info))
            where fault.Strikes(item.Problem)
            let result = Try(item, fault.Plant(sound))
            where
                FaultTrials.BrokeABound(result)
                && context.Shared.Get(key, () => Try(item, sound)).Status == CheckStatus.Pass
            select result
        ).FirstOrDefault();
        return new()
        {
            Measurements =
            [
                new Measurement("Properties that catch it", caught is null ? 0 : 1, MeasurementKind.Margin).AtLeast(
                    1,
                    $"In {cases.Kinds} cases of at most {MostCells} cells. An error does not count."
                ),
            ],
            Summary = $"Caught by {property.Info.Id}.",
            Notes = caught is null ? [] : [$"{caught.Id} says: {caught.Message}"],
            Detections = [new Detection(property.Info.Id, caught?.Status ?? CheckStatus.Pass)],
        };
    }
}
