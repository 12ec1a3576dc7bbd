namespace HeleShaw.Tests;

/// <summary>An empty folder outside the checkout, deleted with its contents at the end of a test.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("heleshaw-").FullName;

    public string PathOf(params string[] parts) => System.IO.Path.Combine([Path, .. parts]);

    /// <summary>Writes a text file and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Read(params string[] parts) => File.ReadAllText(PathOf(parts));

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
