using System.Text;
using System.Text.Json;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Embedded;
using Json.Schema;

namespace HeleShaw.Tests.Scenarios;

internal sealed class ScenarioTests
{
    private const string Plain = """
        { "domain": { "size": [1, 0.5], "cells": [10, 5] },
          "initial": [ { "shape": "ball", "center": [0.3, 0.25], "radius": 0.2 } ],
          "tau": 0.01, "steps": 10 }
        """;

    private static readonly JsonElement SchemaText = EmbeddedFiles.Json("scenario.schema.json").Element;
    private static readonly JsonSchema Schema = Schemas.Named("scenario");

    private static Scenario Read(string text) => ScenarioReader.Read(JsonInput.Parse(text, "s.json"));

    private static string Edited(string old, string replacement)
    {
        string edited = Plain.Replace(old, replacement, StringComparison.Ordinal);
        Assert.That(edited, Is.Not.EqualTo(Plain));
        return edited;
    }

    [Test]
    public void DefaultsAreThoseOfTheContract()
    {
        Scenario s = Read(Plain);
        Assert.That(s.Parameters, Is.EqualTo(new StepParameters(1, 0.01, 0.1 * 0.1)));
        Assert.That(
            (s.Walls, s.Engine, s.Scheme, s.Tolerance),
            Is.EqualTo((Walls.Permeable, EngineKind.Newton, TimeScheme.GradientFlow, 1e-8))
        );
        Assert.That(((BallShape)s.Initial.Single()).Density, Is.EqualTo(1));
    }

