using System.Text.Json;
using HeleShaw.Tests.Solving;
using HeleShaw.Verification.Runs;

namespace HeleShaw.Tests.Batch;

/// <summary>The examples in docs/ that answer in files, through their own programs and the real tool.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class BatchExampleTests
{
    private const string Octave = "finite_volumes.m";
    private const string FreeFem = "triangles.edp";

    private static void Run(TempFolder folder, string program, params string[] arguments)
    {
        using var process = Tool.StartProgram(
            program,
            folder.Path,
            // Without the padding, glibc hands each factorization's memory back to the system.
            new() { ["FF_LOADPATH"] = "/usr/lib/freefem++", ["MALLOC_TOP_PAD_"] = $"{64 << 20}" },
            arguments
        );
        process.Finish().Exits(0);
    }

    private static ToolResult Verify(string name, string script, string filter = "limit/")
    {
        string program = Prerequisite.Program(name == Octave ? "octave-cli" : "FreeFem++");
        using var folder = new TempFolder();
        folder.Write(name, script);
        Tool.Run(
                folder.Path,
                "problems",
                "--out",
                "p",
                "--max-cells",
                "4096",
                "--filter",
                filter,
                "--dimensions",
                name == Octave ? "1,2" : "2"
            )
            .Exits(0);
        Run(
            folder,
            program,
            name == Octave
                ? ["--eval", "finite_volumes('p')"]
                : ["-nw", "-v", "0", name, .. Directory.GetDirectories(folder.PathOf("p"))]
        );
        return Tool.Run(folder.Path, "verify", "--answers", "p", "--out", "out");
    }

    [Test]
    public void AnExamplePassesEveryFeature([Values(Octave, FreeFem)] string name)
    {
        ToolResult result = Verify(name, Repository.Example(name));

        result.Exits(0);
        Assert.That(result.Output, Does.Contain("obstacles").And.Not.Match("declined|too large|not run"));
    }

    [TestCase(
        Octave,
        "speye(count));",
        "1.05 * speye(count));",
        "1d",
        "the feedback of pressure on growth is 5.0% too high"
    )]
    [TestCase(FreeFem, "dy(u) * dy(v)", "1.05 * dy(u) * dy(v)", "mobility", "the flux along y is 5.0% too high")]
    public void ASpoiltCopyFailsWithItsCause(string name, string right, string wrong, string filter, string cause)
    {
        ToolResult result = Verify(
            name,
            Repository.Example(name).Replace(right, wrong, StringComparison.Ordinal),
            filter
        );

        result.Exits(1);
        Assert.That(result.Output, Does.Contain($"Likely cause: {cause}."));
    }

    [Test]
    [Explicit("Needs DOLFINx, which is too large for CI to install.")]
    public void TheFenicsxExamplePassesWithItsOwnXdmf()
    {
        using var folder = new TempFolder();
        folder.Write("solver.py", Repository.Example("fenicsx.py"));
        Tool.Run(folder.Path, "problems", "--out", "p", "--max-cells", "4096", "--dimensions", "1,2").Exits(0);
        Run(folder, Python.With("dolfinx"), ["solver.py", .. Directory.GetDirectories(folder.PathOf("p"))]);
        ToolResult result = Tool.Run(folder.Path, "verify", "--answers", "p", "--out", "out");

        result.Exits(0);
        Assert.That(result.Error, Does.Contain("as the pressure"));
    }

    [Test]
    public void TheComplementarityExampleGetsTheSameVerdictsByFilesAsLive()
    {
        string python = Python.With("scipy");
        using var folder = new TempFolder();

        // A flow that is asked alike both ways is solved once.
        const string Remember = """
            import hashlib, pickle
            def solve(request, anew=solve):
                asked = [request.get(key) for key in ("cells", "size", "lambda", "tau", "steps", "density", "obstacle")]
                kept = Path(hashlib.sha256(json.dumps(asked).encode()).hexdigest())
                if not kept.exists():
                    kept.write_bytes(pickle.dumps(anew(request)))
                return pickle.loads(kept.read_bytes())

            """;
        string example = Repository.Example("complementarity.py");
        folder.Write("solver.py", example.Insert(example.IndexOf("if __name__", StringComparison.Ordinal), Remember));
        Tool.Run(folder.Path, "verify", "--solver-command", $"{python} solver.py", "--out", "live").Exits(0);
        Tool.Run(folder.Path, "problems", "--out", "p", "--max-cells", "8192").Exits(0);
        Run(folder, python, ["solver.py", .. Directory.GetDirectories(folder.PathOf("p"))]);
        Tool.Run(folder.Path, "verify", "--answers", "p", "--out", "files").Exits(0);

        string[] Studies(string run) =>
            [
                .. from check in JsonElement
                    .Parse(folder.Read(run, "results.json"))
                    .GetProperty("checks")
                    .EnumerateArray()
                let id = check.GetProperty("id").GetString()!
                where id.StartsWith("study/", StringComparison.Ordinal)
                select $"{check.GetProperty("status")} {id} {check.GetProperty("findings").GetProperty("measurements")}",
            ];
        Assert.That(Studies("files"), Is.EqualTo(Studies("live")).And.Some.StartsWith("pass study/limit/obstacles-2d"));
    }

    [TestCase(Profile.Quick, 20)]
    [TestCase(Profile.Full, 100)]
    public void TheProblemsAreFewAndIncludeObstacles(Profile profile, int most)
    {
        RunPlan plan = Export.BuiltIn(profile);
        using var export = new Export(plan);
        Assert.That(export.Folders, Has.Length.AtMost(most).And.Some.Contains("obstacles-2d"));
    }
}
