using System.CommandLine;
using System.Text;
using System.Text.Json;
using HeleShaw.Cli.Commands;
using HeleShaw.Cli.Configuration;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Embedded;

namespace HeleShaw.Tests.Cli;

internal sealed class SettingsTests
{
    private readonly VerifySettings options = new();
    private readonly List<string> warnings = [];
    private TempFolder folder = null!;

    [SetUp]
    public void CreateFolder()
    {
        folder = new TempFolder();
        warnings.Clear();
    }

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [Test]
    public void FlagsOverrideVariablesWhichOverrideTheFile()
    {
        string file = folder.Write("s.json", """{ "profile": "deep", "seed": 2, "filter": "a", "replyTimeout": 9 }""");

        using var settings = Read(file, "--filter c", ("SEED", "3"), ("FILTER", "b"), ("REPLY_TIMEOUT", " "));

        Assert.That(
            settings.Given.Select(given => $"{given.Name}={given.Value}"),
            Is.EqualTo(new[] { "profile=deep", "filter=c", "seed=3", "replyTimeout=9" })
        );
        Assert.That(settings.SourceOf(options.Profile), Is.EqualTo($"{file}: profile"));
        Assert.That(settings.SourceOf(options.Seed), Does.EndWith("_SEED"));
        Assert.That((settings[options.HelloTimeout], settings[options.Baseline]), Is.EqualTo(("30", (string?)null)));
    }

    [Test]
    public void TheFileIsReadAsAScenarioIs([Values("utf-8", "utf-16", "latin1")] string encoding)
    {
        const string Text = """
            { "$schema": "x", /* note */ "Solver_Command": "gö", "SEED": 18446744073709551615,
              "baseline": "é\\old", "profile": "Quick", }
            """;
        File.WriteAllText(folder.PathOf("s.json"), Text, Encoding.GetEncoding(encoding));

        using var settings = Read(folder.PathOf("s.json"), "--golden here");

        Assert.That(settings[options.SolverCommand], Is.EqualTo("gö"));
        Assert.That(VerifySettings.ParseSeed(settings[options.Seed]!), Is.EqualTo(ulong.MaxValue));
        Assert.That(VerifySettings.ParseProfile(settings[options.Profile]!), Is.EqualTo(Profile.Quick));
        Assert.That(
            (settings[options.Baseline], settings[options.Golden]),
            Is.EqualTo((folder.PathOf("é", "old"), "here"))
        );
    }

    [TestCase("""{ "profil": "quick" }""", "unknown key \"profil\". Did you mean \"profile\"?")]
    [TestCase("""{ "list": true }""", "unknown key \"list\"")]
    [TestCase("""{ "seed": 1, "Seed": 2 }""", "given twice")]
    [TestCase("""{ "profile": "quik" }""", "profile: unknown value \"quik\". Did you mean \"quick\"?")]
    [TestCase("""{ "profile": 1 }""", "profile: found 1")]
    [TestCase("""{ "seed": null }""", "seed: found null")]
    [TestCase("""{ "seed": "1" }""", "without quotes")]
    [TestCase("""{ "seed": -1 }""", "seed: found -1; write a whole number")]
    [TestCase("""{ "seed": 1.5 }""", "seed: found 1.5")]
    [TestCase("""{ "seed": 18446744073709551616 }""", "whole number")]
    [TestCase("""{ "replyTimeout": 0 }""", "replyTimeout: found 0; write a number of seconds")]
    [TestCase("""{ "helloTimeout": "NaN" }""", "helloTimeout: found the text")]
    [TestCase("""{ "solverCommand": ["a", "b"] }""", "solverCommand: found [")]
    [TestCase("""{ "suite": " " }""", "suite: this is blank")]
    [TestCase("""{ "shard": "0/2" }""", "count from 1")]
    [TestCase("""{ "$schema": {} }""", "$schema: found {}")]
    [TestCase("""{ "formatVersion": 2, "new": 1 }""", "Install a newer one")]
    [TestCase("[]", "an object")]
    public void ReaderAndSchemaRefuseAMistakeEvenIfAFlagOverridesIt(string text, string cause)
    {
        string file = folder.Write("s.json", text);

        Assert.That(
            () => Read(file, "--seed 1 --profile quick"),
            Throws.TypeOf<InputException>().With.Message.StartsWith(file).And.Message.Contains(cause)
        );
        Assert.That(Schemas.Named("settings").Evaluate(JsonElement.Parse(text)).IsValid, Is.False);
    }

