using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Statements;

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
                .Checks(deep ? 240 : FaultTrials.Cases)
                .Concat(deep ? studies : limits)
                .Where(check => !check.IsSelfTest),
        ];
        return
        [
            .. Control.All.Select(control => new ControlCheck(
                control,
                deep ? control.Solver(1 << 14, 1, 2, 3) : control.Solver(FewestCells, 1, 2),
                forControls
            )),
            .. from fault in OutsideFaults.All
            let targets = limits.Where(study => OutsideFaultCheck.Targets(fault, study.Covers)).ToArray()
            where targets.Length > 0
            select new OutsideFaultCheck(fault, deep ? limits : targets),
        ];
    }
}
