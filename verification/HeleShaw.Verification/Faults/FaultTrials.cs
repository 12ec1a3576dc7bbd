using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Runs checks against wrong solvers, through the same runner as a real run. Snapshots take no part.</summary>
internal static class FaultTrials
{
    public const string Source = "A test of the checks themselves";

    /// <summary>Cases for each property: enough to meet every kind of density twice.</summary>
    public const int Cases = 24;

    // Not the run's seed, so that the matrix changes only when a check or a fault does.
    public const ulong Seed = 1;

    /// <summary>The run's own solver, which the faults are planted in.</summary>
    /// <exception cref="NotSupportedException">It is a user's solver.</exception>
    public static IStepSolver Sound(CheckContext context) =>
        context.Solver is GuardedSolver { Inner: BuiltInSolver sound }
            ? sound
            : throw new NotSupportedException(
                "Planted faults test the checks, not your solver; they run with the built-in one."
            );

    /// <summary>Every property's result for a fault, computed once in a run.</summary>
    public static IReadOnlyList<CheckResult> AgainstProperties(PlantedFault fault, CheckContext context)
    {
        var sound = Sound(context);
        return context.Shared.Get<IReadOnlyList<CheckResult>>($"fault {fault.Name}", () =>
        {
            var trial = ContextFor(
                fault.Plant(context.Shared.Get("sound", () => new RememberingSolver(sound))),
                context
            );
            EngineAgreement.Reference(trial.Shared, () =>
                context.Shared.Get("scaling", () => new RememberingSolver(EngineAgreement.ScalingSolver()))
            );
            return
            [
                .. fault.Properties.Select(property => CheckRunner.Run(property.Check(Cases, shrink: false), trial)),
            ];
        });
    }

    public static CheckContext ContextFor(IStepSolver faulty, CheckContext context) =>
        new(faulty, Seed) { Cancellation = context.Cancellation };

    /// <summary>
    /// Whether a property caught a fault by what it states: one of its bounds was broken. An exception, a malformed
    /// answer or too few non-trivial cases would fail a property that states nothing.
    /// </summary>
    public static bool BrokeABound(CheckResult result) =>
        result.Status == CheckStatus.Fail
        && result.Findings.Measurements.Any(measurement => measurement.Value > measurement.Max);
}
