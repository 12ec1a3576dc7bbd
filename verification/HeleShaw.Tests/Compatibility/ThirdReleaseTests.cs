using System.IO.Compression;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Compatibility;

internal sealed class ThirdReleaseTests() : ReleaseTests("c661966")
{
    [Test]
    public void AnswersUnderADeclaredModelShowNoRegression()
    {
        ZipFile.ExtractToDirectory(Work.PathOf("answers.zip"), Work.Path);
        Succeeds("verify", "--answers", "answers", "--baseline", "results-answers.json", "--out", "now");
    }

    [Test]
    [Explicit("It runs the full profile.")]
    public void OurSolverShowsNoRegressionAgainstItsFullBaseline()
    {
        ZipFile.ExtractToDirectory(Work.PathOf("full.zip"), Work.Path);
        Succeeds("verify", "--profile", "full", "--baseline", "full.json", "--out", "now");
    }

    [Test]
    public void AScenarioWithItsOwnModelResumesFromItsCheckpoint()
    {
        Directory.CreateDirectory(Work.PathOf("run"));
        File.Copy(Work.PathOf("checkpoint.bin"), Work.PathOf("run", "checkpoint.bin"));
        File.Copy(Work.PathOf("heleshaw-files.txt"), Work.PathOf("run", "heleshaw-files.txt"));

        Assert.That(
            Succeeds("solve", "scenario.json", "--out", "run", "--resume").Error,
            Does.Contain("Resuming after")
        );

        // The inner steps may differ, and each run may be off by their tolerance of 1e-3 of the mass.
        ImmutableArray<double> then = FieldFile.Read(Work.PathOf("density.npy")).Values;
        ImmutableArray<double> now = FieldFile.Read(Work.PathOf("run", "density.npy")).Values;
        Assert.That(now.Zip(then, (a, b) => Math.Abs(a - b)).Sum() / then.Sum(), Is.AtMost(2e-3));
    }
}
