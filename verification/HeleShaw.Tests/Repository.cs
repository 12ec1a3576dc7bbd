using System.Text.Json;

namespace HeleShaw.Tests;

/// <summary>Finds the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>The text of a file in docs/examples.</summary>
    public static string Example(string name) => File.ReadAllText(PathOf("docs", "examples", name));

    /// <summary>The rows of a file in references/data.</summary>
    public static JsonElement[] ReferenceData(string name) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(PathOf("references", "data", name)))!;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Verification.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
