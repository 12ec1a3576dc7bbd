using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Models;

namespace HeleShaw.Tests.Faults;

/// <summary>
/// The checks of the direct solution. Its properties and faults run with the others in CatalogueTests.
/// </summary>
internal sealed class DirectFaultTests
{
    private static IEnumerable<TestCaseData> Studies =>
        DirectAccuracy
            .All(DirectMethod.Sound)
            .Concat(ReferenceAccuracy.All(Profile.Full))
            .Select(check => new TestCaseData(check).SetArgDisplayNames(check.Info.Id));

    [TestCaseSource(nameof(Studies))]
    public void ItMatchesAnExactSolution(ICheck check) => Rig.AssertPasses(Rig.Run(check, Rig.Sound));

    [Test]
    public void AFaultThatWaitsForLargeDataIsCaught()
    {
        foreach (FaultTrial trial in LargeLibraryFaults.Trials())
        {
            Rig.AssertPasses(CheckRunner.Run(trial, new CheckContext(Rig.Sound, 1)));
        }
    }

    [Test]
    public void EveryCheckHasAFault() =>
        Assert.That(
            DirectFault.All.SelectMany(fault => fault.Checks).Select(check => check.Info.Id).Distinct(),
            Is.EquivalentTo(DirectFault.ChecksOf(DirectMethod.Sound).Select(check => check.Info.Id))
        );

    [Test]
    public void AHarmlessFaultIsNotCaught()
    {
        var harmless = new DirectFault("harmless", "Nothing.", (request, solve) => solve(request), "property/");

        CheckResult result = Rig.Run(harmless.Trial(), Rig.Sound);

        Assert.That(result.Findings.Measurements.Select(measurement => measurement.Holds), Has.All.False);
    }
}
