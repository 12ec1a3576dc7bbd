using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The built-in limit studies, loaded once so that all tests share their truths.</summary>
internal static class LimitStudies
{
    public static IReadOnlyList<ICheck> All { get; } =
    [.. Rig.Suite.Studies(Profile.Full).Where(study => study.Covers is not null)];

    /// <summary>Those of the solver's dimensions.</summary>
    public static CheckResult[] RunOn(IStepSolver solver)
    {
        var context = new CheckContext(solver, 1);
        return
        [
            .. All.Where(study => solver.Info.Dimensions.Contains(study.Covers!.Dimension))
                .Where(study => !study.NeedsOwnModel || solver.Info.Model is not null)
                .Select(study => CheckRunner.Run(study, context)),
        ];
    }
}
