using System.Reflection;
using System.Text.Json.Nodes;
using HeleShaw.Fields.Reading;
using HeleShaw.Results;
using HeleShaw.Results.Storage;
using HeleShaw.Verification;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Compatibility;

/// <summary>Programs and stored files of a release keep working. v1/README.md says how each file was made.</summary>
public class ReleaseTests
{
    private static readonly string Folder = Repository.PathOf("verification", "HeleShaw.Tests", "Compatibility", "v1");

    private TempFolder work = null!;

    [SetUp]
    public void CopyTheFiles()
    {
        work = new TempFolder();
        foreach (string file in Directory.GetFiles(Folder))
        {
            File.Copy(file, work.PathOf(Path.GetFileName(file)));
        }
    }

    [TearDown]
    public void RemoveThem() => work.Dispose();

    [Test]
    public void AProgramCompiledAgainstTheReleasedLibrariesRuns()
    {
        MethodInfo main = Assembly.LoadFrom(Path.Combine(Folder, "ReleasedProgram.dll")).EntryPoint!;
        Assert.That(main.Invoke(null, [Array.Empty<string>()]), Is.Zero);
    }

    [TestCase("results-built-in.json")]
    [TestCase("results-outside.json")]
    public void ResultsOpenWholeAndAreDrawn(string name)
    {
        RunResult run = ResultsFile.Read(work.PathOf(name));
        Assert.That(Lost(JsonNode.Parse(work.Read(name)), JsonNode.Parse(ResultsFile.Serialize(run)), name), Is.Empty);
        Succeeds("report", name, "--out", "drawn");
        Assert.That(work.Read("drawn", "report.html"), Does.Contain(run.Checks[^1].Id));
    }

    [Test]
    public void ResultsAreReproduced() => Succeeds("reproduce", "results-built-in.json");

    [Test]
    public void ASuiteRunsAndShowsNoRegressionAgainstItsBaseline()
    {
        Assert.That(
            Suite.Load(work.PathOf("suite.json")).Studies(Profile.Full).Single().Info.Id,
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
        Directory.CreateDirectory(work.PathOf("run"));
        File.Copy(work.PathOf("checkpoint.bin"), work.PathOf("run", "checkpoint.bin"));
        File.Copy(work.PathOf("heleshaw-files.txt"), work.PathOf("run", "heleshaw-files.txt"));

        Assert.That(
            Succeeds("solve", "scenario.json", "--out", "run", "--resume").Error,
            Does.Contain("Resuming after step 2 of 60")
        );

        // 58 steps, each to a residual of 1e-10 that the front gathers 50-fold, as in the snapshots.
        Assert.That(
            FieldFile.Read(work.PathOf("run", "density.npy")).Values,
            Is.EqualTo(FieldFile.Read(work.PathOf("density.npy")).Values).Within(58 * 50 * 1e-10)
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

    /// <summary>The places where a stored value is missing from, or differs in, what was read and written again.</summary>
    private static IEnumerable<string> Lost(JsonNode? stored, JsonNode? now, string path) =>
        (stored, now) switch
        {
            (JsonObject old, JsonObject fresh) => old.SelectMany(member =>
                Lost(member.Value, fresh[member.Key], $"{path}.{member.Key}")
            ),
            (JsonArray old, JsonArray fresh) when old.Count == fresh.Count => old.SelectMany(
                (item, i) => Lost(item, fresh[i], $"{path}[{i}]")
            ),
            _ => JsonNode.DeepEquals(stored, now) ? [] : [path],
        };

    private ToolResult Succeeds(params string[] arguments)
    {
        ToolResult result = Tool.Run(work.Path, arguments);
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        return result;
    }
}
