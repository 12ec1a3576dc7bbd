using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HeleShaw.Scenarios.Input;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Studies.Exact;
using HeleShaw.Verification.Suites;
using Json.Schema;

namespace HeleShaw.Tests.Suites;

/// <summary>The schema for editors, and the samples in the manual, agree with the reader.</summary>
internal sealed partial class SuiteSchemaTests
{
    private const string Without = "without";

    private static readonly JsonElement Text = EmbeddedFiles.Json("suite.schema.json").Element;
    private static readonly JsonSchema Schema = Schemas.Named("suite");

    [Test]
    public void BuiltInSuiteIsValidAsWrittenAndAsResolved()
    {
        Assert.That(Schema.Evaluate(EmbeddedFiles.Json("suite.json").Element).IsValid);
        Assert.That(Schema.Evaluate(Rig.Suite.Resolved).IsValid);
    }

    [TestCase("""{ "study": [] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow" }] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow", "scenario": "a.json", "steps": [1, 2] }] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow", "scenario": { "tau": 1 } }] }""")]
    [TestCase("{}")]
    [TestCase("""{ "replay": {}, "studies": [] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "richardson", "scenario": "builtin:mixed-1d" }] }""")]
    [TestCase(
        """{ "studies": [{ "id": "a", "kind": "sized", "scenario": "builtin:paper-ball-1d", "steps": [2, 2] }] }"""
    )]
    [TestCase(
        """
            { "studies": [{ "id": "a", "kind": "evi", "scenario": "builtin:mixed-1d", "steps": [4, 6], "cells": [8, 16] }] }
            """
    )]
    public void MistakesAreInvalid(string suite)
    {
        Assert.That(Schema.Evaluate(JsonElement.Parse(suite)).IsValid, Is.False);
        Assert.That(Refusal(JsonElement.Parse(suite)), Is.Not.Null);
    }

    [TestCaseSource(nameof(Examples))]
    public void SchemaAndReaderAgreeOnEverySlipInAStudy(JsonObject example)
    {
        using var scope = Assert.EnterMultipleScope();
        Func<JsonObject, JsonObject?>[] parts = [study => study, study => study["exact"] as JsonObject];
        foreach (var part in parts.Where(part => part(example) is not null))
        {
            foreach (var (what, apply) in Slips(part(example)!))
            {
                var study = example.DeepClone().AsObject();
                apply(part(study)!);
                var suite = JsonSerializer.SerializeToElement(new { studies = new[] { study } });
                string? refusal = Refusal(suite);

                // The default of an optional key may not suit this scenario, which only the reader can tell.
                bool unsuited =
                    what.StartsWith(Without, StringComparison.Ordinal)
                    && refusal?.Contains("is missing", StringComparison.Ordinal) == false;
                if (!unsuited)
                {
                    Assert.That(Schema.Evaluate(suite).IsValid, Is.EqualTo(refusal is null), $"{what}: {refusal}");
                }
            }
        }
    }

    /// <summary>A validator loads one draft at a time, and finds the schema behind a reference by its id.</summary>
    [Test]
    public void EverySchemaIsOfOneDraftAndIsNamedAfterItsFile()
    {
        string[] names =
        [
            .. typeof(EmbeddedFiles)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.EndsWith(".schema.json", StringComparison.Ordinal)),
        ];
        string Each(string name, string key) => EmbeddedFiles.Json(name).Required(key).Text();

        Assert.That(names.Select(name => Each(name, "$id")), Is.Not.Empty.And.EqualTo(names));
        Assert.That(
            names.Select(name => Each(name, "$schema")),
            Has.All.EqualTo("https://json-schema.org/draft/2020-12/schema")
        );
    }

    [Test]
    public void SchemaListsWhatTheReaderKnows()
    {
        JsonElement At(string path) => path.Split('/').Aggregate(Text, (node, key) => node.GetProperty(key));
        IEnumerable<string?> Words(string path, string key) =>
            At(path)
                .EnumerateArray()
                .Select(branch => branch.GetProperty("properties").GetProperty(key))
                .SelectMany(word =>
                    word.TryGetProperty("enum", out var several)
                        ? several.EnumerateArray().ToArray()
                        : [word.GetProperty("const")]
                )
                .Select(word => word.GetString());

        Assert.That(
            At("properties").EnumerateObject().Select(key => key.Name),
            Is.EquivalentTo(Suite.Keys.Append("$schema"))
        );
        Assert.That(Words("$defs/study/oneOf", "kind"), Is.EquivalentTo(StudyKinds.All.Select(kind => kind.Name)));
        Assert.That(
            Words("$defs/exact/oneOf", "solution"),
            Is.EquivalentTo(ExactProblem.All.Select(exact => exact.Name).Append(ExactProblem.Direct))
        );
    }

    [Test]
    public void SamplesInTheManualPass()
    {
        string[] samples =
        [
            .. JsonBlock()
                .Matches(File.ReadAllText(Repository.PathOf("docs", "suites.md")))
                .Select(match => match.Groups[1].Value),
        ];
        Assert.That(samples, Is.Not.Empty);
        foreach (string sample in samples)
        {
            using var folder = new TempFolder();
            folder.Write("suite.json", sample);

            Assert.That(Schema.Evaluate(JsonInput.Parse(sample, "sample").Element).IsValid, sample);
            Assert.That(
                Tool.Run(folder.Path, "verify", "--suite", "suite.json", "--profile", "quick", "--out", "out").ExitCode,
                Is.Zero,
                sample
            );
        }
    }

    /// <summary>The first study of each kind and exact solution in the built-in suite.</summary>
    private static IEnumerable<TestCaseData> Examples() =>
        EmbeddedFiles
            .Json("suite.json")
            .Required("studies")
            .Items()
            .Select(study => JsonSerializer.SerializeToNode(study.Element)!.AsObject())
            .DistinctBy(study => $"{study["kind"]} {study["exact"]?["solution"]}")
            .Select(study => new TestCaseData(study).SetArgDisplayNames($"{study["id"]}"));

    /// <summary>Slips that are wrong, or right, whatever the scenario is.</summary>
    private static IEnumerable<(string What, Action<JsonObject> Apply)> Slips(JsonObject original)
    {
        yield return ("an unknown key", node => node["colour"] = 1);
        foreach (var (key, value) in original)
        {
            yield return ($"{Without} {key}", node => node.Remove(key));
            yield return ($"{key} null", node => node[key] = null);
            yield return ($"{key} negative", node => node[key] = value is JsonArray ? new JsonArray(-3, -2, -1) : -1);
        }

        // Lists are cut together, since a schema cannot say that two have one length.
        foreach (int length in new[] { 0, 1, 2 })
        {
            yield return ($"lists of {length}", node => Cut(node, length));
        }
    }

    private static void Cut(JsonObject node, int length)
    {
        foreach (var list in node.Select(member => member.Value).OfType<JsonArray>().Where(list => list.Count > length))
        {
            list.RemoveRange(length, list.Count - length);
        }
    }

    private static string? Refusal(JsonElement suite)
    {
        try
        {
            Suite.FromResolved(suite);
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
