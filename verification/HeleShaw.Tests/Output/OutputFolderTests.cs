using HeleShaw.Scenarios.Output;

namespace HeleShaw.Tests.Output;

internal sealed class OutputFolderTests
{
    private static string[] Names(TempFolder folder) =>
        [
            .. Directory
                .GetFileSystemEntries(folder.Path, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(folder.Path, path))
                .Where(name => name != Ledger.FileName),
        ];

    [Test]
    public void OnlyUneditedFilesOfOursAreRemoved()
    {
        using var temp = new TempFolder();
        temp.Write("notes.txt", "mine");
        using (var first = OutputFolder.Open(temp.Path))
        {
            first.WriteText("frames/a.txt", "ours");
            first.WriteText("edited.txt", "ours");
            first.WriteText("stays.txt", "ours");
        }

        temp.Write("edited.txt", "ours, with my notes");
        File.WriteAllText(AtomicFile.PartialPath(temp.PathOf("frames")), "left by a killed run");
        using var second = OutputFolder.Open(temp.Path);
        second.Remove(name => name != "stays.txt");
        Assert.That(Names(temp), Is.EquivalentTo(new[] { "notes.txt", "edited.txt", "stays.txt" }));
        Assert.That(second.Owns("stays.txt"));
    }

    [Test]
    public void FilesWrittenTogetherAreOursAndSpareAStrangers()
    {
        using var temp = new TempFolder();
        temp.Write("7.csv", "mine");
        string[] names = [.. Enumerable.Range(0, 20).Select(i => $"{i}.csv")];
        using (var first = OutputFolder.Open(temp.Path))
        {
            first.WriteAll(names.Select(name => (name, AtomicFile.Text(name))));
        }

        using var second = OutputFolder.Open(temp.Path);
        Assert.That(names.Where(second.Owns).Select(name => temp.Read(name)), Is.EqualTo(names));
        Assert.That(temp.Read("7.kept.csv"), Is.EqualTo("mine"));
    }

    [Test]
    public void AStrangersFileIsMovedAsideWithAWarning()
    {
        using var temp = new TempFolder();
        temp.Write("report.html", "mine");
        temp.Write("report.kept.html", "mine too");
        var warnings = new List<string>();
        using var folder = OutputFolder.Open(temp.Path, warnings.Add);
        folder.MarkStale("report.html");
        folder.WriteText("report.html", "first");
        folder.WriteText("report.html", "second");
        folder.MarkStale("report.html");
        Assert.That(
            Names(temp).Order(StringComparer.Ordinal).Select(name => $"{name}: {temp.Read(name)}"),
            Is.EqualTo(new[] { "report.kept.html: mine too", "report.kept2.html: mine", "report.stale.html: second" })
        );
        Assert.That(warnings, Has.Count.EqualTo(1).And.All.Contains("report.kept2.html"));
    }

    [Test]
    public void TheListHasNoSayOutsideItsFolder()
    {
        using var temp = new TempFolder();
        using (var first = OutputFolder.Open(temp.PathOf("out")))
        {
            first.WriteText("a.txt", "same");
        }

        temp.Write("b.txt", "same");
        temp.Write(
            $"out/{Ledger.FileName}",
            temp.Read("out", Ledger.FileName).Replace("a.txt", "../b.txt", StringComparison.Ordinal)
        );
        using var second = OutputFolder.Open(temp.PathOf("out"));
        second.Remove(_ => true);
        Assert.That(temp.Read("b.txt"), Is.EqualTo("same"));
    }

    [Test]
    public void ASecondRunInTheSameFolderIsRefused()
    {
        using var temp = new TempFolder();
        using var first = OutputFolder.Open(temp.Path);
        Assert.That(
            () => OutputFolder.Open(temp.Path),
            Throws.TypeOf<InputException>().With.Message.Contains("Another heleshaw")
        );
    }

    [Test]
    public void AFileIsNoFolder([Values("file", "file/below")] string name)
    {
        using var temp = new TempFolder();
        temp.Write("file", "mine");
        Assert.That(
            () => OutputFolder.Open(temp.PathOf(name)),
            Throws.TypeOf<InputException>().With.Message.StartsWith("Cannot write")
        );
    }

    [Test]
    [Platform("Linux")]
    public void AFullDiskLeavesTheOldFileWhole()
    {
        using var temp = new TempFolder();
        string path = temp.Write("a.txt", "old");
        static void FillUp(Stream stream)
        {
            stream.Write("half of the new"u8);
            using var full = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
            full.WriteByte(0);
        }

        Assert.That(
            () => AtomicFile.Write(path, FillUp),
            Throws.TypeOf<InputException>().With.Message.Contains("a.txt: the disk is full")
        );
        Assert.That(Names(temp).Select(name => temp.Read(name)), Is.EqualTo(new[] { "old" }));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void AnInputIsRecognisedThroughLinks()
    {
        using var temp = new TempFolder();
        using var folder = OutputFolder.Open(temp.PathOf("out"));
        folder.WriteText("density.npy", "");
        Directory.CreateSymbolicLink(temp.PathOf("alias"), "out");
        File.CreateSymbolicLink(temp.PathOf("rho.npy"), "alias/density.npy");
        Assert.That(folder.NameOf(temp.PathOf("rho.npy")), Is.EqualTo("density.npy"));
        Assert.That(folder.NameOf(temp.PathOf("density.npy")), Is.Null);
    }
}
