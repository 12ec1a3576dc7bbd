using HeleShaw.Results.Storage;

namespace HeleShaw.Tests.Cli;

/// <summary>The real process, on one passing run that the tests share and leave as it is.</summary>
internal sealed class StoredRunTests
{
    private TempFolder folder = null!;
    private ToolResult first = null!;
    private RunResult stored = null!;

    [OneTimeSetUp]
    public void Verify()
    {
        folder = new TempFolder();
        folder.Write("suite.json", SmallSuite.Text);
        first = Run("verify", "--suite", "suite.json");
        Assert.That(first.ExitCode, Is.Zero, first.ToString());
        stored = ResultsFile.Read(folder.PathOf("reports", "latest"));
    }

    [OneTimeTearDown]
    public void CleanUp() => folder.Dispose();

    [Test]
    public void ARunWritesItsFilesAndKeepsProgressOffStandardOutput()
    {
        string latest = folder.PathOf("reports", "latest");
        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            Directory.GetFiles(latest).Select(Path.GetFileName),
            Is.SupersetOf(new[] { "results.json", "report.html", "junit.xml", "summary.md" })
        );
        Assert.That(
            Directory.GetFiles(Path.Combine(latest, "figures")),
            Has.Length.EqualTo(stored.Checks.Sum(check => check.Findings.Figures.Count))
        );
        Assert.That(first.Output, Does.StartWith("PASS: 2 of 2 checks passed."));
        Assert.That(first.Error, Does.Contain("[2/2] pass  study/ball-").And.Not.Match(@"\e"));
        Assert.That(stored.Provenance.Dirty is null, Is.EqualTo(stored.Provenance.Commit is null));
    }

    [Test]
    public void AResultsFileAloneReproducesBitForBitOnAnyThreads()
    {
        using var elsewhere = new TempFolder();
        File.Copy(folder.PathOf("reports", "latest", "results.json"), elsewhere.PathOf("old.json"));

        Dictionary<string, string> environment = new() { ["DOTNET_PROCESSOR_COUNT"] = "7", ["LC_ALL"] = "de_DE.UTF-8" };
        var result = Tool.Run(elsewhere.Path, environment, "reproduce", "old.json");

        Expect(result, 0, "identical bit for bit");
        Assert.That(result.Output, Does.Match(@"Threads +\d+ +7"));
    }

    [TestCase(1 + 1e-12, 0, "within tolerance")]
    [TestCase(0.5, 1, "different")]
    public void ReproduceGradesAChangedNumber(double factor, int exitCode, string verdict) =>
        Expect(Run("reproduce", WithErrorsScaled(factor)), exitCode, verdict);

    [TestCase(0.5, 1, "larger error")]
    [TestCase(2, 0, "No regressions")]
    public void CompareFailsOnlyOnARegression(double factor, int exitCode, string text) =>
        Expect(Run("compare", WithErrorsScaled(factor), "reports/latest"), exitCode, text);

    [Test]
    public void ABaselineMayBeTheFileThatIsReplaced()
    {
        Expect(Run("report", WithErrorsScaled(0.5), "--out", "again"), 0, "PASS");
        string baseline = folder.Read("again", "results.json");

        Expect(
            Run("verify", "--suite", "suite.json", "--out", "again", "--baseline", "again/results.json"),
            1,
            "larger error"
        );

        using var scope = Assert.EnterMultipleScope();
        Assert.That(folder.Read("again", "baseline.json"), Is.EqualTo(baseline));
        Assert.That(ResultsFile.Read(folder.PathOf("again")).Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(folder.Read("again", "report.html"), Does.Contain("larger error"));
    }

    [Test]
    public void ShardsMergeIntoTheUnshardedRun()
    {
        int Shard(int i) => Run("verify", "--suite", "suite.json", "--shard", $"{i}/3", "--out", $"s{i}").ExitCode;
        Assert.That(new[] { Shard(1), Shard(2), Shard(3) }, Is.EqualTo(new[] { 0, 0, 1 }), "The third shard is empty.");

        Expect(Run("merge", "s3", "s1/results.json", "s2", "--out", "all"), 0, "PASS");
        Assert.That(Timeless(ResultsFile.Read(folder.PathOf("all"))), Is.EqualTo(Timeless(stored)));

        Expect(Run("merge", "s1", "s2", "s3", "--out", "s1"), 2, "one of the inputs");
        Expect(Run("merge", "s1", "s3", "--out", "all"), 2, "Missing shards: 2/3");
        Assert.That(folder.PathOf("all", "report.html"), Does.Not.Exist);
    }

    [Test]
    public void AMergedSolveThatDidNotConvergeExitsThree()
    {
        var shard = stored with
        {
            Provenance = stored.Provenance with { Shard = "1/1" },
            AllShardsChecks = [stored.Checks[0].Id],
            Checks =
            [
                stored.Checks[0] with
                {
                    Status = CheckStatus.Error,
                    NotConverged = true,
                    Message = "It stalled.",
                },
            ],
        };

        Expect(
            Run("merge", folder.Write("stalled.json", ResultsFile.Serialize(shard)), "--out", "stalled"),
            3,
            "It stalled."
        );
    }

    [Test]
    public void ReportGivesTheSameBytesWithNoFontsAndInPlace()
    {
        Dictionary<string, string> noFonts = new()
        {
            ["FONTCONFIG_FILE"] = folder.Write("fonts.conf", "<fontconfig/>"),
        };

        Expect(Tool.Run(folder.Path, noFonts, "report", "reports/latest", "--out", "copy"), 0, "PASS");
        Expect(Run("report", "copy", "--out", "copy"), 0, "PASS");

        foreach (string name in new[] { "report.html", "results.json" })
        {
            Assert.That(folder.Read("copy", name), Is.EqualTo(folder.Read("reports", "latest", name)));
        }

        Assert.That(folder.Read("copy", "report.html"), Does.Contain("</tspan></text>"));
    }

    [Test]
    public void AFailedRunLeavesNoReportLookingCurrentAndLosesNothing()
    {
        Expect(Run("report", "reports/latest", "--out", "used"), 0, "PASS");
        string mine = folder.Write(Path.Combine("used", "figures", "mine.svg"), "mine");

        Expect(Run("verify", "--suite", "absent.json", "--out", "used"), 2, "absent.json");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            Directory.GetFiles(folder.PathOf("used")).Select(Path.GetFileName),
            Is.EquivalentTo(
                new[]
                {
                    "results.stale.json",
                    "report.stale.html",
                    "junit.stale.xml",
                    "summary.stale.md",
                    "heleshaw-files.txt",
                }
            )
        );
        Assert.That(Directory.GetFiles(folder.PathOf("used", "figures")), Is.EqualTo(new[] { mine }));
    }

    private static void Expect(ToolResult result, int exitCode, string text) =>
        Assert.That(
            (result.ExitCode, (exitCode == 2 ? result.Error : result.Output).Contains(text, StringComparison.Ordinal)),
            Is.EqualTo((exitCode, true)),
            result.ToString()
        );

    private static string Timeless(RunResult run) =>
        ResultsFile.Serialize(
            run with
            {
                Seconds = 0,
                Provenance = run.Provenance with { Started = default },
                Checks = [.. run.Checks.Select(check => check with { Seconds = 0 })],
            }
        );

    private ToolResult Run(params string[] arguments) => Tool.Run(folder.Path, arguments);

    private string WithErrorsScaled(double factor)
    {
        Measurement Scaled(Measurement m) => m.Kind == MeasurementKind.Error ? m with { Value = m.Value * factor } : m;
        var checks = stored.Checks.Select(check =>
            check with
            {
                Findings = check.Findings with { Measurements = [.. check.Findings.Measurements.Select(Scaled)] },
            }
        );
        return folder.Write("scaled.json", ResultsFile.Serialize(stored with { Checks = [.. checks] }));
    }
}
