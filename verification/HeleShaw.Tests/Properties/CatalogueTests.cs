using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Snapshots;

namespace HeleShaw.Tests.Properties;

/// <summary>One test case for each property, snapshot and planted fault that <c>heleshaw verify</c> runs.</summary>
public class CatalogueTests
{
    private static readonly Dictionary<string, ICheck> Checks = PropertyCatalogue
        .Checks(cases: 100)
        .Concat(PropertyCatalogue.LibraryChecks(cases: 100))
        .Concat(SnapshotCatalogue.Checks())
        .Concat(FaultCatalogue.LibraryChecks())
        .Concat(FaultCatalogue.Checks(Profile.Full, []))
        .ToDictionary(check => check.Info.Id);

    private static readonly CheckContext Context = new(Rig.Sound, RunPlan.DefaultSeed)
    {
        GoldenDirectory = Repository.PathOf("references", "golden"),
    };

    private static IEnumerable<string> Ids => Checks.Keys;

    [TestCaseSource(nameof(Ids))]
    public void Passes(string id) => Rig.AssertPasses(CheckRunner.Run(Checks[id], Context));
}
