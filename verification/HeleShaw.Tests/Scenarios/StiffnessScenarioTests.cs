using System.Text.Json;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Scenarios;

public class StiffnessScenarioTests
{
    [TestCase("\"stiffness\": 0.5", "1", "stiffness", "from 1 to 10000")]
    [TestCase("\"stiffness\": 1e5", "1", "stiffness", "from 1 to 10000")]
    [TestCase("\"stiffness\": \"hard\"", "1", "stiffness", "number")]
    [TestCase("\"stiffness\": 2, \"scheme\": \"splitting\"", "1", "stiffness", "has no stiffness")]
    [TestCase("\"debias\": true", "1.2", "initial[0].values[0]", "from 0 to 1")]
    public void BadInputIsNamed(string keys, string density, string key, string cause) =>
        Assert.That(
            () => Read(Text(keys, density)),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"s.json: {key}:").And.Message.Contains(cause)
        );

    [Test]
    public void AStiffnessAndADensityAboveOneSurviveWritingAndRefining()
    {
        Scenario scenario = Read(ScenarioWriter.ToText(Read(Text("\"stiffness\": 2.5", "1.2"))));
        Assert.That(scenario.Parameters.Stiffness, Is.EqualTo(2.5));
        Assert.That(scenario.OnCells(4).Rasterize().Density, Is.EqualTo([1.2, 1.2, 0, 0]));
    }

    [Test]
    public void TheHardConstraintIsNotWritten() =>
        Assert.That(ScenarioWriter.ToText(Read(Text("\"debias\": true", "1"))), Does.Not.Contain("stiffness"));

    [TestCase("\"kind\": \"flow\"", "\"stiffness\": 2", "assumes the hard constraint")]
    [TestCase("\"kind\": \"stiff-limit\", \"stiffness\": [8, 4]", "\"debias\": true", "rising order")]
    [TestCase(
        "\"kind\": \"porous-medium\", \"steps\": [1, 2], \"cells\": [2, 4]",
        "\"debias\": true",
        "needs a \"stiffness\""
    )]
    [TestCase(
        "\"kind\": \"porous-medium\", \"steps\": [1, 2], \"cells\": [2, 4, 8]",
        "\"stiffness\": 2",
        "one number for each"
    )]
    public void AStudyThatDoesNotFitIsRefused(string study, string keys, string cause) =>
        Assert.That(
            () =>
                Suite.FromResolved(
                    JsonElement.Parse(
                        $$"""{ "studies": [{ "id": "a", {{study}}, "scenario": {{Text(keys, "1")}} }] }"""
                    )
                ),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );

    private static string Text(string keys, string density) =>
        $$"""
            { "domain": { "size": [1], "cells": [2] }, "initial": [{ "shape": "values", "values": [{{density}}, 0] }],
              "tau": 0.1, "steps": 1, {{keys}} }
            """;

    private static Scenario Read(string text) => ScenarioReader.Read(JsonInput.Of(JsonElement.Parse(text), "s.json"));
}
