namespace HeleShaw.Verification.Snapshots;

/// <summary>Where the golden files are.</summary>
internal static class GoldenFiles
{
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
}
