namespace HeleShaw.Verification.Snapshots;

/// <summary>How a snapshot differs from its golden file.</summary>
/// <param name="Failure">Why they do not match; null if they do.</param>
/// <param name="Fields">Each field's difference; empty if the two cannot be laid side by side.</param>
internal sealed record SnapshotComparison(string? Failure, IReadOnlyList<FieldDifference> Fields);

/// <summary>The one comparer of snapshots, for the tool and the tests alike.</summary>
internal static class SnapshotComparer
{
    /// <param name="golden">The golden file's text; null if there is none.</param>
    /// <param name="received">The text of the new snapshot.</param>
    /// <param name="toleranceOf">The tolerance for a field's name.</param>
    public static SnapshotComparison Compare(string? golden, string received, Func<string, Tolerance> toleranceOf)
    {
        if (golden is null)
        {
            return new("the golden file is missing", []);
        }

        var fresh = SnapshotText.Read(received);
        IReadOnlyList<SnapshotField> old;
        try
        {
            old = SnapshotText.Read(golden);
        }
        catch (FormatException error)
        {
            return new($"the golden file cannot be used: {error.Message}", []);
        }

        if (Layout(old) != Layout(fresh))
        {
            return new($"the fields were {Layout(old)}, and are {Layout(fresh)}", []);
        }

        FieldDifference[] fields =
        [
            .. old.Zip(fresh, (before, after) => new FieldDifference(before, after, toleranceOf(before.Name))),
        ];
        var worst = fields.MaxBy(field => field.Share)!;
        return new(worst.CellsOff > 0 ? worst.Describe() : null, fields);
    }

    private static string Layout(IEnumerable<SnapshotField> fields) =>
        string.Join(", ", fields.Select(field => $"{field.Name} ({field.ShapeText})"));
}
