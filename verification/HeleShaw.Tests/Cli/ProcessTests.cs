using System.Runtime.Versioning;
using HeleShaw.Results.Storage;

namespace HeleShaw.Tests.Cli;

/// <summary>How the real process takes bad usage, signals and other people's solvers.</summary>
internal sealed class ProcessTests
{
    private TempFolder folder = null!;

    [SetUp]
    public void CreateFolder() => folder = new TempFolder();

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [TestCase("", "heleshaw --help")]
    [TestCase("verify --frobnicate", "--frobnicate")]
    [TestCase("verify --profile fast", "fast")]
    [TestCase("verify --seed -1", "--seed")]
    [TestCase("verify --filter --list", "--filter needs a value")]
    [TestCase("verify --filter no-such-check", "matches no check")]
    [TestCase("verify --shard 0/2", "count from 1")]
    [TestCase("verify --baseline file", "damaged")]
    [TestCase("verify --golden absent", "does not exist")]
    [TestCase("verify --out file", "not a folder")]
    [TestCase("verify --solver-command ./absent", "absent")]
    [TestCase("compare absent.json file", "no such file")]
    [TestCase("report file", "--out")]
    public void BadUsageExitsTwoWithTheCauseAndNoStackTrace(string arguments, string cause)
    {
        folder.Write("file", "not JSON");

        var result = Tool.Run(folder.Path, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        using var scope = Assert.EnterMultipleScope();
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.StartWith("error: ").And.Contain(cause).And.Not.Contain("   at "));
    }

    [Test]
    public void ListPrintsTheIdsAndWritesNothing()
    {
        var result = Tool.Run(
            folder.Path,
            "verify",
            "--list",
            "--suite",
            folder.Write("suite.json", SmallSuite.Of(12)),
            "--filter",
            "BALL-1"
        );

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            (result.ExitCode, result.Output.ReplaceLineEndings(" ")),
            Is.EqualTo((0, "study/ball-1 study/ball-10 study/ball-11 "))
        );
        Assert.That(Directory.GetDirectories(folder.Path), Is.Empty);
    }

    [Test]
    [Platform("Linux")]
    public void ASignalKeepsTheFinishedChecksAndMarksTheRunIncomplete([Values("INT", "TERM")] string signal)
    {
        using var tool = Tool.Start(
            folder.Path,
            [],
            "verify",
            "--suite",
            folder.Write("suite.json", SmallSuite.Of(900)),
            "--out",
            "out"
        );

        tool.WaitFor("[1/900]");
        tool.Signal(signal);
        var result = tool.Finish();

        var run = ResultsFile.Read(folder.PathOf("out"));
        using var scope = Assert.EnterMultipleScope();
        Assert.That((result.ExitCode, run.Complete, run.Verdict), Is.EqualTo((130, false, Verdict.Fail)));
        Assert.That(run.Checks.Select(check => check.Status), Is.Not.Empty.And.All.EqualTo(CheckStatus.Pass));
        Assert.That(folder.Read("out", "report.html"), Does.Contain("<h1>Incomplete</h1>"));
    }

    [TestCase("""{"unsupported": "not today"}""", CheckStatus.Skip)]
    [TestCase("""{"error": "not today"}""", CheckStatus.Error)]
    [Platform(Exclude = "Win")]
    public void ASolverThatSolvesNothingExitsOne(string reply, CheckStatus status)
    {
        var result = VerifySolverThatReplies(reply);

        var run = ResultsFile.Read(folder.PathOf("out"));
        using var scope = Assert.EnterMultipleScope();
        Assert.That((result.ExitCode, run.Verdict, run.Provenance.Solver), Is.EqualTo((1, Verdict.Fail, "idle")));
        Assert.That(run.Checks.Select(check => check.Status), Is.EqualTo(new[] { status, status }));
        Assert.That(run.Checks.Select(check => check.Message), Has.All.Contains("not today"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void ReproduceRunsASolverCommandOnlyIfItIsGivenAgain()
    {
        VerifySolverThatReplies("""{"error": "not today"}""");
        File.Delete(folder.PathOf("started"));

        var refused = Tool.Run(folder.Path, "reproduce", "out");
        bool started = File.Exists(folder.PathOf("started"));
        var allowed = Tool.Run(folder.Path, "reproduce", "out", "--solver-command", "sh idle.sh");

        using var scope = Assert.EnterMultipleScope();
        Assert.That((refused.ExitCode, started, allowed.ExitCode), Is.EqualTo((2, false, 0)));
        Assert.That(refused.Error, Does.Contain("sh idle.sh"));
    }

    /// <summary>A stand-in for dotnet shows what the script runs, without the cost of a release build.</summary>
    [TestCase(0, "--out", 3, "verify|--out|a b|")]
    [TestCase(0, "--suite", 3, "/reports/latest|--suite|a b|")]
    [TestCase(1, "--out", 2, "")]
    [Platform(Exclude = "Win")]
    [UnsupportedOSPlatform("windows")]
    public void TheScriptKeepsTheArgumentsTheDirectoryAndTheExitCode(
        int buildExitCode,
        string option,
        int exitCode,
        string ending
    )
    {
        string dotnet = folder.Write(
            "dotnet",
            $"""
            #!/bin/sh
            if [ "$1" = msbuild ]; then echo building; exit {buildExitCode}; fi
            test -f dotnet && printf '%s|' "$@"
            exit 3
            """
        );
        File.SetUnixFileMode(dotnet, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Dictionary<string, string> environment = new()
        {
            ["PATH"] = $"{folder.Path}:{Environment.GetEnvironmentVariable("PATH")}",
        };

        using var script = Tool.StartProgram(
            Repository.PathOf("run-verification.sh"),
            folder.Path,
            environment,
            option,
            "a b"
        );
        var result = script.Finish();

        using var scope = Assert.EnterMultipleScope();
        Assert.That(result.ExitCode, Is.EqualTo(exitCode));
        Assert.That(result.Output, ending.Length == 0 ? Is.Empty : Does.EndWith(ending).And.Not.Contain("building"));
    }

    private ToolResult VerifySolverThatReplies(string reply)
    {
        folder.Write(
            "idle.sh",
            $$"""
            touch started
            echo '{"name": "idle", "scheme": "entropic", "dimensions": [1]}'
            while read -r request; do echo '{{reply}}'; done
            """
        );
        return Tool.Run(
            folder.Path,
            "verify",
            "--suite",
            folder.Write("suite.json", SmallSuite.Text),
            "--solver-command",
            "sh idle.sh",
            "--out",
            "out"
        );
    }
}
