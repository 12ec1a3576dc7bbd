using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Faults;

/// <summary>The slower tests of large grids, which mutation testing leaves out.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class LargeFaultTests
{
    private static CheckContext Context => new(Rig.Sound, 1);

    // The flow is shared with an earlier check, which must not hide its step from the certificate.
    [TestCase("study/exact/merging-segments")]
    [TestCase("study/paper/flow-1d")]
    [TestCase("study/splitting/growth-law")]
    public void AStudyThatLetsASmallErrorThroughFailsOnceItCertifies(string id)
    {
        ICheck study = Rig.Suite.Studies(Profile.Full).Single(each => each.Info.Id == id);
        var faulty = new FaultySolver(Rig.Sound)
        {
            InBothSchemes = true,
            Step = (problem, solve) =>
            {
                StepOutput output = solve(problem);
                return output with { Pressure = [.. output.Pressure.Select(p => p * (1 + 1e-5))] };
            },
        };
        var context = new CheckContext(faulty, 1);

        Rig.AssertPasses(CheckRunner.Run(study, context));
        Assert.That(
            CheckRunner.Run(new CertifiedStudy(study), context).Message,
            Does.Contain("is not the entropic step")
        );
        Rig.AssertPasses(CheckRunner.Run(new CertifiedStudy(study), Context));
    }

    [Test]
    public void QuickHasNoneOfThis() =>
        Assert.That(
            Rig.Suite.Checks(Profile.Quick),
            Has.None.Matches<ICheck>(check =>
                check is CertifiedStudy || check!.Info.Id.Contains("/large") || check.Info.Id.Contains("/wide-kernel")
            )
        );

    [Test, Explicit("Some seconds for each seed.")]
    public void OnTwentySeedsEveryFaultIsCaughtAndNothingElse([Range(1, 20)] int seed)
    {
        LargeGridTests.AssertSharp((ulong)seed, mostCells: null);
        var context = new CheckContext(Rig.Sound, (ulong)seed);
        IEnumerable<ICheck> checks = PropertyCatalogue
            .LargeChecks(1)
            .Skip(1)
            .Concat(LargeFaults.All.Select(fault => fault.Trial((ulong)seed)));
        foreach (ICheck check in checks)
        {
            Rig.AssertPasses(CheckRunner.Run(check, context));
        }
    }
}
