using System.Text;

namespace HeleShaw.Scenarios.Output;

/// <summary>
/// Writes a file so that a reader, or a crash, finds the old one or the whole new one and nothing between.
/// </summary>
internal static class AtomicFile
{
    /// <summary>Matches the names of files that are still being written.</summary>
    public const string PartialPattern = ".*.heleshaw-partial";

    public static string PartialPath(string folder) =>
        Path.Combine(folder, PartialPattern.Replace("*", $"{Guid.NewGuid():N}", StringComparison.Ordinal));

    /// <summary>Content in UTF-8 with no byte-order mark.</summary>
    public static Action<Stream> Text(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));

    public static void WriteText(string path, string text) => Write(path, Text(text));

    /// <summary>Writes a file, and its folder if need be.</summary>
    /// <param name="path">Where the file ends up.</param>
    /// <param name="write">Writes the content, and leaves the stream open.</param>
    /// <param name="beforeReplacing">Sees the finished content just before it takes the name.</param>
    /// <exception cref="InputException">The disk is full, or the place cannot be written to.</exception>
    public static void Write(string path, Action<Stream> write, Action<Stream>? beforeReplacing = null) =>
        Guarded(path, () =>
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            string partial = PartialPath(folder);
            try
            {
                using (
                    var stream = new FileStream(
                        partial,
                        FileMode.CreateNew,
                        FileAccess.ReadWrite,
                        FileShare.None,
                        1 << 16
                    )
                )
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                    stream.Position = 0;
                    beforeReplacing?.Invoke(stream);
                }

                HeldFile.Move(partial, path, overwrite: true);
            }
            finally
            {
                if (File.Exists(partial))
                {
                    HeldFile.Delete(partial);
                }
            }
        });

    /// <summary>
    /// Runs something that writes to <paramref name="path"/>, and turns the system's refusal into a cause and a cure.
    /// </summary>
    public static void Guarded(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentOutOfRangeException { ParamName: "value" }
            )
        {
            throw new InputException($"Cannot write {path}: {Explain(error)}", error);
        }
    }

    // HResult is errno on Unix (ENOSPC, EDQUOT on Linux and on macOS, EROFS) and a Win32 code on Windows.
    // .NET reports EFBIG as a bad length.
    private static string Explain(Exception error) =>
        error switch
        {
            UnauthorizedAccessException => "permission is denied. Choose a folder that you may write to.",
            ArgumentOutOfRangeException =>
                "the file would be larger than this system allows. Raise the limit on file size, or choose "
                    + "another disk.",
            { HResult: 28 or 122 or 69 or unchecked((int)0x80070070) or unchecked((int)0x80070027) } =>
                "the disk is full, or your quota is used up. Free some space, or choose a folder on another disk.",
            { HResult: 30 } => "the file system is read-only. Choose a folder that you may write to.",
            _ => $"{error.Message.TrimEnd('.')}. Choose a folder that you may write to.",
        };
}
