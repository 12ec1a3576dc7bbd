using System.Security.Cryptography;
using HeleShaw.Scenarios.Solving;
using static HeleShaw.Tests.Solving.Workspace;

namespace HeleShaw.Tests.Solving;

[Parallelizable(ParallelScope.All)]
internal sealed class NothingLostTests
{
    private const string Entropic = "\"epsilon\": 1e-3, \"debias\": true";
    private const string FromFile = """[{ "shape": "file", "path": "rho.csv" }]""";

    /// <summary>The hash of every file that holds no timings.</summary>
    private static string[] Data(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is not (".json" or ".csv" or ".html" or ".bin" or ".txt"))
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    $"{Path.GetRelativePath(folder, path)} "
                    + $"{Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"
                ),
        ];

    private static string[] Steps(Workspace work, string output) =>
        [
            .. work.Summary(output)
                .GetProperty("steps")
                .EnumerateArray()
                .Select(step => step.GetRawText().Split("\"seconds\"")[0]),
        ];

    [TestCase("KILL", $"\"gradient-flow\", {Entropic}")]
    [TestCase("INT", $"\"splitting\", {Entropic}")]
    [TestCase("KILL", "\"direct\"")]
    [Platform(Exclude = "Win")]
    public void AResumedRunEndsBitIdenticalToAnUnbrokenOne(string signal, string scheme)
    {
        // So many steps that their progress lines overfill the pipe: the tool cannot finish before the signal comes.
        string scenario = Line($"\"tau\": 1e-4, \"steps\": 1200, \"frameEvery\": 100, \"scheme\": {scheme}");
        using var work = new Workspace();
        Assert.That(work.SolveHere(scenario, resume: true, "unbroken"), Has.One.Contains("There is no checkpoint"));
        using (Tool tool = work.Start("out", scenario))
        {
            tool.WaitFor("step 150/");
            tool.Signal(signal);
            tool.Finish().Exits(signal == "KILL" ? 137 : 130);
        }

        Assert.That(work.Written(), Has.None.EqualTo("density.npy"));
        Assert.That(
            work.Written().Contains("summary.json") ? work.Summary().GetProperty("status").GetString() : null,
            Is.EqualTo(signal == "KILL" ? null : "interrupted")
        );
        ToolResult resumed = work.Solve(scenario, "--resume", "--threads", "1").Exits(0, "Resuming after step");
        Assert.That(resumed.Error, Does.Not.Contain("step 1/"));
        Assert.That(
            Data(work.Folder.PathOf("out")),
            Is.EqualTo(Data(work.Folder.PathOf("unbroken"))).And.Length.GreaterThan(40)
        );
        Assert.That(Steps(work, "out"), Is.EqualTo(Steps(work, "unbroken")));
        foreach (string key in (string[])["warnings", "trueError"])
        {
            Assert.That(
                work.Summary().GetProperty(key).GetRawText(),
                Is.EqualTo(work.Summary("unbroken").GetProperty(key).GetRawText()).And.Not.EqualTo("null")
            );
        }
    }

    [Test]
    public void ACheckpointOfAnotherScenarioOrADamagedOneIsRefusedAndKept()
    {
        using var work = new Workspace();
        string Column(string value) => string.Join('\n', Enumerable.Repeat(value, 32));
        work.Folder.Write("rho.csv", Column("0.5"));
        work.SolveHere(Line(initial: FromFile));
        string checkpoint = work.Folder.PathOf("out", Checkpoint.FileName);
        byte[] bytes = File.ReadAllBytes(checkpoint);

        work.Folder.Write("rho.csv", Column("0.25"));
        work.Solve(Line(initial: FromFile), "--resume").Exits(2, "another scenario");
        Assert.That(File.ReadAllBytes(checkpoint), Is.EqualTo(bytes));
        work.Folder.Write("rho.csv", Column("5.0D-1"));
        work.SolveHere("// The same scenario.\n" + Line(initial: FromFile), resume: true);
        Assert.That(File.ReadAllBytes(checkpoint), Is.EqualTo(bytes), "No step is taken again.");

        for (int i = 0; i < bytes.Length; i += 7)
        {
            File.WriteAllBytes(checkpoint, bytes[..i]);
            Assert.That(() => Read(checkpoint), Throws.TypeOf<InputException>());
            File.WriteAllBytes(checkpoint, [.. bytes[..i], (byte)(bytes[i] ^ 1), .. bytes[(i + 1)..]]);
            Assert.That(() => Read(checkpoint), Throws.TypeOf<InputException>());
        }
    }

    [Test]
    public void AForgottenResumeKeepsTheCheckpoint()
    {
        using var work = new Workspace();
        string scenario = work.Folder.Write("s.json", Line("\"tau\": 0.02, \"steps\": 9"));
        string output = work.Folder.PathOf("out");
        var warnings = new List<string>();
        int reached;
        using (var first = SolveRun.Open(scenario, output, resume: false, warnings.Add))
        {
            using var stop = new CancellationTokenSource();
            Assert.That(
                first.Solve(1, (_, _) => stop.Cancel(), stop.Token).Status,
                Is.EqualTo(SolveStatus.Interrupted)
            );
            reached = first.State.Step;
        }

        SolveRun.Open(scenario, output, resume: false, warnings.Add).Dispose();
        Assert.That(warnings, Has.One.Contains("checkpoint.stale.bin"));
        Assert.That(Read(Path.Combine(output, "checkpoint.stale.bin")).State.Step, Is.EqualTo(reached).And.Positive);
    }

    [Test]
    public void AFailedWriteStopsTheRunWithItsCauseAndNoCheckpointPassesIt([Values(0, 3, 40)] int step)
    {
        using var work = new Workspace();
        string scenario = Line("\"tau\": 0.002, \"steps\": 40");
        work.SolveHere(scenario, output: "unbroken");

        // No file can take the name of a folder.
        string name = $"pressure-{step:D4}.npy";
        DirectoryInfo inTheWay = Directory.CreateDirectory(work.Folder.PathOf("out", "frames", name));
        using (var run = SolveRun.Open(work.Folder.PathOf("s.json"), work.Folder.PathOf("out"), false, Assert.Fail))
        {
            Assert.That(
                () => run.Solve(1, (_, _) => { }, default),
                Throws.TypeOf<InputException>().With.Message.Contains("Cannot write").And.Message.Contains(name)
            );
            Assert.That(run.State.Step, Is.AtMost(step + 4), "Two steps may wait, and two more be under way.");
        }

        string checkpoint = work.Folder.PathOf("out", Checkpoint.FileName);
        Assert.That(File.Exists(checkpoint) ? Read(checkpoint).State.Step : -1, Is.LessThan(step));
        Assert.That(work.Written(), Has.None.AnyOf("density.npy", "summary.json"));
        inTheWay.Delete();
        work.SolveHere(scenario, resume: true);
        Assert.That(Data(work.Folder.PathOf("out")), Is.EqualTo(Data(work.Folder.PathOf("unbroken"))));
    }

    [Test]
    public void AFailedRunLeavesNoCurrentReportAndARerunNoOldFrames()
    {
        using var work = new Workspace();
        work.SolveHere(Line("\"tau\": 0.02, \"steps\": 3"));
        work.Folder.Write("out/frames/notes.txt", "mine");
        work.Solve("{ typo").Exits(2, "line 1");
        Assert.That(work.Written(), Has.None.AnyOf("report.html", "summary.json"));
        Assert.That(work.Written(), Is.SupersetOf(new[] { "report.stale.html", "density.npy" }));

        work.SolveHere(Line());
        Assert.That(work.Written(), Has.None.Contains("stale"));
        Assert.That(Directory.GetFiles(work.Folder.PathOf("out", "frames")), Has.None.Contains("-0003."));
        Assert.That(work.Folder.Read("out", "frames", "notes.txt"), Is.EqualTo("mine"));
    }

    [Test]
    public void ARunNeverReplacesItsOwnInput()
    {
        using var work = new Workspace();
        work.SolveHere(Line());
        ImmutableArray<double> before = work.Field("density.npy");
        work.Solve(Line(initial: """[{ "shape": "file", "path": "out/density.npy" }]"""))
            .Exits(2, "is an input of this run");
        Assert.That(work.Field("density.npy"), Is.EqualTo(before.ToArray()));
    }

    [Test]
    [Platform("Linux")]
    public void AnUnwritableFolderIsRefusedBeforeAnyStep()
    {
        // Permissions do not stop root, but nobody can make a file in /proc.
        using var work = new Workspace();
        Assert.That(
            work.SolveInto("/proc/self", Line()).Exits(2, "Choose a folder that you may write to").Error,
            Does.Not.Contain("step 1")
        );
    }

    private static Checkpoint Read(string path) => Checkpoint.Read(path, new Domain(new Grid([1], [1])));
}
