using System.Text.Json;
using HeleShaw.Cli.Commands;
using HeleShaw.Fields;
using HeleShaw.Fields.NumPy;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Output;
using static HeleShaw.Tests.Solving.Workspace;

namespace HeleShaw.Tests.Solving;

[Parallelizable(ParallelScope.All)]
internal sealed class GradeTests
{
    private const string Tenth = "\"tau\": 0.05, \"steps\": 2";

    // A full pocket, a wall, and an empty room: the truth is 1, 1, 0, 0 in density and pressure at every time.
    private const string Pocket = """
        { "domain": { "size": [1], "cells": [4], "obstacles": [{ "shape": "box", "min": [0.5], "max": [0.75] }] },
          "initial": [{ "shape": "box", "min": [0], "max": [0.5] }], "tau": 0.25, "steps": 4000 }
        """;

    private const string Disc = """
        { "domain": { "size": [1, 1], "cells": [32, 32] },
          "initial": [{ "shape": "ball", "center": [0.3, 0.6], "radius": 0.2 }], "tau": 1e-9, "steps": 1 }
        """;

    private static FieldSource Save(Workspace work, string name, int[] shape, double[] values)
    {
        AtomicFile.Write(work.Folder.PathOf(name), stream => Npy.Write(stream, shape, values));
        return new FieldSource(work.Folder.PathOf(name), new FieldRequest(Quantity.Density, ValueRange.Any));
    }

    private static Assessment Assess(
        string scenario,
        double[] density,
        double[]? pressure = null,
        double? maxError = null,
        int[]? shape = null
    )
    {
        using var work = new Workspace();
        shape ??= [density.Length];
        var submission = Submission.Read(
            work.Folder.Write("s.json", scenario),
            Save(work, "rho.npy", shape, density),
            pressure is null ? null : Save(work, "p.npy", shape, pressure),
            _ => { }
        );
        return new Assessment(submission, submission.Measure(2, 1, default), maxError);
    }

    /// <summary>The segment of <see cref="Segment"/> at t = 0.1, from its formula.</summary>
    private static double[] GrownSegment() =>
        [.. Enumerable.Range(0, 32).Select(i => Math.Clamp((16 * SegmentMass(0.1)) - Math.Abs(i - 15.5) + 0.5, 0, 1))];

    private static double[] TrueDisc() => [.. Assess(Disc, new double[1024], shape: [32, 32]).Grade.Truth.Density];

    [Test]
    public void TheFormulaIsRightToTheReferencesOwnError()
    {
        Grade grade = Assess(Line(Tenth), GrownSegment()).Grade;
        Assert.That(Math.Abs(grade.Errors.Mass), Is.AtMost(grade.Truth.OwnError.Mass).And.LessThan(1e-4));
        Assert.That(grade.HasPressure, Is.False);
    }

    [Test]
    public void OvershootsAndMassOnAnObstacleCountAndPressureThereDoesNot()
    {
        Grade grade = Assess(Pocket, [1.1, 0.5, 0.2, -0.1], [1, 0.75, 99, 0]).Grade;
        Assert.That(grade.Time, Is.EqualTo(1000));
        Assert.That(grade.Measured.Select(e => e.Error), Is.EqualTo(new[] { -0.15, 0.45, 0.25 }).Within(1e-6));
    }

    [TestCase(0.9, 1, 0.049, "FAIL: the error is above 0.049 in mass and density.")]
    [TestCase(0.9, 1, 0.051, "PASS: no error is above 0.051.")]
    [TestCase(1, 0.9, 0.051, "FAIL: the error is above 0.051 in pressure.")]
    public void TheBoundHoldsForTheSizeOfEveryError(double density, double pressure, double bound, string verdict)
    {
        Assessment assessment = Assess(Pocket, [1, density, 0, 0], [1, pressure, 0, 0], bound);
        Assert.That(assessment.Verdict, Is.EqualTo(verdict));
        Assert.That(assessment.Warnings, Is.Empty);
    }

    [Test]
    public void ABoundThatTheReferenceCannotResolveIsSaidToBeSo() =>
        Assert.That(
            Assess(Line(Tenth), GrownSegment(), maxError: 1e-9).Warnings,
            Has.One.Contains("pass --refinement 4")
        );

    [TestCase(0)]
    [TestCase(0.25)]
    public void AnEmptyDomainMeasuresByItsVolumeAndByLambda(double value)
    {
        double[] field = [.. Enumerable.Repeat(value, 32)];
        Grade grade = Assess(Line($"{Tenth}, \"lambda\": 2", "[]"), field, field).Grade;
        Assert.That(grade.Measured.Select(e => e.Error), Is.EqualTo(new[] { value, value, value / 2 }));
        Assert.That(GradeReport.TableOf(grade).Rows.Select(row => row[^1].Text), Has.All.Contains("there is no true"));
    }

