using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Faults;

/// <summary>The checks of the checks.</summary>
internal static class FaultCatalogue
{
    /// <summary>Faults that change a flow by more than discretization does, the mildest first.</summary>
    public static IReadOnlyList<string> Suspects { get; } =
    ["short-step", "half-cell-shift", "double-step", "no-growth"];

    public static IReadOnlyList<ICheck> Checks(Profile profile, IReadOnlyList<ICheck> studies) =>
        [
            .. PlantedFaults.All.Select(fault => fault.Trial()),
            SoundHosts(),
            NoIdleProperty("study/fault-coverage", "Every property catches a fault", PlantedFaults.All),
            .. OutsideCatalogue.Checks(profile, studies),
            // These solve every study again, at least once.
            .. profile == Profile.Deep ? studies.Select(study => UnderStudy(study, Suspects)) : [],
        ];

    public static IReadOnlyList<ICheck> LargeChecks() =>
        [.. LargeFaults.All.Select(fault => fault.Trial()), .. LargeLibraryFaults.Trials()];

    public static IReadOnlyList<ICheck> LibraryChecks() =>
        [
            .. PlantedFaults.Library.Select(fault => fault.Trial()),
            NoIdleProperty(
                "study/fault-coverage-library",
                "Every property of the pressure law, partitions and geodesics catches a fault",
                PlantedFaults.Library
            ),
            .. DirectFault.All.Select(fault => fault.Trial()),
            .. ReferenceFaults.Trials(),
        ];

    /// <summary>Plants faults under a study, one after another, until one fails it.</summary>
    public static FaultTrial UnderStudy(ICheck study, IReadOnlyList<string> faults)
    {
        IEnumerable<CheckResult> UntilCaught(CheckContext context)
        {
            foreach (string name in study.Suspects ?? faults)
            {
                IStepSolver faulty = PlantedFaults.Named(name).Plant(FaultTrial.Sound(context));
                CheckResult result = CheckRunner.Run(study, FaultTrial.ContextFor(faulty, context));
                yield return result with
                {
                    Id = $"With the fault {name}, {result.Id}",
                };
                if (Demand.FailsStudy(result))
                {
                    yield break;
                }
            }
        }

        return new FaultTrial(
            FaultTrial.About(
                $"study/fault-fails/{study.Info.Id["study/".Length..]}",
                $"A planted fault fails: {study.Info.Title}",
                $"{study.Info.Id} fails, by what it measures, when the solver holds a planted fault."
            ),
            study.Cost,
            UntilCaught,
            new Demand(
                "Faults that fail the study",
                "The search ends at the first. A study that ends in an error does not count.",
                Demand.FailsStudy
            )
        );
    }

    /// <summary>Shows that it is the faults that fail the properties, and not the solvers that host them.</summary>
    private static FaultTrial SoundHosts()
    {
        PlantedFault[] hosts =
        [
            new("wrapper", "The wrapper of the built-in solver", sound => new FaultySolver(sound)),
            PlantedFault.Dense("dense", "The dense solver", new()),
        ];
        return new FaultTrial(
            FaultTrial.About(
                "study/fault-control",
                "With no fault planted, nothing is caught",
                "The two solvers that host the planted faults pass every property that applies to them, on the "
                    + "same cases, when they hold no fault."
            ),
            Cost: 0.5,
            context =>
                from host in hosts
                from result in host.Results(context)
                select result with
                {
                    Message = $"{host.Description}: {result.Message}",
                },
            Demand.NoAlarm
        );
    }

    /// <summary>Reads the fault matrix by columns. It shares the faults' work, and its low cost starts it after them.</summary>
    private static FaultTrial NoIdleProperty(string id, string title, IReadOnlyList<PlantedFault> faults)
    {
        PlantedFault[] wellFormed = [.. faults.Where(fault => !fault.Malformed)];
        IEnumerable<Demand> columns =
            from property in wellFormed.SelectMany(fault => fault.Properties).Select(p => p.Info.Id).Distinct()
            select new Demand($"Faults caught by {property}", "A check that nothing fails shows nothing.", result =>
                result.Id == property && Demand.FailsProperty(result)
            );
        return new FaultTrial(
            FaultTrial.About(
                id,
                title,
                "Each property has a planted fault that breaks one of its bounds. Faults that only return NaN or "
                    + "the wrong length do not count."
            ),
            Cost: 0.05,
            context => wellFormed.SelectMany(fault => fault.Results(context)),
            [.. columns]
        );
    }
}
