using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;

namespace HeleShaw.Tests.Faults;

[Parallelizable(ParallelScope.Children)]
internal sealed class LargeFaultSeedTests
{
    [Test, Explicit("Some seconds for each seed.")]
    public void OnTwentySeedsEveryFaultIsCaughtAndNothingElse([Range(1, 20)] int seed)
    {
        LargeGridTests.AssertSharp((ulong)seed, mostCells: null);
        var context = new CheckContext(Rig.Sound, (ulong)seed);
        IEnumerable<ICheck> checks = PropertyCatalogue
            .LargeChecks(1)
            .Skip(1)
            .Concat(LargeFaults.All.Select(fault => new LargeFaultCheck(fault, (ulong)seed)));
        foreach (ICheck check in checks)
        {
            Rig.AssertPasses(CheckRunner.Run(check, context));
        }
    }
}