    [Test]
    public void ABadVariableIsRefusedAndAnUnknownOneIsNamed()
    {
        Assert.That(
            () => Read(null, "", ("HELLO_TIMEOUT", "NaN")),
            Throws.TypeOf<InputException>().With.Message.Contains("_HELLO_TIMEOUT: found NaN")
        );

        using var settings = Read(null, "", ("SEEED", "2"));

        Assert.That(settings.GoBeyondFlags, Is.False);
        Assert.That(warnings.Single(), Does.Contain("SEEED is not a setting").And.EndWith("\"SEED\"?"));
    }

    [Test]
    public void TheSchemaAndTheManualListEverySetting()
    {
        var keys = EmbeddedFiles.Json("settings.schema.json").Required("properties").Element.EnumerateObject();
        string manual = File.ReadAllText(Repository.PathOf("docs", "commands.md"));

        Assert.That(
            keys.Select(key => key.Name),
            Is.EquivalentTo(options.All.Select(setting => setting.Key).Concat(["$schema", "formatVersion"]))
        );
        Assert.That(
            options
                .All.Select(setting => setting.Option.Name)
                .Where(name => !manual.Contains($"`{name}", StringComparison.Ordinal)),
            Is.Empty
        );
    }

    [Test]
    public void ABareVerifyTakesTheFileAndRecordsItWhileReproduceIgnoresIt()
    {
        folder.Write("suite.json", SmallSuite.Text);
        folder.Write(Settings.FileName, """{ "suite": "suite.json", "filter": "ball-1", "out": "out", "seed": 5 }""");

        var result = Tool.Run(
            folder.Path,
            new Dictionary<string, string> { ["HELESHAW_SEED"] = "7", ["HELESHAW_COMMIT"] = "v2" },
            "verify"
        );
        folder.Write(Settings.FileName, "damaged");
        var rerun = Tool.Run(
            folder.Path,
            new Dictionary<string, string> { ["HELESHAW_SEED"] = "bad" },
            "reproduce",
            "out"
        );

        var provenance = ResultsFile.Read(folder.PathOf("out")).Provenance;
        using var scope = Assert.EnterMultipleScope();
        Assert.That(result.Output, Does.Contain("1 of 1 check passed"));
        Assert.That(result.Error, Does.Match(@"^Settings: .*heleshaw\.json"));
        Assert.That(
            (provenance.Seed, provenance.SettingsFile, provenance.SolverCommit),
            Is.EqualTo((7, Settings.FileName, "v2"))
        );
        Assert.That(provenance.Settings, Does.Contain(new GivenSetting("seed", "7", "HELESHAW_SEED")));
        Assert.That(rerun.Output, Does.Contain("identical bit for bit"));
    }

    [Test]
    public void AReplayIsNotHeldToTheStandingFilterOrBaseline()
    {
        folder.Write(Settings.FileName, """{ "filter": "study/", "baseline": "absent", "shard": "2/2" }""");
        string suite = Repository.PathOf(
            "verification",
            "HeleShaw.Tests",
            "Compatibility",
            "d0332f6",
            "growth-law.suite.json"
        );

        var result = Tool.Run(folder.Path, "verify", "--suite", suite, "--dry-run");

        Assert.That(result.Output, Does.Contain("Ready to run 1 check"), result.ToString());
    }

    [TestCase("""{ "baseline": "absent" }""", "no such file")]
    [TestCase("""{ "golden": "absent" }""", "does not exist")]
    [TestCase("""{ "solverCommand": "exit 2" }""", "solverCommand: The solver did not start")]
    public void ADryRunFindsWhatIsMissingAndWritesNothing(string text, string cause)
    {
        folder.Write("suite.json", SmallSuite.Text);
        folder.Write("s.json", text);

        var result = Tool.Run(folder.Path, "verify", "--settings", "s.json", "--suite", "suite.json", "--dry-run");

        Assert.That((result.ExitCode, Directory.GetDirectories(folder.Path).Length), Is.EqualTo((2, 0)));
        Assert.That(result.Error, Does.Contain(cause));
    }

    /// <summary>The variables get a prefix of their own, so that no process of another test sees them.</summary>
    private Settings Read(string? file, string flags, params (string Name, string Value)[] variables)
    {
        string prefix = $"T{Guid.NewGuid():N}_";
        Array.ForEach(variables, variable =>
            Environment.SetEnvironmentVariable(prefix + variable.Name, variable.Value)
        );
        var command = new Command("verify");
        options.All.ToList().ForEach(setting => command.Add(setting.Option));
        return new Settings(command.Parse(flags), options.All, file, warnings.Add, prefix);
    }
}