    [TestCase("\"tau\": 0.01", "\"tau\": 0.5", "2·tau·lambda is 1")]
    [TestCase("\"tau\": 0.01,", "", "\"tau\" is missing")]
    [TestCase("\"tau\": 0.01", "\"tau\": 0.01, \"TAU\": 0.02", "given twice")]
    [TestCase("0.01", "null", "tau: found null")]
    [TestCase("0.01", "\"0.01\"", "without quotes")]
    [TestCase("0.01", "1e999", "tau: found 1e999")]
    [TestCase("0.01", "NaN", "line 3, column 10")]
    [TestCase("0.01", "0,01", "decimal point")]
    [TestCase("0.01", "-0.01", "above 0")]
    [TestCase("\"steps\": 10 }", "\"steps\": 10", "ends too soon")]
    [TestCase("\"steps\": 10", "\"steps\": 2.5", "steps: found 2.5; write a whole number")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"lamda\": 2", "unknown key \"lamda\". Did you mean \"lambda\"?")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"eps\": 2", "Did you mean \"epsilon\"?")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"colour\": 2", "Use one of: domain, initial")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"engine\": \"netwon\"", "Did you mean \"newton\"?")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"engine\": 1", "engine: found 1")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"growthExponent\": 2", "Add \"scheme\": \"splitting\"")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"formatVersion\": 2, \"new\": 1", "Install a newer one")]
    [TestCase("\"steps\": 10", "\"steps\": 10, \"\\ud800\": 1", "half of a character")]
    [TestCase("0.01", "0.3, \"scheme\": \"splitting\"", "Take tau below 0.25")]
    [TestCase("[10, 5]", "[10, 10]", "domain: The cells are not cubes")]
    [TestCase("[10, 5]", "[20000, 10000]", "product at most 67108864")]
    [TestCase("[10, 5]", "[10, 0]", "domain.cells[1]")]
    [TestCase("\"center\"", "\"centre\"", "initial[0]: unknown key \"centre\". Did you mean \"center\"?")]
    [TestCase("\"shape\"", "\"shpae\"", "Did you mean \"shape\"?")]
    [TestCase("[0.3, 0.25]", "[0.3]", "initial[0].center: found 1 coordinates; write 2")]
    [TestCase("0.2 }", "0.2, \"density\": 1.5 }", "initial[0].density: found 1.5; write a number from 0 to 1")]
    [TestCase("0.2 }", "0.2 }, { \"shape\": \"box\", \"min\": [0, 1], \"max\": [1, 0] }", "initial[1]: along y")]
    [TestCase("0.2 }", "0.2 }, { \"shape\": \"values\", \"values\": [1] }", "each of the 50 cells")]
    [TestCase("0.2 }", "0.2 }, { \"shape\": \"file\", \"path\": \"a.npy\" }", "cannot name a file")]
    public void BadInputNamesTheFileTheKeyAndTheCure(string old, string replacement, string message) =>
        Assert.That(
            () => Read(Edited(old, replacement)),
            Throws
                .TypeOf<InputException>()
                .With.Message.StartsWith("s.json: ")
                .And.Message.Contains(message)
                .And.Message.Not.Contains("Parameter")
        );

    [TestCase("\"steps\": 10 }", "\"STEPS\": 1e1, /* a */ \"$schema\": \"x\", \"format_version\": 1, } // b")]
    [TestCase("\"ball\"", "\"Ball\"")]
    [TestCase("\n", " // note\r")]
    [TestCase("\"steps\": 10", "\"steps\": 10.0, \"Scheme\": \"GradientFlow\", \"lambda\": 1")]
    public void SpellingAndLayoutDoNotChangeTheHash(string old, string replacement) =>
        Assert.That(ScenarioWriter.Hash(Read(Edited(old, replacement))), Is.EqualTo(ScenarioWriter.Hash(Read(Plain))));

    [Test]
    public void AnyUsualEncodingIsRead(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE", "latin1")] string name,
        [Values] bool mark
    )
    {
        using var folder = new TempFolder();
        folder.Write("é.csv", "0.25\n1\n");
        var encoding = Encoding.GetEncoding(name);
        const string Text = """
            { "domain": { "size": [1], "cells": [2] }, "initial": [{ "shape": "file", "path": "é.csv" }], "tau": 0.1, "steps": 1 }
            """;
        File.WriteAllBytes(
            folder.PathOf("s.json"),
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]
        );
        Assert.That(ScenarioReader.Load(folder.PathOf("s.json")).Rasterize().Density, Is.EqualTo(new[] { 0.25, 1 }));
    }

    [Test]
    public void SizeAndNestingAreLimited()
    {
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder.PathOf("huge.json")))
        {
            file.SetLength((JsonInput.MaxMegabytes << 20) + 1);
        }

        Assert.That(
            () => ScenarioReader.Load(folder.PathOf("huge.json")),
            Throws.TypeOf<InputException>().With.Message.Contains("limit of 64 MB")
        );
        Assert.That(
            () => Read(new string('[', 100_000)),
            Throws.TypeOf<InputException>().With.Message.Contains("nesting is 32")
        );
    }

    [TestCase("1,0\n0,0\n0,0.5", "", null)]
    [TestCase("0,1\n1,1\n1,0.5", ", \"invert\": true", null)]
    [TestCase("1,0,0\n0,0,0.5", "", "Transpose it")]
    [TestCase("1,0,0,0,0,0.5", "", "Reshape it")]
    [TestCase("1,0\n0,0", "", "has the shape [2, 2], but the grid has [3, 2] cells")]
    [TestCase("1,0\n0,255\n0,0", "", "the value at [1, 1] is 255")]
    public void AFileMustFitTheGrid(string table, string keys, string? message)
    {
        using var folder = new TempFolder();
        folder.Write("rho.csv", table);
        string path = folder.Write(
            "s.json",
            $$"""
            { "domain": { "size": [3, 2], "cells": [3, 2] }, "initial": [{ "shape": "file", "path": "rho.csv"{{keys}} }],
              "tau": 0.1, "steps": 1 }
            """
        );
        Assert.That(
            () => ScenarioReader.Load(path).Rasterize().Density,
            message is null
                ? Is.EqualTo(new[] { 1, 0, 0, 0, 0, 0.5 })
                : Throws
                    .TypeOf<InputException>()
                    .With.Message.Contains("initial[0].path: ")
                    .And.Message.Contains(message)
        );
    }

    [Test]
    public void LostDensityAndIdleShapesAreWarnedOf()
    {
        var warnings = new List<string>();
        StepProblem problem = (
            Read(Plain) with
            {
                Initial = [new BoxShape([0, 0], [0.2, 0.5]), new BallShape([5, 5], 1)],
                Obstacles = [new BoxShape([0.1, 0], [0.3, 0.5]), new BoxShape([0.7, 0], [0.72, 0.5])],
            }
        ).Rasterize(warnings.Add);
        Assert.That(problem.Density.Sum(), Is.EqualTo(5));
        Assert.That(
            string.Join('\n', warnings),
            Does.Match(
                @"^initial\[1\] lies outside.*\n.*obstacles\[1\] blocks no cell.*\n.*5 of the cells.*0\.05 is left out\.$"
            )
        );
    }

    [Test]
    public void AProblemIsWrittenWithoutLoss()
    {
        var domain = new Domain(
            new Grid([3, 1, 2], [1, 1 / 3.0, 2 / 3.0]),
            [false, true, false, false, false, false],
            Walls.Solid
        );
        var problem = new StepProblem(
            domain,
            [double.Epsilon, 0, Math.BitDecrement(1), 1, 0.1, 1 / 3.0],
            new(Math.PI, 0.01 / 3, 1e-7 / 3, true)
        );
        StepProblem again = Read(ScenarioWriter.ToText(Scenario.Of(problem))).Rasterize();
        Assert.That(again.Density, Is.EqualTo(problem.Density.ToArray()));
        Assert.That(again.Domain.Obstacles, Is.EqualTo(domain.Obstacles.ToArray()));
        Assert.That(
            (again.Parameters, again.Domain.Walls, again.Domain.Grid.Spacing),
            Is.EqualTo((problem.Parameters, Walls.Solid, 1 / 3.0))
        );
    }

    [Test]
    public void EveryKeySurvivesWritingAndIsInTheSchema()
    {
        Scenario full = Read(Plain) with
        {
            Obstacles = [new BoxShape([0.6, 0], [0.7, 0.3])],
            Walls = Walls.Solid,
            Model = new PapersModel { Lambda = 2, GrowthExponent = 3 },
            Epsilon = 1e-3,
            Engine = EngineKind.Scaling,
            Scheme = TimeScheme.Splitting,
            Debias = true,
            Tolerance = 1e-6,
            MaxIterations = 7,
            FrameEvery = 2,
        };
        Scenario again = Read(ScenarioWriter.ToText(full));
        Assert.That(
            again with
            {
                Grid = full.Grid,
                Initial = full.Initial,
                Obstacles = full.Obstacles,
            },
            Is.EqualTo(full)
        );
        Assert.That(
            ScenarioWriter.Hash(again),
            Is.EqualTo(ScenarioWriter.Hash(full)).And.Not.EqualTo(ScenarioWriter.Hash(Read(Plain)))
        );
        Assert.That(Schema.Evaluate(ScenarioWriter.ToJson(full)).IsValid);

        static IEnumerable<string> Names(JsonElement node) =>
            node.GetProperty("properties").EnumerateObject().Select(key => key.Name);
        Assert.That(Names(SchemaText), Is.EquivalentTo(ScenarioReader.Keys.Append("$schema")));
        Assert.That(
            SchemaText.GetProperty("$defs").GetProperty("shape").GetProperty("oneOf").EnumerateArray().Select(Names),
            Is.EqualTo(ShapeReader.Keys.Values.Select(keys => keys.Prepend("shape").Append("density")))
        );
    }

    [TestCase("\"tau\": 0.01,", "\"tau\": 0,")]
    [TestCase("\"center\"", "\"centre\"")]
    [TestCase("0.2 }", "0.2, \"density\": 1.5 }")]
    [TestCase("0.01", "0.01, \"growthExponent\": 2")]
    public void TheSchemaRefusesWhatTheReaderDoes(string old, string replacement) =>
        Assert.That(Schema.Evaluate(JsonElement.Parse(Edited(old, replacement))).IsValid, Is.False);

    [Test]
    public void TheManualShowsTheExampleFileAndEveryKey()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs", "scenarios.md"));
        string example = Repository.PathOf("docs", "examples", "wall.json");
        Assert.That(manual, Does.Contain(File.ReadAllText(example)));
        Assert.That(ScenarioReader.Load(example).Rasterize(Assert.Fail).Domain.HasObstacles);
        Assert.That(
            ScenarioReader.Keys.Where(key => !manual.Contains($"| `{key}", StringComparison.Ordinal)),
            Is.Empty
        );
    }

    [Test]
    public void TheShippedScenariosMeetTheSchema()
    {
        string[] paths = Directory.GetFiles(Repository.PathOf("verification", "scenarios"), "*.json");
        Assert.That(paths, Is.Not.Empty);
        Assert.That(paths.Where(path => !Schema.Evaluate(JsonInput.Load(path).Element).IsValid), Is.Empty);
    }
}
