using System.Reflection;
using System.Text.Json.Nodes;
using HeleShaw.Results.Storage;

namespace HeleShaw.Tests.Compatibility;

/// <summary>Programs and stored files of a release keep working. Its folder's README.md says how each was made.</summary>
internal abstract class ReleaseTests(string commit)
{
    private readonly string folder = Repository.PathOf("verification", "HeleShaw.Tests", "Compatibility", commit);

    protected TempFolder Work { get; private set; } = null!;

    [SetUp]
    public void CopyTheFiles()
    {
        Work = new TempFolder();
        foreach (string file in Directory.GetFiles(folder))
        {
            File.Copy(file, Work.PathOf(Path.GetFileName(file)));
        }
    }

    [TearDown]
    public void RemoveThem() => Work.Dispose();

    [Test]
    public void AProgramCompiledAgainstTheReleasedLibrariesRuns()
    {
        MethodInfo main = Assembly.LoadFrom(Directory.GetFiles(folder, "*.dll").Single()).EntryPoint!;
        Assert.That(main.Invoke(null, [Array.Empty<string>()]), Is.Zero);
    }

    [Test]
    public void ResultsOpenWholeAndAreDrawn()
    {
        string[] names = [.. Directory.GetFiles(folder, "results-*.json").Select(Path.GetFileName)!];
        Assert.That(names, Has.Length.EqualTo(2));
        foreach (string name in names)
        {
            RunResult run = ResultsFile.Read(Work.PathOf(name));
            Assert.That(
                Lost(JsonNode.Parse(Work.Read(name)), JsonNode.Parse(ResultsFile.Serialize(run)), name),
                Is.Empty
            );
            Succeeds("report", name, "--out", "drawn");
            Assert.That(Work.Read("drawn", "report.html"), Does.Contain(run.Checks[^1].Id));
        }
    }

    [Test]
    public void ResultsAreReproduced() => Succeeds("reproduce", "results-built-in.json");

    /// <summary>The places where a stored value is missing from, or differs in, what was read and written again.</summary>
    private static IEnumerable<string> Lost(JsonNode? stored, JsonNode? now, string path) =>
        (stored, now) switch
        {
            (JsonObject old, JsonObject fresh) => old.SelectMany(member =>
                Lost(member.Value, fresh[member.Key], $"{path}.{member.Key}")
            ),
            (JsonArray old, JsonArray fresh) when old.Count == fresh.Count => old.SelectMany(
                (item, i) => Lost(item, fresh[i], $"{path}[{i}]")
            ),
            _ => JsonNode.DeepEquals(stored, now) ? [] : [path],
        };

    protected ToolResult Succeeds(params string[] arguments)
    {
        ToolResult result = Tool.Run(Work.Path, arguments);
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        return result;
    }
}
