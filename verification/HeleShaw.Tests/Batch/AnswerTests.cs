using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Reading;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Scenarios.Output;
using HeleShaw.Tests.Input;
using HeleShaw.Tests.Solving;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Batch;

/// <summary>What becomes of good, bad, missing and old answers.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class AnswerTests
{
    /// <summary>A dilute box beside an obstacle. It never fills, so its answers need no pressure solve.</summary>
    private static string SuiteText(double lambda = 1) =>
        """
            {"profiles": {"full": {"cases": 1}}, "studies": [{
              "id": "my/box", "kind": "richardson", "steps": [8, 16, 32], "cells": [4, 8, 16], "quantities": ["mass"],
              "scenario": {
                "domain": {"size": [1, 1], "cells": [4, 4],
                           "obstacles": [{"shape": "box", "min": [0, 0], "max": [0.25, 0.25]}]},
                "initial": [{"shape": "box", "min": [0.5, 0], "max": [1, 0.25], "density": 0.25}],
                "lambda": LAMBDA, "tau": 0.0125, "steps": 8
              }
            }]}
            """.Replace("LAMBDA", JsonSerializer.Serialize(lambda), StringComparison.Ordinal);

    private static RunPlan Plan(double lambda = 1) =>
        new(Suite.FromResolved(JsonElement.Parse(SuiteText(lambda))), Profile.Full) { OutsideSolver = true };

    private static Export Answered()
    {
        var export = new Export(Plan());
        Array.ForEach(export.Folders, folder => Answer(folder));
        return export;
    }

    /// <summary>Explicit Euler, with the answer then spoilt or laid out anew.</summary>
    private static void Answer(string folder, Func<double[], int, (int[] Shape, double[] Values)>? change = null)
    {
        JsonNode problem = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "problem.json")))!;
        double rate = 4 * (double)problem["lambda"]! * (double)problem["tau"]!;
        double growth = Math.Pow(1 + rate, (int)problem["steps"]!);
        double[] density = [.. problem["density"].Deserialize<double[]>()!.Select(value => growth * value)];
        int side = (int)problem["cells"]![0]!;
        (int[] shape, double[] values) = change?.Invoke(density, side) ?? ([side, side], density);
        AtomicFile.Write(Path.Combine(folder, "density.npy"), stream => Npy.Write(stream, shape, values));
    }

    private static CheckResult Study(Export export) =>
        export.Verify().Checks.Single(check => check.Id == "study/my/box");

    private static void AssertError(Export export, string folder, string cause)
    {
        CheckResult study = Study(export);
        Assert.That(study.Status, Is.EqualTo(CheckStatus.Error), study.Message);
        Assert.That(
            study.Message!.Split('\n'),
            Has.One.Matches(Does.Contain(folder).And.Contain(cause)),
            study.Message
        );
    }

    private static Dictionary<string, (DateTime, string)> Answers(Export export) =>
        Directory
            .GetFiles(export.Root, "density.*", SearchOption.AllDirectories)
            .ToDictionary(
                path => path,
                path => (File.GetLastWriteTimeUtc(path), Convert.ToHexString(File.ReadAllBytes(path)))
            );

    [Test]
    public void AFolderPosesItsProblemInEveryForm()
    {
        using var export = new Export(Plan());
        string Text(string name) => File.ReadAllText(Path.Combine(export.Folders[0], name));
        Assert.That(export.Folders, Has.Length.EqualTo(3));
        Assert.That(Path.GetFileName(export.Folders[0]), Does.StartWith("my-box-4x4-8steps-"));
        Assert.That(Text("initial.csv"), Is.EqualTo("0,0,0,0\n0,0,0,0\n0.25,0,0,0\n0.25,0,0,0\n"));
        Assert.That(Text("obstacle.csv"), Is.EqualTo("1,0,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n"));
        Assert.That(
            Text("problem.txt"),
            Is.EqualTo(
                "dimension 2\ncells 4 4\nsize 1 1\nlambda 1\ntau 0.0125\nepsilon 0.0625\nsteps 8\n"
                    + "initial 1\nbox 0.25 0.5 0 1 0.25\nobstacles 1\nbox 1 0 0 0.25 0.25\n"
            )
        );
        Assert.That(Text("README.txt"), Does.Contain("[0, 1] x [0, 1] with lambda = 1, from time 0 to 0.1."));
        Python.Run(
            "numpy",
            export.Folders[0],
            """
            import json, numpy as np
            problem = json.load(open("problem.json"))
            for name, key in ("initial", "density"), ("obstacle", "obstacle"):
                assert (np.load(name + ".npy") == np.loadtxt(name + ".csv", delimiter=",")).all()
                assert np.load(name + ".npy").ravel().tolist() == problem[key]
            """
        );
    }

    [Test]
    public void RightAnswersPassWithoutAPressureAndPropertiesAreSkipped()
    {
        using Export export = Answered();
        RunResult run = export.Verify();
        Assert.That(run.Verdict, Is.EqualTo(Verdict.Pass), run.Checks[0].Message);
        Assert.That(run.Checks.Skip(1).Select(check => check.Message), Is.Not.Empty.And.All.Contains("single steps"));
    }

    [Test]
    public void EveryMissingAnswerIsNamed()
    {
        using var export = new Export(Plan());
        Answer(export.Folders[1]);
        CheckResult study = Study(export);
        Assert.That(study is { Status: CheckStatus.Error, AnswerMissing: true });
        Assert.That(
            study.Message,
            Is.EqualTo(
                $"Missing answers: 2 of 3.\n{export.Folders[0]}: the answer is missing.\n"
                    + $"{export.Folders[2]}: the answer is missing."
            )
        );
    }

    [Test]
    public void ADeletedFolderIsMissingToo()
    {
        using Export export = Answered();
        Directory.Delete(export.Folders[2], recursive: true);
        AssertError(export, "32 steps on 16 × 16 cells", "is missing");
    }

    [Test]
    public void ADeclinedProblemSkipsItsStudyUnlessItIsAlsoAnswered()
    {
        using Export export = Answered();
        File.WriteAllText(Path.Combine(export.Folders[1], "declined.txt"), "No obstacles yet.\n");
        AssertError(export, export.Folders[1], "both density.npy and declined.txt");

        File.Delete(Path.Combine(export.Folders[1], "density.npy"));
        RunResult run = export.Verify();
        Assert.That(run.Checks[0].Status, Is.EqualTo(CheckStatus.Skip));
        Assert.That(run.Checks[0].Message, Does.EndWith("No obstacles yet."));
        Assert.That(run.Verdict, Is.EqualTo(Verdict.Fail), "Nothing was checked.");
    }

    [Test]
    public void TheSolversFileMaySayThatYIsFirst()
    {
        using Export export = Answered();
        CheckResult before = Study(export);
        foreach (string folder in export.Folders)
        {
            Answer(folder, (values, n) => ([n, n], [.. values.Select((_, i) => values[(i % n * n) + (i / n)])]));
        }

        string path = Path.Combine(export.Root, SolverFile.Name);
        File.WriteAllText(path, File.ReadAllText(path).Replace("{", """{"axes": "zyx", """, StringComparison.Ordinal));
        Assert.That(Study(export).Status, Is.EqualTo(before.Status).And.EqualTo(CheckStatus.Pass));
    }

    [TestCase("truncated", "damaged")]
    [TestCase("nan", "NaN")]
    [TestCase("other grid", "[4, 16]")]
    [TestCase("transposed", "looks transposed")]
    [TestCase("twice", "density.npy and density.csv")]
    [TestCase("bad pressure", "pressure.csv")]
    public void ABadAnswerIsNamedWithItsCause(string fault, string cause)
    {
        using Export export = Answered();
        string folder = export.Folders[1];
        string file = Path.Combine(folder, "density.npy");
        switch (fault)
        {
            case "truncated":
                File.WriteAllBytes(file, File.ReadAllBytes(file)[..^20]);
                break;
            case "nan":
                Answer(folder, (values, n) => ([n, n], [.. values[..^1], double.NaN]));
                break;
            case "other grid":
                Answer(folder, (values, n) => ([n / 2, 2 * n], values));
                break;
            case "transposed":
                Answer(folder, (values, n) => ([n, n], [.. values.Select((_, i) => values[(i % n * n) + (i / n)])]));
                break;
            case "twice":
                File.Copy(Path.Combine(folder, "initial.csv"), Path.Combine(folder, "density.csv"));
                break;
            default:
                File.WriteAllText(Path.Combine(folder, "pressure.csv"), "");
                break;
        }

        AssertError(export, folder, cause);
        Assert.That(Study(export).AnswerMissing, Is.False);
    }

    [TestCase("density.msh", "this is a Gmsh file")]
    [TestCase("density.xdmf", "XDMF file is damaged")]
    [TestCase("result.xlsx", "has result.xlsx, but no file that is plainly the density")]
    [TestCase("pressure.npy", "has pressure.npy, but no file")]
    public void AFileThatCannotBeUsedIsNamedAndNotMissing(string name, string cause)
    {
        using Export export = Answered();
        string folder = export.Folders[1];
        File.Delete(Path.Combine(folder, "density.npy"));
        File.WriteAllText(Path.Combine(folder, "job.log"), "");
        Assert.That(Study(export).AnswerMissing);

        File.WriteAllText(Path.Combine(folder, name), name == "density.msh" ? "$MeshFormat\n" : "<Xdmf>");
        AssertError(export, folder, cause);
        Assert.That(Study(export).AnswerMissing, Is.False);
    }

    [TestCase("density.pvd", 0.1, null)]
    [TestCase("flow.pvd", 0.1, null)]
    [TestCase("density.pvd", 0.09, "no state at t = 0.1: the file has 2 states, at t = 0, 0.09")]
    public void ASeriesAnswersWithItsFinalState(string name, double time, string? cause)
    {
        using Export export = Answered();
        string folder = export.Folders[0];
        string array = Path.Combine(folder, "density.npy");
        ImmutableArray<double> density = FieldFile.Read(array).Values;
        File.Delete(array);
        AtomicFile.Write(Path.Combine(folder, "last.vti"), file =>
            Vtk.WriteImage(file, Sources.Box(4, 4), time, density, default)
        );
        AtomicFile.Write(Path.Combine(folder, name), file =>
            Vtk.WriteSeries(file, [(0, "first.vti"), (time, "last.vti")])
        );
        CheckResult study = Study(export);
        Assert.That(study.Status, Is.EqualTo(cause is null ? CheckStatus.Pass : CheckStatus.Error), study.Message);
        Assert.That(study.Message ?? "", Does.Contain(cause ?? ""));
    }

    [Test]
    public void ExportingAgainKeepsTheAnswersAndTheSolversDescription()
    {
        using Export export = Answered();
        const string Own = """{ "name": "mine", /* ours */ "scheme": "other", "dimensions": [2] }""";
        string path = Path.Combine(export.Root, SolverFile.Name);
        File.WriteAllText(path, Own);
        var before = Answers(export);
        export.Again(Plan(), dimensions: [2]);
        Assert.That(File.ReadAllText(path), Is.EqualTo(Own));
        Assert.That(export.Warnings, Is.Empty);

        export.Again(Plan(), maxCells: 999);
        Assert.That(SolverFile.Read(export.Root).Info is { Name: "mine", Dimensions: [2], MaxCells: 999 });
        Assert.That(Answers(export), Is.EqualTo(before));
        Assert.That(Study(export).Status, Is.EqualTo(CheckStatus.Pass));
    }

    [Test]
    public void AnswersToProblemsThatHaveChangedAreKeptAndRefused()
    {
        using var export = new Export(Plan());
        string[] old = export.Folders;
        Answer(old[0]);
        var before = Answers(export);
        export.Again(Plan(lambda: 1.001));
        Assert.That(export.Folders.Intersect(old), Is.Empty);
        Assert.That(old.Select(Directory.Exists), Is.EqualTo([true, false, false]));
        Assert.That(Answers(export), Is.EqualTo(before));
        AssertError(export, old[0], "has since changed");
    }

    [Test]
    public void AnEditedRequestIsRefusedUntilItsAnswerIsRemoved()
    {
        using Export export = Answered();
        string path = Path.Combine(export.Folders[0], "problem.json");
        JsonNode problem = JsonNode.Parse(File.ReadAllText(path))!;
        File.WriteAllText(path, problem.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
        Assert.That(Study(export).Status, Is.EqualTo(CheckStatus.Pass), "A new layout is no change.");

        problem["tau"] = 0.0126;
        File.WriteAllText(path, problem.ToJsonString());
        export.Again(Plan());
        AssertError(export, export.Folders[0], "has changed");

        File.Delete(Path.Combine(export.Folders[0], "density.npy"));
        export.Again(Plan());
        Answer(export.Folders[0]);
        Assert.That(Study(export).Status, Is.EqualTo(CheckStatus.Pass));
    }

    [Test]
    public void TheToolExportsVerifiesAndReproducesWithTheExportsOwnSuite()
    {
        using var folder = new TempFolder();
        folder.Write("suite.json", SuiteText());
        Tool.Run(folder.Path, "problems", "--out", "p", "--suite", "suite.json", "--dimensions", "2").Exits(0);
        File.Delete(folder.PathOf("suite.json"));
        ToolResult unanswered = Tool.Run(folder.Path, "verify", "--answers", "p", "--out", "out");
        unanswered.Exits(1);
        Assert.That(unanswered.Output, Does.Contain("Missing answers: 3 of 3."));

        Array.ForEach(Directory.GetDirectories(folder.PathOf("p")), problem => Answer(problem));
        Tool.Run(folder.Path, "verify", "--answers", "p", "--out", "out").Exits(0);
        Tool.Run(folder.Path, "reproduce", "out").Exits(0);
    }

    [TestCase("no export.json", "verify", "--answers", ".")]
    [TestCase("Give only one", "verify", "--answers", ".", "--solver-command", "true")]
    [TestCase("--dimensions takes", "problems", "--out", "p", "--dimensions", "1,4")]
    [TestCase("No study has a flow", "problems", "--out", "p", "--max-cells", "2")]
    public void BadInputIsRefused(string cause, params string[] arguments)
    {
        using var folder = new TempFolder();
        ToolResult result = Tool.Run(folder.Path, arguments);
        result.Exits(2);
        Assert.That(result.Error, Does.Contain(cause));
    }
}
