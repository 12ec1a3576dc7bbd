using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>A shell command and everything that it starts, all of which end when this is disposed.</summary>
internal sealed class ProcessTree : IDisposable
{
    private static readonly string? SetSid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);

    private readonly Process? watchdog;
    private readonly string[] pipes;

    public ProcessTree(string command)
    {
        Root = Shell(command);
        pipes = OperatingSystem.IsLinux()
            ? [.. new[] { Root.StandardOutput, Root.StandardError }.Select(PipeName).OfType<string>()]
            : [];

        // The command leads its own process group. This kills the group when its input closes, as it does even if we
        // are killed.
        watchdog = SetSid is null ? null : Shell($"read line; kill -s KILL -- -{Root.Id}");
    }

    public Process Root { get; }

    /// <summary>
    /// Kills the descendants, then orphans that stayed in the group, then any that left it but still hold our pipes.
    /// </summary>
    public void Dispose()
    {
        Kill(Root);
        watchdog?.StandardInput.Close();
        watchdog?.WaitForExit();
        watchdog?.Dispose();
        foreach (int id in pipes.Length > 0 ? PipeHolders() : [])
        {
            Quietly(() =>
            {
                using var holder = Process.GetProcessById(id);
                Kill(holder);
            });
        }

        Root.WaitForExit(TimeSpan.FromSeconds(5));
        Root.Dispose();
    }

    private static Process Shell(string command)
    {
        ProcessStartInfo start = SetSid switch
        {
            _ when OperatingSystem.IsWindows() => new("cmd.exe", $"/d /s /c \"{command}\""),
            null => new("/bin/sh", ["-c", command]),
            _ => new(SetSid, ["/bin/sh", "-c", command]),
        };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"--solver-command: the shell cannot be started: {error.Message}", error);
        }
    }

    private static void Kill(Process process) => Quietly(() => process.Kill(entireProcessTree: true));

    private static string? PipeName(StreamReader reader) =>
        reader.BaseStream is PipeStream pipe
            ? Target($"/proc/self/fd/{pipe.SafePipeHandle.DangerousGetHandle()}")
            : null;

    private static string? Target(string link)
    {
        string? target = null;
        Quietly(() => target = new FileInfo(link).LinkTarget);
        return target;
    }

    // A process may end, or be somebody else's, at any moment.
    private static void Quietly(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or Win32Exception
                        or AggregateException
                        or ArgumentException
                        or IOException
                        or UnauthorizedAccessException
            ) { }
    }

    private IEnumerable<int> PipeHolders() =>
        from folder in Directory.EnumerateDirectories("/proc")
        let id = int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int number) ? number : 0
        where
            id > 0
            && id != Environment.ProcessId
            && (pipes.Contains(Target($"{folder}/fd/1")) || pipes.Contains(Target($"{folder}/fd/2")))
        select id;
}
