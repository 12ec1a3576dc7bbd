using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using static HeleShaw.Tests.Truths.KnownFlow;

namespace HeleShaw.Tests.Truths;

internal sealed class FormulaShapeTests
{
    private const string Still = """ "model": { "growth": 0 }""";

    private const string Placed = """
        { "domain": { "origin": [-2, 1], "size": [4, 2], "cells": [8, 4],
                      "obstacles": [{ "shape": "formula", "value": "x - w" }] },
          "initial": [{ "shape": "formula", "value": "(x < 0) * (y - 1) * k", "density": 0.5 }],
          "model": { "growth": "1 - p", "constants": { "w": 0.7, "k": 0.5 } }, "tau": 0.1, "steps": 2 }
        """;

    private static Scenario Parse(string json) => ScenarioReader.Read(JsonInput.Parse(json, "s.json"));

    private static List<string> Warnings(params string[] shapes)
    {
        List<string> warnings = [];
        Read(2, 8, string.Join(", ", shapes), Still).Draw(warnings.Add);
        return warnings;
    }

    private static string Ball(string radius, string density) =>
        $$"""{ "shape": "ball", "center": [0.5, 0.5], "radius": {{radius}}, "density": {{density}} }""";

    // Along a line, only the margins at the faces are left out, as at 0.4. Across the lines a cut cell gets about a hundred points,
    // which miss where a strip passes its corner.
    [TestCase(1, "x^4", 0.2, 1e-8)]
    [TestCase(1, "max(1 - abs(x - 0.3) / 1e-5, 0)", 1e-5, 1e-8)]
    [TestCase(1, "0.5 * x + 0.1 * (abs(x - 0.33) < 1e-4)", 0.25002, 1e-8)]
    [TestCase(1, "exp(-((x - 0.4) / 2e-4)^2)", 3.5449077018e-4, 2e-6)]
    [TestCase(1, "1 / (1 + ((x - 0.5) / 1e-3)^2)", 3.1375926589e-3, 1e-8)]
    [TestCase(1, "sin(40 * pi * x)^2", 0.5, 1e-8)]
    [TestCase(2, "0.9 * max(1 - x^2 - y^2, 0)", 0.9 * Math.PI / 8, 1e-6)]
    [TestCase(2, "abs(x - y) < 1e-4", 1.9999e-4, 1e-3)]
    [TestCase(2, "(x - 0.33)^2 + (y - 0.47)^2 < 1e-8", Math.PI * 1e-8, 1e-3)]
    [TestCase(3, "abs(x - 0.31) < 1e-5", 2e-5, 1e-4)]
    public void TheMassIsTheFormulasIntegral(int dimension, string formula, double integral, double tolerance)
    {
        Scenario scenario = Read(dimension, 5, Shape(formula), Still);
        Assert.That(scenario.Draw().Density.Average() / integral, Is.EqualTo(1).Within(tolerance));
    }

    [TestCase(2, 16, 1e-4)]
    [TestCase(3, 8, 3e-3)]
    public void ABallWrittenAsAFormulaHasTheBallsAverages(int dimension, int cells, double tolerance)
    {
        string square = string.Join(" + ", "xyz"[..dimension].Select(x => $"({x} - 0.45)^2"));
        Scenario scenario = Read(dimension, cells, Shape($"{square} < 0.09"), Still);
        double[] exact = new BallShape([.. Enumerable.Repeat(0.45, dimension)], 0.3).CellAverages(scenario.Grid);

        ImmutableArray<double> drawn = scenario.Draw().Density;

        Assert.That(drawn, Is.EqualTo(exact).Within(tolerance));
        Assert.That(drawn.Count(value => value == 1), Is.EqualTo(exact.Count(value => value == 1)));
    }

    [Test]
    public void AFormulaAndABoxThatMeetInACellLeaveNoCrack()
    {
        string shapes = $$"""{{Shape("x < 0.33")}}, { "shape": "box", "min": [0.33], "max": [0.5] }""";
        Assert.That(Read(1, 4, shapes, Still).Draw().Density, Is.EqualTo(new[] { 1, 1, 0, 0 }).Within(1e-9));
    }

