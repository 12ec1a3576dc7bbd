using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Snapshots;

namespace HeleShaw.Tests.Snapshots;

public class GoldenFolderTests
{
    private TempFolder folder = null!;

    [SetUp]
    public void CopyTheGoldenFiles()
    {
        folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Repository.PathOf("references", "golden")))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }
    }

    [TearDown]
    public void RemoveThem() => folder.Dispose();

    [Test]
    public void TheEmbeddedFilesPass() =>
        Assert.That(
            SnapshotCatalogue.Checks().Select(check => CheckRunner.Run(check, new(Rig.Sound, 1)).Status),
            Is.All.EqualTo(CheckStatus.Pass)
        );

    [TestCase("segments-1d", "density[7]", 2)]
    [TestCase("discs-2d", "density[0, 7]", 3)]
    [TestCase("ball-3d", "density[0, 1, 1]", 3)]
    public void OneCellOffInTheNinthDecimalFailsAndIsDrawn(string name, string cell, int figures)
    {
        Nudge(name);
        var result = Run(name, Rig.Sound);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(
                $"{result.Status}: {result.Message}",
                Does.StartWith("Fail").And.Contain(cell).And.Contain("heleshaw accept")
            );
            Assert.That(result.Findings.Figures, Has.Count.EqualTo(figures));
            Assert.That(Directory.GetFiles(folder.Path), Has.Length.EqualTo(SnapshotCatalogue.All.Count));
        }
    }

    [Test]
    public void AUsersSolverIsHeldToTheSnapshotsIfItClaimsTheEntropicStep() =>
        Assert.That(
            new[]
            {
                Rig.Users(Rig.Sound.Solve),
                Rig.Users(Rig.Faulty("excess-growth").Solve),
                Rig.Users(Rig.Sound.Solve, SolverScheme.Other),
                Rig.Users(Rig.Sound.Solve, maxCells: 100),
            }.Select(solver => Run("discs-2d", solver).Status),
            Is.EqualTo(new[] { CheckStatus.Pass, CheckStatus.Fail, CheckStatus.Skip, CheckStatus.Skip })
        );

    [Test]
    public void AcceptingRewritesOnlyWhatChangedAndDeletesOnlyItsOwn()
    {
        string untouched = folder.Read("ball-3d.verified.txt");
        Nudge("discs-2d");
        File.Move(folder.PathOf("obstacles.verified.txt"), folder.PathOf("retired.verified.txt"));
        folder.Write("notes.txt", "mine");
        Assert.That(Run("no-orphans", Rig.Sound).Message, Does.Contain("notes.txt, retired.verified.txt"));
        Assert.That(Run("obstacles", Rig.Sound).Message, Does.Contain("missing"));

        var changes = Acceptance.Accept(folder.Path, "a better kernel", Gate(Rig.Sound), CancellationToken.None);

        using (Assert.EnterMultipleScope())
        {
            Assert.That(
                changes!.Select(line => line.Split(' ')[0]),
                Is.EqualTo(new[] { "Wrote", "Wrote", "Left", "Removed" })
            );
            Assert.That(
                Run("discs-2d", Rig.Sound).Findings.Notes,
                Is.EqualTo(new[] { "Last accepted because: a better kernel" })
            );
            Rig.AssertPasses(Run("obstacles", Rig.Sound));
            Assert.That(folder.Read("ball-3d.verified.txt"), Is.EqualTo(untouched));
            Assert.That(GoldenFiles.Orphans(folder.Path), Is.EqualTo(new[] { "notes.txt" }));
        }
    }

    [Test]
    public void AcceptingIsRefusedWhileAPropertyFails()
    {
        File.Delete(folder.PathOf("obstacles.verified.txt"));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(
                Acceptance.Accept(folder.Path, "why not", Gate(Rig.Faulty("excess-growth")), CancellationToken.None),
                Is.Null
            );
            Assert.That(folder.PathOf("obstacles.verified.txt"), Does.Not.Exist);
        }
    }

    [TestCase("--reason", "accept")]
    [TestCase("--reason needs a value", "accept", "--reason", " ")]
    [TestCase("--golden", "accept", "--reason", "outside a checkout")]
    [TestCase("is a file", "accept", "--reason", "why", "--golden", "obstacles.verified.txt")]
    public void TheCommandRefusesBadUsageAtOnce(string cause, params string[] arguments)
    {
        var result = Tool.Run(folder.Path, arguments);
        Assert.That($"{result.ExitCode}: {result.Error}", Does.StartWith("2").And.Contain(cause));
    }

    [Test]
    public void TheToolExitsWith1OnAChangedSnapshot()
    {
        Nudge("segments-1d");
        var result = Tool.Run(
            folder.Path,
            "verify",
            "--profile",
            "quick",
            "--filter",
            "snapshot/segments",
            "--golden",
            ".",
            "--out",
            "out"
        );
        Assert.That($"{result.ExitCode}: {result.Output}", Does.StartWith("1").And.Contain("density[7]"));
    }

    private static RunResult Gate(IStepSolver solver) =>
        new Verifier(new RunPlan(Rig.Suite, Profile.Quick)) { Solver = solver }.Run(
            new Selection([Rig.Named("optimality").Check(5)]),
            CancellationToken.None
        );

    private CheckResult Run(string name, IStepSolver solver) =>
        CheckRunner.Run(
            SnapshotCatalogue.Checks().Single(check => check.Info.Id == $"snapshot/{name}"),
            new(solver, 1) { GoldenDirectory = folder.Path }
        );

    private void Nudge(string name)
    {
        var fields = SnapshotText
            .Read(folder.Read(GoldenFiles.FileName(name)))
            .Select(field =>
                field.Name == "density"
                    ? field with
                    {
                        Values = field.Values.SetItem(7, field.Values[7] + 1e-9),
                    }
                    : field
            );
        folder.Write(GoldenFiles.FileName(name), SnapshotText.Write(fields));
    }
}
