using System.Text.Json;
using System.Text.RegularExpressions;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Studies.Exact;
using HeleShaw.Verification.Suites;
using Json.Schema;

namespace HeleShaw.Tests.Suites;

/// <summary>The schema for editors, and the samples in the manual, agree with the reader.</summary>
internal sealed partial class SuiteSchemaTests
{
    private static readonly JsonElement Text = EmbeddedFiles.Json("suite.schema.json").Element;
    private static readonly JsonSchema Schema = Build();

    [Test]
    public void BuiltInSuiteIsValidAsWrittenAndAsResolved()
    {
        Assert.That(Schema.Evaluate(EmbeddedFiles.Json("suite.json").Element).IsValid);
        Assert.That(Schema.Evaluate(Suite.Load(null).Resolved).IsValid);
    }

    [TestCase("""{ "study": [] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow" }] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow", "scenario": "a.json", "steps": [1, 2] }] }""")]
    [TestCase("""{ "studies": [{ "id": "a", "kind": "flow", "scenario": { "tau": 1 } }] }""")]
    public void MistakesAreInvalid(string suite) =>
        Assert.That(Schema.Evaluate(JsonElement.Parse(suite)).IsValid, Is.False);

    [Test]
    public void SchemaListsWhatTheReaderKnows()
    {
        JsonElement At(string path) => path.Split('/').Aggregate(Text, (node, key) => node.GetProperty(key));
        var kinds = At("$defs/study/oneOf")
            .EnumerateArray()
            .Select(kind => kind.GetProperty("properties").GetProperty("kind"))
            .SelectMany(kind =>
                kind.TryGetProperty("enum", out var several)
                    ? several.EnumerateArray().ToArray()
                    : [kind.GetProperty("const")]
            );

        Assert.That(
            At("properties").EnumerateObject().Select(key => key.Name),
            Is.EquivalentTo(Suite.Keys.Append("$schema"))
        );
        Assert.That(kinds.Select(kind => kind.GetString()), Is.EquivalentTo(StudyKinds.All.Select(kind => kind.Name)));
        Assert.That(
            At("$defs/exact/properties/solution/enum").Deserialize<string[]>(),
            Is.EquivalentTo(ExactProblem.All.Select(exact => exact.Name))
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

    private static JsonSchema Build()
    {
        var options = new BuildOptions { SchemaRegistry = new SchemaRegistry() };
        JsonSchema.Build(
            EmbeddedFiles.Json("scenario.schema.json").Element,
            options,
            new Uri("file:///schemas/scenario.schema.json")
        );
        return JsonSchema.Build(Text, options, new Uri("file:///schemas/suite.schema.json"));
    }

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
