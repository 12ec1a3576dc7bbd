using VerifyTests;

namespace HeleShaw.Verification.Snapshots;

/// <summary>Has Verify judge a snapshot, with <see cref="SnapshotComparer"/> as its comparer.</summary>
internal static class SnapshotVerifier
{
    /// <inheritdoc cref="SnapshotComparer.Compare"/>
    public static SnapshotComparison Verify(string? golden, string received, Func<string, Tolerance> toleranceOf)
    {
        // Verify passes equal texts without asking its comparer, and would so pass NaN on both sides. Hence the
        // comparer goes first.
        var comparison = SnapshotComparer.Compare(golden, received, toleranceOf);
        var settings = new VerifySettings();
        settings.DisableDiff();
        settings.DisableRequireUniquePrefix();
        settings.UseStringComparer(
            (_, _, _) =>
                Task.FromResult(
                    comparison.Failure is null ? CompareResult.Equal : CompareResult.NotEqual(comparison.Failure)
                )
        );

        // Verify writes beside the golden file, which may be embedded or read-only, so it works on a copy.
        var folder = Directory.CreateTempSubdirectory("heleshaw-snapshot-");
        try
        {
            if (golden is not null)
            {
                File.WriteAllText(
                    Path.Combine(folder.FullName, GoldenFiles.FileName("snapshot")),
                    golden.ReplaceLineEndings("\n")
                );
            }

            using var verifier = new InnerVerifier(folder.FullName, "snapshot", settings);
            verifier.Verify(received).GetAwaiter().GetResult();
            return comparison;
        }
        catch (Exception error) when (error.GetType().Name == "VerifyException")
        {
            // Verify keeps its exception's type internal.
            return comparison with { Failure = comparison.Failure ?? "Verify rejects the snapshot" };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
