using HeleShaw.Tests.Input;

namespace HeleShaw.Tests.Cli;

/// <summary>The commands take the names of arrays, and say how they read each file.</summary>
internal sealed class FieldOptionTests
{
    private const string Scenario = """
        { "domain": { "size": [1, 1], "cells": [2, 2] }, "tau": 0.01, "steps": 1,
          "initial": [{ "shape": "file", "path": "two.csv", "array": "b" }] }
        """;

    private const string Table = "x,y,a,b\n.25,.25,0,.5\n.25,.75,0,-1e-17\n.75,.25,0,0\n.75,.75,0,0\n";

    [Test]
    public void ADistanceBetweenMeshesNeedsCells()
    {
        using var folder = new TempFolder();
        folder.Write("a.vtk", Sources.LegacySquare);
        folder.Write("b.csv", "x,y,u,v\n.25,.25,.75,0\n.25,.75,1.75,0\n.75,.25,1.25,0\n.75,.75,2.25,0\n");
        string[] command = ["distance", "a.vtk", "b.csv", "--size", "1,1", "--array", "u"];
        Assert.That(Tool.Run(folder.Path, command).Error, Does.Contain("Give them with --cells"));

        ToolResult result = Tool.Run(folder.Path, [.. command, "--cells", "2,2", "--json"]);
        Assert.That(result.Error, Does.Contain("note: a.vtk: took the point array \"u\"").And.Contain("note: b.csv"));

        // The averages agree to rounding, and the distance is squared.
        Assert.That((double)System.Text.Json.Nodes.JsonNode.Parse(result.Output)!["upper"]!, Is.LessThan(1e-28));
    }

    [Test]
    public void SolveAndGradeShowTheNotes()
    {
        using var folder = new TempFolder();
        folder.Write("s.json", Scenario);
        folder.Write("two.csv", Table);
        ToolResult solved = Tool.Run(folder.Path, "solve", "s.json", "--out", "out");
        Assert.That(
            solved.Error,
            Does.Contain("note: two.csv: took the column \"b\"").And.Contain("note: two.csv: clipped 1")
        );

        ToolResult graded = Tool.Run(
            folder.Path,
            "grade",
            "s.json",
            "two.csv",
            "--density-array",
            "b",
            "--pressure-array",
            "a"
        );
        Assert.That(graded.ExitCode, Is.Zero, graded.ToString());
        Assert.That(graded.Error, Does.Contain("clipped 1").And.Contain("took the column \"a\" as the pressure"));
    }

    [Test]
    public void AShapeAndGradeTakeTheOrderOfTheAxes()
    {
        using var folder = new TempFolder();
        folder.Write(
            "s.json",
            """
            { "domain": { "size": [3, 2], "cells": [3, 2] }, "tau": 1e-9, "steps": 1,
              "initial": [{ "shape": "file", "path": "yx.csv", "axes": "yx" }] }
            """
        );
        folder.Write("yx.csv", "0.1,0.5,0.2\n0.7,0.3,0.4\n");
        folder.Write("xy.csv", "0.1,0.7\n0.5,0.3\n0.2,0.4\n");
        ToolResult Grade(params string[] rest) =>
            Tool.Run(folder.Path, ["grade", "s.json", "--max-error", "1e-6", .. rest]);
        Assert.That(Grade("xy.csv").ExitCode, Is.Zero);
        Assert.That(Grade("yx.csv", "--axes", "yx").ExitCode, Is.Zero);
        Assert.That(Grade("yx.csv").Error, Does.Contain("Transpose it, or give --axes yx"));
    }

    [Test]
    public void VerifyShowsTheNotesOnASuitesFiles()
    {
        using var folder = new TempFolder();
        folder.Write("s.json", Scenario);
        folder.Write("two.csv", Table);
        folder.Write(
            "suite.json",
            """
            { "studies": [{ "id": "mine", "kind": "richardson", "scenario": "s.json",
                            "steps": [1, 2, 4], "cells": [2, 4, 8], "quantities": ["mass"], "maxIndex": 1 }] }
            """
        );
        ToolResult result = Tool.Run(folder.Path, "verify", "--suite", "suite.json", "--out", "out");
        Assert.That(result.Error, Does.Contain("note: two.csv: clipped 1"), result.ToString());
    }

    [Test]
    public void RunningOutOfMemoryNamesTheFileAndTheLimit([Values(48, 64)] int megabytes)
    {
        using var folder = new TempFolder();
        folder.Write("a.txt", "20000000*0.5\n");
        ToolResult result = Tool.Run(
            folder.Path,
            new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:X}" },
            "distance",
            "a.txt",
            "a.txt",
            "--size",
            "1"
        );
        Assert.That(result.ExitCode, Is.EqualTo(2), result.ToString());
        Assert.That(result.Error, Does.StartWith("error: a.txt: ").And.Contain($"{megabytes} MB of memory"));
    }
}
