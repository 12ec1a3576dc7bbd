using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Snapshots;

/// <summary>The one writer of golden files.</summary>
internal static class Acceptance
{
    /// <summary>
    /// Rewrites the golden files that no longer match, and removes retired ones, if the other checks allow it.
    /// </summary>
    /// <param name="folder">The golden folder.</param>
    /// <param name="reason">Why, which each rewritten file records.</param>
    /// <param name="gate">A run of the properties and the studies.</param>
    /// <param name="cancellation">Stops the solves, all of which come before the first write.</param>
    /// <returns>A line for each change; null if it refused, because the run did not pass.</returns>
    public static IReadOnlyList<string>? Accept(
        string folder,
        string reason,
        RunResult gate,
        CancellationToken cancellation
    )
    {
        if (gate.Verdict != Verdict.Pass)
        {
            return null;
        }

        string Take(Snapshot snapshot) =>
            SnapshotText.Write(
                snapshot.Take(new CheckContext(snapshot.TightSolver, 0) { Cancellation = cancellation }),
                reason
            );
        var taken = SnapshotCatalogue.All.Select(snapshot => (snapshot, Take(snapshot))).ToList();
        List<string> changes = [];
        foreach (var (snapshot, text) in taken)
        {
            // A file that still matches keeps its bytes and its reason.
            var comparison = SnapshotComparer.Compare(GoldenFiles.Read(folder, snapshot.Name), text, field =>
                snapshot.ToleranceOf(field, Snapshot.Residual)
            );
            if (comparison.Failure is not null)
            {
                string path = Path.Combine(folder, GoldenFiles.FileName(snapshot.Name));
                AtomicFile.WriteText(path, text);
                changes.Add($"Wrote {path}: {comparison.Failure}.");
            }
        }

        return [.. changes, .. GoldenFiles.Orphans(folder).Select(name => Retire(Path.Combine(folder, name)))];
    }

    private static string Retire(string path)
    {
        if (File.ReadLines(path).FirstOrDefault() != SnapshotText.Heading)
        {
            return $"Left {path} alone, as it is no snapshot. Move it out of the folder, or snapshot/no-orphans fails.";
        }

        File.Delete(path);
        return $"Removed {path}: no snapshot reads it.";
    }
}
