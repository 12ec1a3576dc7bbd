using System.Text.Json;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.External;

/// <summary>The examples in docs/, through the real <c>verify --solver-command</c>.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class ExampleTests
{
    /// <summary>Verifies a script, and returns the ids of the checks by their status.</summary>
    private static ILookup<string, string> Verify(string script, int exitCode, params string[] options)
    {
        string python = Python.With(script.Contains("import numpy", StringComparison.Ordinal) ? "numpy" : "json");
        using var folder = new TempFolder();
        folder.Write("solver.py", script);
        Tool.Run(
                folder.Path,
                ["verify", "--profile", "quick", "--solver-command", $"{python} solver.py", "--out", "out", .. options]
            )
            .Exits(exitCode);
        return JsonElement
            .Parse(folder.Read("out", "results.json"))
            .GetProperty("checks")
            .EnumerateArray()
            .ToLookup(check => check.GetProperty("status").GetString()!, check => check.GetProperty("id").GetString()!);
    }

    [TestCase("entropic.py", "property/optimality")]
    [TestCase("front_tracking.py", "property/comparison")]
    public void AnExamplePassesPropertiesAndAStudy(string name, string property) =>
        Assert.That(Verify(Repository.Example(name), 0)["pass"], Is.SupersetOf(new[] { property, "study/sized/1d" }));

    [TestCase("entropic.py", "np.log1p(np.tan(distance) ** 2)", "distance**2", "property/optimality")]
    [TestCase("front_tracking.py", "speed = 2 *", "speed = 2.2 *", "study/sized/1d")]
    public void ASpoiltCopyFails(string name, string right, string wrong, string filter) =>
        Assert.That(
            Verify(Repository.Example(name).Replace(right, wrong, StringComparison.Ordinal), 1, "--filter", filter)[
                "fail"
            ],
            Is.Not.Empty
        );

    [Test]
    public void ACrashIsAnErrorAndNoPass() =>
        Assert.That(
            Verify("raise SystemExit('no licence')", 1, "--filter", "property/mass-bounds")["error"],
            Is.EqualTo(new[] { "property/mass-bounds" })
        );

    [Test]
    [Platform("Linux")]
    public void AHungSolverDoesNotOutliveTheTool([Values("INT", "KILL")] string signal)
    {
        using var folder = new TempFolder();
        string script = """
            echo '{"name": "hung", "scheme": "entropic", "dimensions": [1, 2, 3]}'
            read line; (sleep 600 & echo $! > ids); echo $$ >> ids; touch asked; sleep 600
            """;
        using var tool = Tool.Start(
            folder.Path,
            [],
            "verify",
            "--filter",
            "property/optimality",
            "--solver-command",
            script,
            "--out",
            "out"
        );
        Assert.That(() => File.Exists(folder.PathOf("asked")), Is.True.After(120_000, 20));
        tool.Signal(signal);
        tool.Finish().Exits(signal == "KILL" ? 137 : 130);
        ExternalSolverTests.AssertEnded(folder.PathOf("ids"));
    }
}
