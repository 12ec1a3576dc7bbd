using System.IO.Compression;
using HeleShaw.Results.Storage;

namespace HeleShaw.Tests.Compatibility;

internal sealed class SecondReleaseTests() : ReleaseTests("5e2aaae")
{
    [Test]
    public void ItsSettingsVerifyItsAnswersWithNoRegression()
    {
        ZipFile.ExtractToDirectory(Work.PathOf("answers.zip"), Work.Path);

        Succeeds("verify");

        RunResult now = ResultsFile.Read(Work.PathOf("now", "results.json"));
        Assert.That(Passed(now), Is.SupersetOf(Passed(ResultsFile.Read(Work.PathOf("results-answers.json")))));
        Assert.That(Work.Read("now", "results.json"), Does.Contain("0123abc"));
    }

    [Test]
    public void OurSolverShowsNoRegressionAgainstItsBaseline()
    {
        File.Delete(Work.PathOf("heleshaw.json"));
        Succeeds(
            "verify",
            "--profile",
            "quick",
            "--filter",
            "1d",
            "--baseline",
            "results-built-in.json",
            "--out",
            "now"
        );
    }

    private static IEnumerable<string> Passed(RunResult run) =>
        run.Checks.Where(check => check.Status == CheckStatus.Pass).Select(check => check.Id);
}
