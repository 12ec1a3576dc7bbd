using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Faults;

/// <summary>The checks of the checks.</summary>
internal static class FaultCatalogue
{
    public static IReadOnlyList<ICheck> Checks(Profile profile, IReadOnlyList<ICheck> studies) =>
        [
            .. PlantedFaults.All.Select(fault => new PlantedFaultCheck(fault)),
            new FaultControlCheck(),
            new FaultCoverageCheck("study/fault-coverage", "Every property catches a fault", PlantedFaults.All),
            .. OutsideCatalogue.Checks(profile, studies),
            // These solve every study again, at least once.
            .. profile == Profile.Deep
                ? studies.Select(study => new StudyFaultCheck(study, StudyFaultCheck.Suspects))
                : [],
        ];

    public static IReadOnlyList<ICheck> LargeChecks() =>
        [.. LargeFaults.All.Select(fault => new LargeFaultCheck(fault))];

    public static IReadOnlyList<ICheck> LibraryChecks() =>
        [
            .. PlantedFaults.Library.Select(fault => new PlantedFaultCheck(fault)),
            new FaultCoverageCheck(
                "study/fault-coverage-library",
                "Every property of the pressure law, partitions and geodesics catches a fault",
                PlantedFaults.Library
            ),
            .. DirectFault.All.Select(fault => new DirectFaultCheck(fault)),
        ];
}
