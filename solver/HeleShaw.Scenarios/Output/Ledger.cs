using System.Security.Cryptography;
using System.Text;

namespace HeleShaw.Scenarios.Output;

/// <summary>
/// The list, kept in an output folder, of the files that this tool wrote there, with their SHA-256 so that one which
/// was edited since counts as the user's. An entry reaches the disk before its file does. While open, it locks the
/// folder.
/// </summary>
internal sealed class Ledger : IDisposable
{
    public const string FileName = "heleshaw-files.txt";

    private const string Heading = "# Files that heleshaw wrote here. It deletes or replaces no others.\n";
    private const int HashLength = 64;

    private readonly FileStream file;
    private readonly Dictionary<string, HashSet<string>> hashes = [];

    public Ledger(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (error.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
            throw new InputException(
                $"Another heleshaw is writing to {folder}. Wait for it to end, or choose another --out.",
                error
            );
        }

        using var reader = new StreamReader(file, leaveOpen: true);
        string text = reader.ReadToEnd().ReplaceLineEndings("\n");
        if (!text.StartsWith(Heading, StringComparison.Ordinal) && !Heading.StartsWith(text, StringComparison.Ordinal))
        {
            file.Dispose();
            throw new InputException(
                $"{path} is not heleshaw's list of its own files. Rename it, or choose another --out."
            );
        }

        foreach (
            string line in text.Split('\n')
                .Skip(1)
                .Where(line => line.Length > HashLength + 2 && !line.Any(char.IsControl))
        )
        {
            Note(line[(HashLength + 2)..], line[..HashLength]);
        }

        // A line that a crash cut short must not swallow the next one.
        Pending =
            text.Length < Heading.Length ? Heading[text.Length..]
            : text.EndsWith('\n') ? ""
            : "\n";
    }

    public IEnumerable<string> Names => hashes.Keys;

    private string Pending { get; set; }

    public bool Lists(string name, Stream content) =>
        hashes.TryGetValue(name, out HashSet<string>? known) && known.Contains(Hash(content));

    public void Add(string name, Stream content) => Add([(name, content)]);

    public void Add(IEnumerable<(string Name, Stream Content)> files)
    {
        (string Name, string Hash)[] entries = [.. files.Select(one => (one.Name, Hash(one.Content)))];
        Append(string.Concat(entries.Select(entry => $"{entry.Hash}  {entry.Name}\n")));
        Array.ForEach(entries, entry => Note(entry.Name, entry.Hash));
    }

    /// <summary>Drops the entries of files that are gone, so that the list does not grow from run to run.</summary>
    public void Forget(IReadOnlyCollection<string> names)
    {
        foreach (string name in names)
        {
            hashes.Remove(name);
        }

        // In place, because the open file is the lock. The text only shrinks, so this works on a full disk too.
        byte[] text = Encoding.UTF8.GetBytes(
            Heading + string.Concat(hashes.SelectMany(entry => entry.Value.Select(hash => $"{hash}  {entry.Key}\n")))
        );
        file.Position = 0;
        file.Write(text);
        file.SetLength(text.Length);
        Pending = "";
    }

    public void Dispose() => file.Dispose();

    private static string Hash(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private void Append(string lines)
    {
        byte[] text = Encoding.UTF8.GetBytes(Pending + lines);
        Pending = "\n";
        file.Write(text);
        file.Flush(flushToDisk: true);
        Pending = "";
    }

    private void Note(string name, string hash)
    {
        // The list may have come with a downloaded folder: it has no say over anything outside.
        if (!Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..") && !hashes.TryAdd(name, [hash]))
        {
            hashes[name].Add(hash);
        }
    }
}
