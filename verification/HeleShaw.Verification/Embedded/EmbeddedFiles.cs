using System.Reflection;

namespace HeleShaw.Verification.Embedded;

/// <summary>The JSON files that the library carries: the suite, the schemas and verification/scenarios.</summary>
internal static class EmbeddedFiles
{
    private const string ScenarioFolder = "scenarios/";

    private static readonly Assembly Assembly = typeof(EmbeddedFiles).Assembly;

    /// <summary>The built-in scenarios' names, without the extension, in order.</summary>
    public static IReadOnlyList<string> ScenarioNames { get; } =
    [
        .. Assembly
            .GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ScenarioFolder, StringComparison.Ordinal))
            .Select(resource => Path.GetFileNameWithoutExtension(resource))
            .Order(StringComparer.Ordinal),
    ];

    public static JsonInput Json(string name)
    {
        using var reader = new StreamReader(
            Assembly.GetManifestResourceStream(name)
                ?? throw new InputException($"{name}: the tool has no such built-in file.")
        );
        return JsonInput.Parse(reader.ReadToEnd(), name);
    }

    public static Scenario Scenario(string name) => ScenarioReader.Read(Json($"{ScenarioFolder}{name}.json"), name);
}
