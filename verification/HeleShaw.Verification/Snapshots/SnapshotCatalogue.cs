using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Snapshots;

/// <summary>Every snapshot.</summary>
internal static class SnapshotCatalogue
{
    public static IReadOnlyList<ICheck> Checks() => [];
}
