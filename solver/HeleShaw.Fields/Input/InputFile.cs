using System.Buffers;
using System.Text;

namespace HeleShaw.Fields.Input;

/// <summary>The one place that opens a user's file and decodes its text.</summary>
internal static class InputFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    // What StreamReader passes on: NUL, Ctrl-Z, a repeated byte-order mark, and the rarer line ends.
    private static readonly SearchValues<char> Unusual = SearchValues.Create("\0\u001A\uFEFF\f\u0085\u2028\u2029");

    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true),
        new UTF32Encoding(true, true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
        Utf8,
    ];

    /// <summary>
    /// Reads a file or a pipe, and refuses one over the limit before reading it where its length is known.
    /// </summary>
    public static byte[] ReadBytes(string path, int maxMegabytes)
    {
        using Stream file = Open(path, maxMegabytes);
        return ReadBytes(file, path, maxMegabytes);
    }

    /// <summary>Opens a file of any length, to read parts of it. A pipe is read whole, up to the limit.</summary>
    public static Stream Open(string path, int maxMegabytes)
    {
        FileStream file = Guarded(path, () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            return InMemory(ReadBytes(file, path, maxMegabytes));
        }
    }

    /// <summary>A file whose bytes are read without a copy.</summary>
    public static Stream InMemory(byte[] bytes) =>
        new MemoryStream(bytes, 0, bytes.Length, false, publiclyVisible: true);

    /// <summary>Reads all of an open file.</summary>
    public static byte[] ReadBytes(Stream file, string path, int maxMegabytes) =>
        (file as MemoryStream)?.GetBuffer() ?? Guarded(path, () =>
        {
            long limit = (long)maxMegabytes << 20;
            long known = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(known <= limit ? (int)known : throw TooLarge(path, maxMegabytes));
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; )
            {
                bytes.Write(block, 0, bytes.Length + count <= limit ? count : throw TooLarge(path, maxMegabytes));
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        });

    /// <summary>The path of a file that another names, from that one's folder.</summary>
    public static string NamedBy(string path, string name)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        string named = Path.Combine(folder, name.Replace('\\', '/'));
        return File.Exists(named)
            ? named
            : throw new InputException(
                $"{path}: it names the file \"{Excerpt(name, 200)}\", which is not there. Keep the files together, "
                    + "under the names that they were written with."
            );
    }

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; anything else is taken as Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        // Joined files repeat the mark, and DOS tools end a file with Ctrl-Z.
        string text = EncodingOf(bytes, source).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0', StringComparison.Ordinal) ? throw NotText(source) : text;
    }

    /// <summary>The lines of what <see cref="Decode"/> returns, one at a time. It may be enumerated again.</summary>
    public static IEnumerable<string> Lines(byte[] bytes, string source)
    {
        Encoding encoding = EncodingOf(bytes, source);
        return Read();

        IEnumerable<string> Read()
        {
            using var reader = new StreamReader(
                new MemoryStream(bytes),
                encoding,
                detectEncodingFromByteOrderMarks: false
            );
            while (reader.ReadLine() is string line)
            {
                if (!line.AsSpan().ContainsAny(Unusual))
                {
                    yield return line;
                    continue;
                }

                string text = line.Contains('\0', StringComparison.Ordinal) ? throw NotText(source) : line;
                foreach (string part in text.TrimStart('\uFEFF').TrimEnd('\u001A').ReplaceLineEndings("\n").Split('\n'))
                {
                    yield return part;
                }
            }
        }
    }

    /// <summary>
    /// Whether a file is XML with this tag near its start. Without its zero bytes, UTF-16 reads as ASCII.
    /// </summary>
    public static bool HasTag(ReadOnlySpan<byte> bytes, string tag)
    {
        string head = Encoding
            .Latin1.GetString(bytes[..Math.Min(bytes.Length, 4096)])
            .Replace("\0", "", StringComparison.Ordinal);
        return head.TrimStart("\u00EF\u00BB\u00BF\u00FF\u00FE \t\r\n".ToCharArray()).StartsWith('<')
            && head.Contains(tag, StringComparison.Ordinal);
    }

    /// <summary>A piece of a user's text, short and printable enough to quote in a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int length = 40) =>
        string.Concat(text[..Math.Min(text.Length, length)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > length ? "..." : "");

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes, string source)
    {
        if (Detect(bytes) is not { } declared)
        {
            return System.Text.Unicode.Utf8.IsValid(bytes)
                ? Utf8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        }

        try
        {
            _ = declared.GetCharCount(bytes);
            return declared;
        }
        catch (DecoderFallbackException error)
        {
            // Without a mark, the encoding was only a guess from zero bytes.
            throw bytes.StartsWith(declared.Preamble)
                ? new InputException(
                    $"{source}: the file starts as {declared.WebName} text but is not. Save it again as UTF-8.",
                    error
                )
                : NotText(source);
        }
    }

    private static InputException NotText(string source) =>
        new($"{source}: this is a binary file, where text was expected. Save it as plain text in UTF-8.");

    private static Encoding? Detect(ReadOnlySpan<byte> bytes)
    {
        foreach (Encoding encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        // With no mark, the zero bytes around a first ASCII character tell the width and the order.
        return bytes switch
        {
            [> 0, 0, 0, 0, ..] => Marked[0],
            [0, 0, 0, > 0, ..] => Marked[1],
            [> 0, 0, ..] => Marked[2],
            [0, > 0, ..] => Marked[3],
            _ => null,
        };
    }

    public static InputException TooLarge(string path, int maxMegabytes) =>
        new($"{path}: the file is larger than the limit of {maxMegabytes} MB. Keep large fields in NPY files.");

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {WhyUnreadable(path, error)}", error);
        }
    }

    private static string WhyUnreadable(string path, Exception error) =>
        error switch
        {
            _ when Directory.Exists(path) => "this is a folder. Name a file.",
            FileNotFoundException or DirectoryNotFoundException =>
                "there is no such file. Check the name and the folder.",
            UnauthorizedAccessException => "you may not read this file. Check its permissions.",
            ArgumentException => "this is not a file name.",
            _ => $"the file cannot be read: {error.Message}",
        };
}
