namespace HeleShaw.Scenarios.Output;

/// <summary>
/// A folder that one run writes to, atomically, without ever deleting or replacing a file that this tool did not write.
/// Names are relative, with forward slashes. Any thread may use it. Every failure is an <see cref="InputException"/>.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    // Each mostly waits for the disk, so their number need not follow the cores.
    private const int Writers = 8;

    private readonly Lock gate = new();
    private readonly Ledger ledger;
    private readonly Action<string>? warn;

    private OutputFolder(string root, Action<string>? warn)
    {
        Root = root;
        ledger = new Ledger(root);
        this.warn = warn;
    }

    /// <summary>The folder as the user named it.</summary>
    public string Root { get; }

    /// <summary>Creates the folder if need be, and locks it against other runs.</summary>
    /// <param name="root">The folder.</param>
    /// <param name="warn">Told when somebody else's file is in the way and is moved aside.</param>
    public static OutputFolder Open(string root, Action<string>? warn = null)
    {
        if (string.IsNullOrWhiteSpace(root) || File.Exists(root))
        {
            throw new InputException($"Cannot write to \"{root}\": it is not a folder. Choose another --out.");
        }

        OutputFolder? folder = null;
        AtomicFile.Guarded(root, () =>
        {
            // Finds out now, not after hours of work, whether a file can be made here.
            Directory.CreateDirectory(root);
            File.Create(AtomicFile.PartialPath(root), 1, FileOptions.DeleteOnClose).Dispose();
            folder = new OutputFolder(root, warn);
        });
        return folder!;
    }

    /// <summary>
    /// Opens a folder that this tool has written to before; null for any other, which is left as it is.
    /// </summary>
    public static OutputFolder? OpenIfUsed(string root) =>
        File.Exists(Path.Combine(root, Ledger.FileName)) ? Open(root) : null;

    /// <summary>Opens a folder, unless the run's output would replace one of its inputs.</summary>
    public static OutputFolder OpenFor(
        string root,
        IEnumerable<string> inputs,
        Func<string, bool> isOutput,
        Action<string> warn
    )
    {
        var folder = Open(root, warn);
        try
        {
            folder.Protect(inputs, isOutput);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Makes a command's earlier verdicts stale, and refuses the folder of another command. It comes first, as anything
    /// may fail.
    /// </summary>
    public static void Supersede(string root, string command, Func<string, bool> isOutput, string[] verdicts)
    {
        using OutputFolder? used = OpenIfUsed(root);
        if (used is null)
        {
            return;
        }

        if (used.Holds(name => !isOutput(name)))
        {
            throw new InputException(
                $"{root} holds the results of another command, whose report this would replace. "
                    + $"Choose another --out, such as {Path.Combine(root, command)}."
            );
        }

        Array.ForEach(verdicts, used.MarkStale);
    }

    public static bool IsFigure(string name) =>
        name.StartsWith("figures/", StringComparison.Ordinal) && name.EndsWith(".svg", StringComparison.Ordinal);

    public string PathOf(string name) => Path.Combine(Root, name.Replace('/', Path.DirectorySeparatorChar));

    /// <summary>
    /// The name in this folder of a file given by any path, through any links; null if it is elsewhere.
    /// </summary>
    public string? NameOf(string path)
    {
        string name = Path.GetRelativePath(RealPath(Root), RealPath(path)).Replace(Path.DirectorySeparatorChar, '/');
        return Path.IsPathRooted(name) || name.StartsWith("../", StringComparison.Ordinal) ? null : name;
    }

    /// <summary>Refuses a run whose output would replace one of its own inputs.</summary>
    /// <param name="inputs">The paths of the files that it reads.</param>
    /// <param name="isOutput">Whether it writes or removes a name.</param>
    public void Protect(IEnumerable<string> inputs, Func<string, bool> isOutput)
    {
        // In lower case, because the file system may ignore case.
        bool IsReplaced(string path) => NameOf(path) is string name && isOutput(name.ToLowerInvariant());
        if (inputs.FirstOrDefault(IsReplaced) is { } input)
        {
            throw new InputException(
                $"{input} is an input of this run, and the output in {Root} would replace it. "
                    + "Choose another --out, or copy it elsewhere."
            );
        }
    }

    /// <summary>Whether a file that this tool wrote under a matching name is still there.</summary>
    public bool Holds(Func<string, bool> matches)
    {
        lock (gate)
        {
            return ledger.Names.Where(matches).Any(name => File.Exists(PathOf(name)));
        }
    }

    /// <summary>Whether the file is there, and is as this tool wrote it.</summary>
    public bool Owns(string name)
    {
        lock (gate)
        {
            if (
                !ledger.Names.Contains(name)
                || new FileInfo(PathOf(name)) is not { Exists: true, LinkTarget: null } file
            )
            {
                return false;
            }

            using FileStream content = file.OpenRead();
            return ledger.Lists(name, content);
        }
    }

    public void WriteText(string name, string text) => Write(name, AtomicFile.Text(text));

    /// <summary>Writes a file. Somebody else's file of that name is kept, as NAME.kept.EXT.</summary>
    public void Write(string name, Action<Stream> write)
    {
        lock (gate)
        {
            AtomicFile.Write(PathOf(name), write, content =>
            {
                MoveStrangerAside(name);
                ledger.Add(name, content);
            });
        }
    }

    /// <summary>Writes many small files as <see cref="Write"/> does, without waiting for the disk after each.</summary>
    public void WriteAll(IEnumerable<(string Name, Action<Stream> Write)> contents) =>
        Locked(() =>
        {
            (string Name, byte[] Bytes)[] files = [.. contents.Select(one => (one.Name, BytesOf(one.Write)))];
            Array.ForEach(files, file => MoveStrangerAside(file.Name));
            ledger.Add(files.Select(file => (file.Name, (Stream)new MemoryStream(file.Bytes))));
            Task Start((string Name, byte[] Bytes)[] some) =>
                Task.Factory.StartNew(
                    () => Array.ForEach(some, file => AtomicFile.Write(PathOf(file.Name), to => to.Write(file.Bytes))),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
            Task.WhenAll(files.Chunk(1 + (files.Length / Writers)).Select(Start)).GetAwaiter().GetResult();
        });

    /// <summary>
    /// Deletes those of this tool's files whose names match, and what a killed run left half written.
    /// </summary>
    public void Remove(Func<string, bool> matches) =>
        Locked(() =>
        {
            string[] names = [.. ledger.Names.Where(matches)];
            string[] folders =
            [
                .. ledger
                    .Names.Append("")
                    .Select(name => Path.GetDirectoryName(name) ?? "")
                    .Distinct()
                    .OrderDescending(),
            ];
            foreach (string name in names.Where(Owns))
            {
                HeldFile.Delete(PathOf(name));
            }

            foreach (string folder in folders.Where(folder => Directory.Exists(PathOf(folder))))
            {
                Array.ForEach(Directory.GetFiles(PathOf(folder), AtomicFile.PartialPattern), HeldFile.Delete);
                if (
                    folder.Length > 0
                    && new DirectoryInfo(PathOf(folder)) is { LinkTarget: null } empty
                    && !empty.EnumerateFileSystemInfos().Any()
                )
                {
                    empty.Delete();
                }
            }

            ledger.Forget(names);
        });

    /// <summary>
    /// Renames a file of this tool's to <see cref="StaleName"/>, so that it is kept but no longer looks current.
    /// </summary>
    public void MarkStale(string name) =>
        Locked(() =>
        {
            if (Owns(name))
            {
                // The rename comes first because it needs no space.
                MoveStrangerAside(StaleName(name));
                HeldFile.Move(PathOf(name), PathOf(StaleName(name)), overwrite: true);
                using FileStream content = File.OpenRead(PathOf(StaleName(name)));
                ledger.Add(StaleName(name), content);
            }
        });

    /// <summary>report.stale.html for report.html.</summary>
    public static string StaleName(string name) => Tagged(name, "stale");

    public void Dispose() => ledger.Dispose();

    private static byte[] BytesOf(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    private static string Tagged(string name, string tag) => Path.ChangeExtension(name, tag + Path.GetExtension(name));

    private static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return file.LinkTarget is null
            ? file.FullName
            : RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private void Locked(Action action)
    {
        lock (gate)
        {
            AtomicFile.Guarded(Root, action);
        }
    }

    private void MoveStrangerAside(string name)
    {
        if (File.Exists(PathOf(name)) && !Owns(name))
        {
            string kept = Enumerable
                .Range(1, int.MaxValue)
                .Select(n => PathOf(Tagged(name, n == 1 ? "kept" : $"kept{n}")))
                .First(path => !Path.Exists(path));
            HeldFile.Move(PathOf(name), kept);
            warn?.Invoke($"{PathOf(name)} was in the way, and heleshaw did not write it. It is now {kept}.");
        }
    }
}