    [TestCase(Tenth, 31, 0, "rho.npy")]
    [TestCase(Tenth, 32, double.NaN, "rho.npy")]
    [TestCase(Tenth, 32, 1e308, "too large for a number")]
    [TestCase("\"tau\": 0, \"steps\": 1", 32, 0, "s.json: tau")]
    public void WhatCannotBeGradedIsRefusedWithItsCause(string keys, int cells, double value, string cause) =>
        Assert.That(
            () => Assess(Line(keys), [.. Enumerable.Repeat(value, cells)], maxError: 1),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );

    [Test]
    public void ATransposedFileIsPointedOut()
    {
        double[] disc = TrueDisc();
        double[] transposed = [.. disc.Select((_, cell) => disc[(cell % 32 * 32) + (cell / 32)])];
        Assert.That(Assess(Disc, transposed, shape: [32, 32]).Warnings, Has.One.Contains("transpose"));
        Assert.That(Assess(Disc, [.. disc.Select(value => value / 2)], shape: [32, 32]).Warnings, Is.Empty);
    }

    [Test]
    public void EachFrontIsDrawnWhereItLies()
    {
        double[] halfPlane = [.. Enumerable.Range(0, 1024).Select(cell => cell / 32 < 8 ? 1.0 : 0)];
        var map = (FieldMap)GradeReport.Of(Assess(Disc, halfPlane, shape: [32, 32])).Findings.Figures[0];
        Series line = map.Curves![0];
        Assert.That(line.X.SkipLast(1), Has.Exactly(32).Items.And.All.EqualTo(0.25));

        // Interpolating cell averages misplaces a straight front by up to 0.09 cells.
        Series circle = map.Curves[1];
        Assert.That(
            circle.X.Zip(circle.Y, (x, y) => double.Hypot(x - 0.3, y - 0.6)).SkipLast(1),
            Has.All.EqualTo(0.2).Within(0.1 / 32)
        );
        Assert.That((circle.X[^2], circle.Y[^2]), Is.EqualTo((circle.X[0], circle.Y[0])));
    }

    [Test]
    public void TheToolGradesWhatSolveWroteAndLeavesItsFolderAlone()
    {
        using var work = new Workspace();
        work.SolveHere(Line(Tenth));
        ToolResult Grade(params string[] options) =>
            Tool.Run(work.Folder.Path, ["grade", "s.json", "out/density.npy", .. options]);

        ToolResult failed = Grade("--pressure", "out/pressure.npy", "--max-error", "1e-3", "--json", "--out", "g")
            .Exits(1);
        JsonElement solved = work.Summary().GetProperty("trueError");
        foreach (string key in (string[])["massError", "densityError", "pressureError", "referenceError"])
        {
            Assert.That(
                JsonElement.Parse(failed.Output).GetProperty(key).GetDouble(),
                Is.EqualTo(solved.GetProperty(key).GetDouble())
            );
        }

        Assert.That(work.Folder.Read("g", "grade.json").Trim(), Is.EqualTo(failed.Output.Trim()));
        Assert.That(work.Folder.Read("g", "report.html"), Does.Contain("FAIL").And.Contain("Pressure error"));
        Assert.That(Grade("--max-error", "0.5").Exits(0).Output, Does.Contain("PASS").And.Not.Contain("pressure"));

        Grade("--max-error", "NaN", "--out", "g").Exits(2, "--max-error");
        Assert.That(
            Directory.GetFiles(work.Folder.PathOf("g")),
            Has.None.EndsWith("grade.json").And.None.EndsWith("report.html")
        );
        Assert.That(() => GradeFolder.Supersede(work.Folder.PathOf("out")), Throws.TypeOf<InputException>());
        Assert.That(work.Written(), Does.Contain("report.html"));
    }

    [Test]
    public void AGradeNeverReplacesItsOwnInput()
    {
        using var work = new Workspace();
        Assessment assessment = Assess(Pocket, [1, 1, 0, 0]);
        using (var folder = GradeFolder.Open(work.Folder.PathOf("g"), assessment.Submission, Assert.Fail))
        {
            GradeCommand.Publish(folder, assessment);
        }

        var truth = new FieldSource(work.Folder.PathOf("g", "true-density.npy"), new(Quantity.Density, ValueRange.Any));
        var again = Submission.Read(work.Folder.Write("s.json", Pocket), truth, null, _ => { });
        Assert.That(again.Density, Is.EqualTo(assessment.Submission.Density.ToArray()));
        Assert.That(
            () => GradeFolder.Open(work.Folder.PathOf("g"), again, Assert.Fail),
            Throws.TypeOf<InputException>().With.Message.Contains("is an input of this run")
        );
    }
}
