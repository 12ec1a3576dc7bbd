namespace HeleShaw.Verification.Snapshots;

/// <summary>Finds and reads golden files: in a folder, or for a null folder those embedded in the tool.</summary>
internal static class GoldenFiles
{
    private const string ResourcePrefix = "golden/";

    // A failed test leaves such a file beside the golden one.
    private const string ReceivedEnding = ".received.txt";

    public static string FileName(string snapshot) => $"{snapshot}.verified.txt";

    /// <summary>A snapshot's golden text; null if it has none.</summary>
    public static string? Read(string? folder, string snapshot)
    {
        if (folder is not null)
        {
            string path = Path.Combine(folder, FileName(snapshot));
            return File.Exists(path) ? File.ReadAllText(path) : null;
        }

        using var stream = typeof(GoldenFiles).Assembly.GetManifestResourceStream(ResourcePrefix + FileName(snapshot));
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }

    /// <summary>The names of the text files that no snapshot reads.</summary>
    public static IReadOnlyList<string> Orphans(string? folder) =>
        [
            .. Names(folder)
                .Except(SnapshotCatalogue.All.Select(snapshot => FileName(snapshot.Name)))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The golden folder of the checkout that holds the current folder; null outside one.</summary>
    public static string? FindInCheckout()
    {
        for (var folder = new DirectoryInfo(Environment.CurrentDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "solver", "HeleShaw.Solver", "HeleShaw.Solver.csproj")))
            {
                return Path.Combine(folder.FullName, "references", "golden");
            }
        }

        return null;
    }

    private static IEnumerable<string> Names(string? folder) =>
        folder switch
        {
            null => typeof(GoldenFiles)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
                .Select(name => name[ResourcePrefix.Length..]),
            _ when Directory.Exists(folder) => new DirectoryInfo(folder)
                .EnumerateFiles("*.txt")
                .Select(file => file.Name)
                .Where(name => !name.EndsWith(ReceivedEnding, StringComparison.Ordinal)),
            _ => [],
        };
}
