using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;

namespace HeleShaw.Tests.Faults;

/// <summary>The checks of partitions and geodesics, and their own faults.</summary>
internal sealed class LibraryFaultTests
{
    private static readonly CheckContext Context = new(GuardedSolver.Around(Rig.Sound), 1);

    [Test]
    public void TheWrapperAlonePassesEveryProperty()
    {
        var harmless = new PlantedFault("harmless", "Nothing.", sound => new FaultySolver(sound))
        {
            Properties = [.. PropertyCatalogue.OfPartitions, .. PropertyCatalogue.OfGeodesics],
        };

        Assert.That(
            harmless.Results(Context).Select(result => result.Status),
            Has.Exactly(6).EqualTo(CheckStatus.Pass)
        );
    }

    [Test]
    public void WrongVolumesFailTheStudyOfRandomMeshes()
    {
        ICheck study = Rig.Study("partition/random-mesh");

        var result = Rig.Run(study, Rig.Faulty("partition-equal-volumes"));

        Assert.That(result.Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(result.Message, Does.Contain("random mesh"));
    }

    [Test]
    public void TheyAreSelfTestsAndStayOutOfQuick()
    {
        static ICheck[] In(Profile profile) =>
            [
                .. Rig
                    .Suite.Checks(profile)
                    .Where(check => ((string[])["partition", "geodesic", "convexity"]).Any(check.Info.Id.Contains)),
            ];

        Assert.That(In(Profile.Quick), Is.Empty);
        Assert.That(In(Profile.Full).Select(check => check.IsSelfTest), Is.Not.Empty.And.All.True);
    }
}