    [Test]
    public void ItUsesTheOriginAndTheConstantsAndBlocksAboveOneHalf()
    {
        (Domain domain, ImmutableArray<double> density) = Parse(Placed).Draw();

        // The obstacle starts at x = 1.2, and so covers more than half of the cells from 1 to 1.5.
        Assert.That(domain.Obstacles.IndexOf(true), Is.EqualTo(6 * 4));
        Assert.That(density[..4], Is.EqualTo(new[] { 0.0625, 0.1875, 0.3125, 0.4375 }).Within(1e-12));
        Assert.That(density[16..], Has.All.Zero);
    }

    [Test]
    public void ItIsWrittenAsAFormulaThatTheHashCovers()
    {
        Scenario scenario = Parse(Placed);
        string text = ScenarioWriter.ToText(scenario);

        Assert.That(text, Does.Contain("\"formula\"").And.Not.Contain("\"values\""));
        Assert.That(Parse(text).Draw().Density, Is.EqualTo(scenario.Draw().Density));
        Assert.That(ScenarioWriter.Hash(Parse(text)), Is.EqualTo(ScenarioWriter.Hash(scenario)));
        Scenario other = Parse(Placed.Replace("x < 0", "x < 0.1", StringComparison.Ordinal));
        Assert.That(ScenarioWriter.Hash(other), Is.Not.EqualTo(ScenarioWriter.Hash(scenario)));
    }

    [Test]
    public void InOtherUnitsItIsTheSameShape()
    {
        Scenario scenario = Parse(Placed);
        Scenario own = (scenario with { Model = scenario.Model with { Units = new Units(3, 1, 1, 0.5) } }).InOwnUnits();

        IEnumerable<double> halved = scenario.Draw().Density.Select(value => value / 2);
        Assert.That(own.Draw().Density, Is.EqualTo(halved).Within(1e-12));
        Assert.That(Parse(ScenarioWriter.ToText(own)).Draw().Density, Is.EqualTo(halved).Within(1e-12));
    }

    [Test]
    public void AConstantOfTheStartHasItsSensitivity()
    {
        var nudged = TrueFlow.Of(Parse(Placed), 0.2, 2, 1, default).Sensitivity(default).ToConstants(default);
        Assert.That(nudged["k"].Elasticity(end => end.Mass), Is.EqualTo(1).Within(1e-6));
    }

    [TestCase("0.5 - x", "max(..., 0)")]
    [TestCase("1 + (abs(x - 0.3) < 1e-5)", "at most 1")]
    [TestCase("sqrt(x - 0.5)", "it is NaN at x = ")]
    [TestCase("t", "cannot depend on it")]
    [TestCase("y", "Known here: x, pi")]
    public void ABadFormulaIsRefusedWithItsPlace(string formula, string message) =>
        Assert.That(
            () => Read(1, 4, Shape(formula), Still).Draw(),
            Throws.TypeOf<InputException>().With.Message.Contains("initial[0].value").And.Message.Contains(message)
        );

    [Test]
    public void AShapeThatChangesNothingIsNamed()
    {
        Assert.That(Warnings(Ball("0.4", "1"), Ball("0.2", "0")), Has.One.Match(@"initial\[1\].*density is 0.*ring"));
        Assert.That(Warnings(Ball("0.39", "0.5"), Ball("0.4", "1")), Has.One.Match(@"initial\[0\].*as dense.*ring"));
        Assert.That(Warnings(Shape("0.5"), Shape("0.5")), Has.One.StartsWith("initial[1] changes nothing"));
        Assert.That(Warnings(Shape("x > 2")), Has.One.StartsWith("initial[0] is 0 all over"));
        Assert.That(Warnings(Ball("0.4", "0.5"), Ball("0.001", "0.6"), Shape("0.01 * x")), Is.Empty);
    }
}
