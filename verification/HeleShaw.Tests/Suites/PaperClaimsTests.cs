using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Suites;

internal sealed class PaperClaimsTests
{
    [Test]
    public void FullProfileHasEveryCheckThatAClaimNames()
    {
        string[] ids = [.. Rig.Suite.Checks(Profile.Full).Select(check => check.Info.Id)];

        Assert.That(
            PaperClaims
                .All.SelectMany(claim => claim.Prefixes)
                .Where(prefix => !ids.Any(id => id.StartsWith(prefix, StringComparison.Ordinal))),
            Is.Empty
        );
    }

    [TestCase(CheckStatus.Pass, CheckStatus.Skip, CheckStatus.Pass)]
    [TestCase(CheckStatus.Pass, CheckStatus.Error, CheckStatus.Error)]
    [TestCase(CheckStatus.Error, CheckStatus.Fail, CheckStatus.Fail)]
    [TestCase(CheckStatus.Skip, CheckStatus.Skip, CheckStatus.Skip)]
    public void ClaimTakesTheWorstStatusOfItsChecks(CheckStatus first, CheckStatus second, CheckStatus expected)
    {
        var claims = PaperClaims.Evaluate([
            Result("study/joint/1d", first),
            Result("study/joint/2d", second),
            Result("study/mine", CheckStatus.Fail),
        ]);

        Assert.That(claims.Single(claim => claim.CheckIds.Count > 0).Status, Is.EqualTo(expected));
        Assert.That(
            claims.Where(claim => claim.CheckIds.Count == 0).Select(claim => claim.Status),
            Has.All.EqualTo(CheckStatus.Skip)
        );
    }

    private static CheckResult Result(string id, CheckStatus status) =>
        new()
        {
            Id = id,
            Status = status,
            Title = "",
            Claim = "",
            Source = "",
        };
}
