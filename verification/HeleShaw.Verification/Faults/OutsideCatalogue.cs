using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>The checks of the limit studies: right solvers of other schemes, and mistakes in them.</summary>
internal static class OutsideCatalogue
{
    // The smallest solver that gets every limit study, where false alarms are likeliest.
    private const int FewestCells = 4000;

    /// <summary>
    /// None in the quick profile or without limit studies. The full profile tries each fault on the studies of its
    /// feature, and the controls on the limit studies in 1-D and 2-D; the deep one tries them on everything.
    /// </summary>
    public static IEnumerable<ICheck> Checks(Profile profile, IReadOnlyList<ICheck> studies)
    {
        // A user's own limit studies promise nothing about these faults.
        ICheck[] limits =
        [
            .. studies.Where(study =>
                study.Covers is not null && study.Info.Id.StartsWith("study/limit/", StringComparison.Ordinal)
            ),
        ];
        if (profile == Profile.Quick || limits.Length == 0)
        {
            return [];
        }

        bool deep = profile == Profile.Deep;
        ICheck[] forControls =
        [
            .. PropertyCatalogue
                .Checks(deep ? 240 : FaultTrial.Cases)
                .Concat(deep ? studies : limits)
                .Where(check => !check.IsSelfTest),
        ];
        return
        [
            .. Control.All.Select(control =>
                ControlTrial(
                    control,
                    deep ? control.Solver(1 << 14, 1, 2, 3) : control.Solver(FewestCells, 1, 2),
                    forControls
                )
            ),
            .. from fault in OutsideFaults.All
            let targets = limits.Where(study => fault.Targets(study.Covers)).ToArray()
            where targets.Length > 0
            select fault.Trial(deep ? limits : targets),
        ];
    }

    /// <summary>
    /// Runs checks on a right solver. Unlike a fault it takes the run's seed, as it must pass on any.
    /// </summary>
    public static FaultTrial ControlTrial(Control control, IStepSolver solver, IReadOnlyList<ICheck> checks) =>
        new(
            FaultTrial.About(
                $"study/control/{control.Name}",
                control.Name,
                $"The checks raise no false alarm on {control.Description}, with up to {solver.Info.MaxCells} cells."
            ),
            checks.Sum(check => check.Cost) / 10,
            context => FaultTrial.Try(checks, FaultTrial.ContextFor(solver, context, context.Seed)),
            Demand.NoAlarm,
            new Demand("Checks passed", "A solver that is never tried shows nothing.", result =>
                result.Status == CheckStatus.Pass
            )
        )
        {
            InMatrix = result => result.Covers is not null && result.Status != CheckStatus.Skip,
        };
}
