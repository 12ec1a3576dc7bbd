using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;

namespace HeleShaw.Tests.Faults;

public class FaultTests
{
    // NutrientStudyTests has the rest.
    private static IEnumerable<string> Studies =>
        Rig.Suite.Studies(Profile.Deep).Where(study => !study.NeedsOwnModel).Select(study => study.Info.Id);

    // The deep profile tries the milder faults first. Here the fault that solves nothing goes first, which keeps the
    // large studies cheap.
    [TestCaseSource(nameof(Studies))]
    public void APlantedFaultFailsTheStudy(string id)
    {
        var study = Rig.Suite.Studies(Profile.Deep).Single(candidate => candidate.Info.Id == id);
        var check = FaultCatalogue.UnderStudy(
            study,
            [.. FaultCatalogue.Suspects.OrderBy(name => name != "no-growth").ThenBy(name => name == "short-step")]
        );
        Rig.AssertPasses(Rig.Run(check, Rig.Sound));
    }

    [Test]
    public void DeepPlantsFaultsUnderEveryStudy() =>
        Assert.That(
            Rig.Suite.Checks(Profile.Deep).Count(check => check.Info.Id.Contains("/fault-fails/")),
            Is.EqualTo(Studies.Count())
        );

    [Test]
    public void AHarmlessFaultIsNotCaught()
    {
        var result = Run(new PlantedFault("harmless", "Nothing.", sound => new FaultySolver(sound)));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(result.Status, Is.EqualTo(CheckStatus.Fail));
            Assert.That(
                result.Findings.Detections.Select(detection => detection.CheckId),
                Is.EqualTo(PropertyCatalogue.All.Select(p => p.Info.Id))
            );
        }
    }

    [Test]
    public void AnExceptionIsNoCatch() =>
        Assert.That(
            Run(PlantedFault.OnStep("throws", "A bug.", (_, _) => throw new InvalidOperationException())).Status,
            Is.EqualTo(CheckStatus.Fail)
        );

    [Test]
    public void AStudyThatNoFaultFailsIsReported([Values] bool throws)
    {
        var check = FaultCatalogue.UnderStudy(new BlindStudy(throws), FaultCatalogue.Suspects);
        Assert.That(Rig.Run(check, Rig.Sound).Status, Is.EqualTo(CheckStatus.Fail));
    }

    private static CheckResult Run(PlantedFault fault) => Rig.Run(fault.Trial(), Rig.Sound);

    private sealed record BlindStudy(bool Throws) : ICheck
    {
        public CheckInfo Info => new("study/blind", "Blind", "", "");

        public double Cost => 0;

        public Findings Run(CheckContext context) =>
            Throws
                ? throw new InvalidOperationException()
                : new() { Measurements = [new Measurement("Nothing", 0, MeasurementKind.Value).AtMost(1, "")] };
    }
}
