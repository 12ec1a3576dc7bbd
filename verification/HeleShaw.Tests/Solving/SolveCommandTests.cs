using System.Text.Json;
using System.Text.RegularExpressions;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using static HeleShaw.Tests.Solving.Workspace;

namespace HeleShaw.Tests.Solving;

[Parallelizable(ParallelScope.All)]
internal sealed partial class SolveCommandTests
{
    [TestCase("\"scheme\": \"gradient-flow\", \"engine\": \"scaling\", \"debias\": true")]
    [TestCase("\"scheme\": \"splitting\", \"growthExponent\": 2")]
    public void TheFilesHoldWhatTheLibraryComputes(string keys)
    {
        using var work = new Workspace();
        string text = Line($"\"tau\": 0.02, \"steps\": 3, {keys}");
        ToolResult result = work.Solve(text, "--threads", "2").Exits(0, "step 3/3: t = 0.06");
        Assert.That(result.Output, Does.StartWith("Solved 3 steps"));

        StepProblem problem = ScenarioReader.Read(JsonInput.Parse(text, "s")).Rasterize();
        var splitting = new SplittingScheme(new NewtonEngine(), SplittingScheme.PowerLaw(1, 2));
        StepResult? last = null;
        foreach (JsonElement step in work.Summary().GetProperty("steps").EnumerateArray())
        {
            last = problem.Parameters.Debias
                ? new ScalingEngine().Solve(problem)
                : splitting.Advance(problem, last?.Pressure.ToArray());
            problem = new StepProblem(problem.Domain, last.Density.AsSpan(), problem.Parameters);
            Assert.That(
                new[] { "mass", "residual", "iterations" }.Select(key => step.GetProperty(key).GetDouble()),
                Is.EqualTo(new[] { last.Density.Sum() / 32, last.Residual, last.Iterations })
            );
            Assert.That(step.GetProperty("seconds").GetDouble(), Is.Positive);
        }

        Assert.That(work.Field("density.npy"), Is.EqualTo(last!.Density.ToArray()));
        Assert.That(work.Field("pressure.npy"), Is.EqualTo(last.Pressure.ToArray()));
        Assert.That(work.Folder.Read("out", "report.html"), Does.Contain("Solved 3 steps").And.Contain("<svg"));
    }

    [TestCase("\"tau\": 0.5, \"steps\": 1", Segment, "2·tau·lambda is 1")]
    [TestCase("\"tau\": 0.1, \"steps\": 1, \"epsilom\": 1", Segment, "Did you mean \"epsilon\"?")]
    [TestCase(
        "\"tau\": 0.1, \"steps\": 1",
        """[{ "shape": "box", "min": [0], "max": [1], "density": 1.1 }]""",
        "from 0 to 1"
    )]
    [TestCase(
        "\"tau\": 0.1, \"steps\": 1",
        """[{ "shape": "file", "path": "rho.csv" }]""",
        "line 2, column 1: \"inf\" is not a finite"
    )]
    public void BadInputExitsWith2AndWritesNothing(string keys, string initial, string cause)
    {
        using var work = new Workspace();
        work.Folder.Write("rho.csv", "0\ninf\n");
        Assert.That(work.Solve(Line(keys, initial)).Exits(2, cause).Output, Is.Empty);
        Assert.That(work.Folder.PathOf("out"), Does.Not.Exist);
    }

    [TestCase("[1, 1]", "[8, 9]", "not cubes")]
    [TestCase("[1, 1, 1]", "[100000, 100000, 100000]", "at most 67108864")]
    public void ABadGridExitsWith2(string size, string cells, string cause)
    {
        using var work = new Workspace();
        work.Solve(
                $$"""{ "domain": { "size": {{size}}, "cells": {{cells}} }, "initial": [], "tau": 0.1, "steps": 1 }"""
            )
            .Exits(2, cause);
    }

    [TestCase("[]", 0)]
    [TestCase("""[{ "shape": "box", "min": [0], "max": [1] }]""", 1)]
    public void AnEmptyAndAFullDomainStayAsTheyAre(string initial, double density)
    {
        using var work = new Workspace();
        work.Solve(Line("\"tau\": 0.05, \"steps\": 2", initial)).Exits(0);
        Assert.That(work.Field("density.npy"), Has.All.EqualTo(density));
    }

