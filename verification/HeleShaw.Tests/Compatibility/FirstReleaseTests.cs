using HeleShaw.Fields.Reading;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Compatibility;

internal sealed class FirstReleaseTests() : ReleaseTests("d0332f6")
{
    [Test]
    public void ASuiteRunsAndShowsNoRegressionAgainstItsBaseline()
    {
        Assert.That(
            Suite.Load(Work.PathOf("suite.json")).Studies(Profile.Full).Single().Info.Id,
            Is.EqualTo("study/ball")
        );
        Succeeds("verify", "--suite", "suite.json", "--baseline", "results-built-in.json", "--out", "now");
    }

    [Test]
    public void AnOutsideSolverShowsNoRegressionAgainstItsBaseline()
    {
        Prerequisite.Program("python3");
        Succeeds(
            "verify",
            "--profile",
            "quick",
            "--filter",
            "1d",
            "--solver-command",
            "python3 front_tracking.py",
            "--baseline",
            "results-outside.json",
            "--out",
            "now"
        );
    }

    [Test]
    public void AScenarioResumesFromItsCheckpoint()
    {
        Directory.CreateDirectory(Work.PathOf("run"));
        File.Copy(Work.PathOf("checkpoint.bin"), Work.PathOf("run", "checkpoint.bin"));
        File.Copy(Work.PathOf("heleshaw-files.txt"), Work.PathOf("run", "heleshaw-files.txt"));

        Assert.That(
            Succeeds("solve", "scenario.json", "--out", "run", "--resume").Error,
            Does.Contain("Resuming after step 2 of 60")
        );

        // 58 steps, each to a residual of 1e-10 that the front gathers 50-fold, as in the snapshots.
        Assert.That(
            FieldFile.Read(Work.PathOf("run", "density.npy")).Values,
            Is.EqualTo(FieldFile.Read(Work.PathOf("density.npy")).Values).Within(58 * 50 * 1e-10)
        );
    }

    [Test]
    public void ASnapshotStillMatches() =>
        Succeeds("verify", "--golden", ".", "--filter", "snapshot/segments-1d", "--out", "now");

    [Test]
    public void ACounterexampleIsSolvedAndReplayed()
    {
        Succeeds("solve", "growth-law.scenario.json", "--out", "solved");
        Assert.That(
            Succeeds("verify", "--suite", "growth-law.suite.json", "--out", "replayed").Output,
            Does.Contain("1 of 1 check passed")
        );
    }
}
