using System.Text.Json;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Solving;
using HeleShaw.Verification.Studies;
using static HeleShaw.Tests.Solving.Workspace;

namespace HeleShaw.Tests.Solving;

[Parallelizable(ParallelScope.All)]
internal sealed class DirectSchemeTests
{
    private const string Full = """[{ "shape": "box", "min": [0], "max": [1] }]""";

    private static string Direct(string keys, string initial = Segment) =>
        Line($"\"scheme\": \"direct\", {keys}", initial);

    private static Scenario Read(string text) => ScenarioReader.Read(JsonInput.Parse(text, "s.json"));

    [Test]
    public void ASegmentGrowsAsItsFormulaSaysWhateverTau()
    {
        using var work = new Workspace();
        work.SolveHere(Direct("\"tau\": 0.125, \"steps\": 1"));
        double[] once = [.. work.Field("density.npy"), .. work.Field("pressure.npy")];
        work.SolveHere(Direct("\"tau\": 0.03125, \"steps\": 4"));
        Assert.That(work.Field("density.npy").Concat(work.Field("pressure.npy")), Is.EqualTo(once));
        Assert.That(work.Folder.PathOf("out", "frames", "state-0003.vti"), Does.Exist);

        // The scheme is of second order, and h² is 1e-3.
        double mass = work.Field("density.npy").Sum() / 32;
        Assert.That(mass, Is.EqualTo(SegmentMass(0.125)).Within(0.1).Percent);

        JsonElement error = work.Summary().GetProperty("trueError");
        Assert.That(
            error.GetProperty("massError").GetDouble(),
            Is.Not.Zero.And.EqualTo((mass / SegmentMass(0.125)) - 1)
                .Within(error.GetProperty("referenceError").GetDouble())
        );
        Assert.That(work.Folder.Read("out", "report.html"), Does.Contain("direct").And.Not.Contain("debias"));
    }

    [TestCase("[]", "1000", 0)]
    [TestCase(Full, "1e-300", 1)]
    [TestCase(Full, "1000", 1)]
    [TestCase(Segment, "1000", 1)]
    [TestCase(Segment, "1e300", 1)]
    public void AnEmptyDomainStaysEmptyAndAFullOneIsAtRest(string initial, string tau, double level)
    {
        using var work = new Workspace();
        work.SolveHere(Direct($"\"lambda\": 2, \"tau\": {tau}, \"steps\": 1", initial));
        Assert.That(work.Field("density.npy"), Has.All.EqualTo(level));
        Assert.That(work.Field("pressure.npy"), Has.All.EqualTo(2 * level).Within(1e-6));
        Assert.That(work.Summary().GetProperty("trueError").GetProperty("densityError").GetDouble(), Is.Zero);
    }

    [Test]
    public void ASealedPocketFillsAndNothingLeavesIt()
    {
        using var work = new Workspace();
        work.SolveHere(
            """
            { "domain": { "size": [1], "cells": [8], "obstacles": [{ "shape": "box", "min": [0.5], "max": [0.625] }] },
              "initial": [{ "shape": "ball", "center": [0.2], "radius": 0.01 }],
              "scheme": "direct", "tau": 1000, "steps": 1 }
            """
        );
        double[] pocket = [1, 1, 1, 1, 0, 0, 0, 0];
        Assert.That(work.Field("density.npy"), Is.EqualTo(pocket));
        Assert.That(work.Field("pressure.npy"), Is.EqualTo(pocket).Within(1e-6));
    }

    [TestCase("epsilon", "1e-3")]
    [TestCase("debias", "false")]
    [TestCase("engine", "\"newton\"")]
    [TestCase("tolerance", "1e-8")]
    [TestCase("maxIterations", "10")]
    public void AKeyOfTheOtherSchemesIsRefusedByName(string key, string value) =>
        Assert.That(
            () => Read(Direct($"\"tau\": 1, \"steps\": 1, \"{key}\": {value}")),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"s.json: {key}: the direct scheme")
        );

    [TestCase("0", "solid", "tau")]
    [TestCase("1e308", "solid", "tau")]
    [TestCase("1", "permeable", "domain.walls")]
    public void NoTimeEndlessTimeAndPermeableWallsAreRefused(string tau, string walls, string key) =>
        Assert.That(
            () =>
                Read(
                    $$"""
                    { "domain": { "size": [1], "cells": [8], "walls": "{{walls}}" }, "initial": [],
                      "scheme": "direct", "tau": {{tau}}, "steps": 1 }
                    """
                ),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"s.json: {key}: ")
        );

    [Test]
    public void ItsTextReadsBackAndItsHashIsItsOwn()
    {
        Scenario direct = Read(Direct("\"tau\": 0.02, \"steps\": 2, \"frameEvery\": 2"));
        Assert.That(Checkpoint.HashOf(Read(ScenarioWriter.ToText(direct))), Is.EqualTo(Checkpoint.HashOf(direct)));
        Assert.That(
            Checkpoint.HashOf(direct with { Scheme = TimeScheme.GradientFlow }),
            Is.Not.EqualTo(Checkpoint.HashOf(direct))
        );
    }

    [Test]
    public void AStudyRefusesIt()
    {
        string study = $$"""{ "scenario": {{Direct("\"tau\": 0.02, \"steps\": 2")}} }""";
        Assert.That(
            () => new StudyEntry(JsonInput.Parse(study, "suite.json")).Scenario(),
            Throws.TypeOf<InputException>().With.Message.Contains("solver under test")
        );
    }
}