    [Test]
    public void NoConvergenceExitsWith3AndAHigherLimitResumes()
    {
        using var work = new Workspace();
        work.SolveHere(Line());
        work.Solve(Line("\"tau\": 0.03, \"steps\": 2, \"maxIterations\": 1"))
            .Exits(3, "Step 1 of 2")
            .Exits(3, "residual");
        Assert.That(work.Written(), Has.None.AnyOf("density.npy", "pressure.npy"));
        Assert.That(work.Summary().GetProperty("status").GetString(), Is.EqualTo("not-converged"));
        Assert.That(work.Folder.Read("out", "report.html"), Does.Contain("Incomplete").And.Not.Contain("Solved"));
        work.SolveHere(Line("\"tau\": 0.03, \"steps\": 2"), resume: true);
    }

    [Test]
    public void EachKindOfWarningIsGivenOnce()
    {
        using var work = new Workspace();
        ToolResult result = work.Solve(
                """
                { "domain": { "size": [1], "cells": [50], "obstacles": [{ "shape": "box", "min": [0.5], "max": [0.52] }] },
                  "initial": [{ "shape": "box", "min": [0], "max": [0.52] }], "tau": 0.015, "steps": 4, "epsilon": 0.01 }
                """
            )
            .Exits(0, "is left out");
        string[] warnings = [.. Warning().Matches(result.Error).Select(match => match.Groups[1].Value.TrimEnd())];
        Assert.That(warnings, Has.Length.EqualTo(3));
        Assert.That(warnings, Has.One.Contains("walls to solid"));
        Assert.That(warnings, Has.One.Contains("debias"));
        Assert.That(
            work.Summary().GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()),
            Is.EqualTo(warnings)
        );
    }

    [Test]
    public void NumPyAndVtkReadTheSameFrames([Values("[5]", "[5, 3]", "[5, 3, 4]")] string cells)
    {
        Python.With("numpy, vtkmodules.vtkIOXML");
        using var work = new Workspace();
        int dimension = cells.Count(',') + 1;
        string Point(params string[] coordinates) => $"[{string.Join(", ", coordinates[..dimension])}]";
        work.SolveHere(
            $$"""
            { "domain": { "size": {{Point("0.5", "0.3", "0.4")}}, "cells": {{cells}},
                          "obstacles": [{ "shape": "box", "min": {{Point("0.4", "0", "0")}}, "max": {{Point(
                "0.5",
                "0.1",
                "0.2"
            )}} }] },
              "initial": [{ "shape": "box", "min": {{Point("0", "0.1", "0.3")}}, "max": {{Point(
                "0.2",
                "0.3",
                "0.4"
            )}} }],
              "tau": 0.125, "steps": 3, "frameEvery": 2 }
            """
        );
        string printed = Python.Run(
            "numpy, vtkmodules.vtkIOXML",
            work.Folder.PathOf("out"),
            $$"""
            import glob, numpy as np, xml.etree.ElementTree as xml
            from vtkmodules.vtkIOXML import vtkXMLImageDataReader
            from vtkmodules.util.numpy_support import vtk_to_numpy
            cells = tuple({{cells}})
            start = np.zeros(cells); start[np.s_[:2, 1:, 3:][:len(cells)]] = 1
            assert (np.load("frames/density-0000.npy") == start).all()
            last = np.load("density.npy")
            assert last.shape == cells and last.dtype.str == "<f8" and (last == np.load("frames/density-0003.npy")).all()
            table = np.genfromtxt("steps.csv", delimiter=",", names=True, encoding="utf-8-sig")
            assert abs(table["mass"][-1] - last.sum() * 0.1 ** len(cells)) < 1e-14
            assert [xml.parse(name) for name in glob.glob("figures/*.svg")]
            for frame in xml.parse("flow.pvd").iter("DataSet"):
                reader = vtkXMLImageDataReader(); reader.SetFileName(frame.get("file")); reader.Update()
                image = reader.GetOutput()
                assert np.allclose(image.GetBounds()[1:2 * len(cells):2], 0.1 * np.array(cells))
                for name in "density", "pressure", "obstacle":
                    npy = np.load(f"frames/{name}{'' if name == 'obstacle' else frame.get('file')[-9:-4]}.npy")
                    assert (vtk_to_numpy(image.GetCellData().GetArray(name)).reshape(cells, order="F") == npy).all(), name
                print(frame.get("timestep"), image.GetFieldData().GetArray("TimeValue").GetValue(0), end="; ")
            """
        );
        Assert.That(printed, Is.EqualTo("0 0.0; 0.25 0.25; 0.375 0.375; "));
    }

    [GeneratedRegex("^warning: (.*)$", RegexOptions.Multiline)]
    private static partial Regex Warning();
}
