using System.Text.Json;
using HeleShaw.Cli.Commands;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios.Solving;

namespace HeleShaw.Tests.Solving;

/// <summary>A folder in which the real tool solves s.json.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Segment = """[{ "shape": "ball", "center": [0.5], "radius": 0.2 }]""";

    public TempFolder Folder { get; } = new();

    /// <summary>The true mass of <see cref="Segment"/>, whose radius follows sinh 2r = e^(4t) sinh 2r₀.</summary>
    public static double SegmentMass(double time) => Math.Asinh(Math.Exp(4 * time) * Math.Sinh(0.4));

    /// <summary>A scenario on 32 cells in 1-D.</summary>
    public static string Line(string keys = "\"tau\": 0.02, \"steps\": 2", string initial = Segment) =>
        $$"""{ "domain": { "size": [1], "cells": [32] }, "initial": {{initial}}, {{keys}} }""";

    /// <summary>
    /// Makes the same files in this process, which is cheaper where the run only sets the scene. Returns its warnings.
    /// </summary>
    public List<string> SolveHere(string scenario, bool resume = false, string output = "out")
    {
        var warnings = new List<string>();
        using var run = SolveRun.Open(Folder.Write("s.json", scenario), Folder.PathOf(output), resume, warnings.Add);
        SolveSummary summary = run.Solve(2, (_, _) => { }, default);
        Assert.That(summary.Status, Is.EqualTo(SolveStatus.Complete), summary.Sentence);
        SolveCommand.Publish(run, summary);
        return warnings;
    }

    public ToolResult Solve(string scenario, params string[] options) => SolveInto("out", scenario, options);

    public ToolResult SolveInto(string output, string scenario, params string[] options) =>
        Tool.Run(Folder.Path, Command(output, scenario, options));

    public Tool Start(string output, string scenario, params string[] options) =>
        Tool.Start(Folder.Path, [], Command(output, scenario, options));

    public JsonElement Summary(string output = "out") => JsonElement.Parse(Folder.Read(output, "summary.json"));

    public ImmutableArray<double> Field(string name) => FieldFile.Read(Folder.PathOf("out", name)).Values;

    /// <summary>The names at the top of the output folder.</summary>
    public string[] Written() =>
        [.. Directory.GetFileSystemEntries(Folder.PathOf("out")).Select(path => Path.GetFileName(path))];

    public void Dispose() => Folder.Dispose();

    private string[] Command(string output, string scenario, string[] options) =>
        ["solve", Path.GetFileName(Folder.Write("s.json", scenario)), "--out", output, .. options];
}

internal static class ToolResults
{
    /// <summary>Asserts the exit code, that standard error says something, and that it holds no stack trace.</summary>
    public static ToolResult Exits(this ToolResult result, int code, string error = "")
    {
        Assert.That(result.ExitCode, Is.EqualTo(code), result.ToString());
        Assert.That(result.Error, Does.Contain(error).And.Not.Contain("   at "));
        return result;
    }
}
