using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Snapshots;
using VerifyTests;

namespace HeleShaw.Tests.Snapshots;

/// <summary>The snapshots under Verify, which shows a developer the received file beside the verified one.</summary>
public class VerifiedSnapshotTests
{
    private static IEnumerable<string> Names => SnapshotCatalogue.All.Select(snapshot => snapshot.Name);

    [TestCaseSource(nameof(Names))]
    public Task EachSnapshotMatchesItsVerifiedFile(string name) =>
        Verify(Repository.PathOf("references", "golden"), Named(name), Take(Named(name)));

    [Test]
    public void AMismatchLeavesTheReceivedFileAndNamesTheCell()
    {
        using var folder = new TempFolder();
        Snapshot snapshot = Named("segments-1d");
        string received = Take(snapshot);
        var spoilt = SnapshotText
            .Read(received)
            .Select(field => field.Name == "density" ? field with { Values = field.Values.SetItem(3, 7) } : field);
        folder.Write(GoldenFiles.FileName(snapshot.Name), SnapshotText.Write([.. spoilt]));

        Assert.That(
            () => Verify(folder.Path, snapshot, received),
            Throws.Exception.With.Message.Contains("density[3] was 7")
        );
        Assert.That(folder.Read("segments-1d.received.txt"), Is.EqualTo(received));
    }

    private static Snapshot Named(string name) => SnapshotCatalogue.All.Single(snapshot => snapshot.Name == name);

    private static string Take(Snapshot snapshot) =>
        SnapshotText.Write(snapshot.Take(new CheckContext(snapshot.TightSolver, 0)));

    private static async Task Verify(string folder, Snapshot snapshot, string received)
    {
        // Verify passes equal texts without asking the comparer, and would so pass NaN on both sides.
        Assert.That(received, Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
        var settings = new VerifySettings();
        settings.DisableRequireUniquePrefix();
        if (folder != Repository.PathOf("references", "golden"))
        {
            settings.DisableDiff();
        }

        settings.UseStringComparer(
            (fresh, golden, _) =>
            {
                string? failure = SnapshotComparer
                    .Compare(golden, fresh, field => snapshot.ToleranceOf(field, Snapshot.Residual))
                    .Failure;
                return Task.FromResult(failure is null ? CompareResult.Equal : CompareResult.NotEqual(failure));
            }
        );
        using var verifier = new InnerVerifier(folder, snapshot.Name, settings);
        await verifier.Verify(received);
    }
}
