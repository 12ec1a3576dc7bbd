using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace HeleShaw.Tests;

/// <summary>How a process ended.</summary>
internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public override string ToString() => $"exit {ExitCode}\nstandard output:\n{Output}\nstandard error:\n{Error}";
}

/// <summary>The real <c>heleshaw</c> process. Disposing of it kills it if it still runs.</summary>
internal sealed class Tool : IDisposable
{
    // Only ends a test that hangs; nothing is timed.
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
    public static readonly string Program = Path.Combine(AppContext.BaseDirectory, "heleshaw.dll");

    // A shell's background job ignores SIGINT, the second bit of this mask, and so would a tool that the tests start.
    private static readonly bool IgnoresCtrlC =
        OperatingSystem.IsLinux()
        && File.ReadLines("/proc/self/status")
            .Where(line => line.StartsWith("SigIgn:", StringComparison.Ordinal))
            .Any(line => (Convert.ToInt64(line[7..].Trim(), 16) & 2) != 0);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    private Tool(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        output = process.StandardOutput.ReadToEndAsync();
    }

    /// <summary>
    /// Runs a command to its end in a working directory. On Windows the tool takes the console's streams for itself, so
    /// there each command needs a new process.
    /// </summary>
    public static ToolResult Run(string directory, params string[] arguments) =>
        OperatingSystem.IsWindows() ? Run(directory, [], arguments) : WarmTool.Run(directory, arguments);

    /// <summary>The same in a new process, with further variables in its environment.</summary>
    public static ToolResult Run(string directory, Dictionary<string, string> environment, params string[] arguments)
    {
        using var tool = Start(directory, environment, arguments);
        return tool.Finish();
    }

    public static Tool Start(string directory, Dictionary<string, string> environment, params string[] arguments) =>
        IgnoresCtrlC
            ? StartProgram("env", directory, environment, ["--default-signal=INT", Host, Program, .. arguments])
            : StartProgram(Host, directory, environment, [Program, .. arguments]);

    /// <summary>Starts another program, such as a script around the tool.</summary>
    public static Tool StartProgram(
        string program,
        string directory,
        Dictionary<string, string> environment,
        params string[] arguments
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new Tool(start);
    }

    /// <summary>Waits for a line of standard error that contains the text.</summary>
    public void WaitFor(string text)
    {
        while (process.StandardError.ReadLineAsync().WaitAsync(Patience).GetAwaiter().GetResult() is string line)
        {
            error.AppendLine(line);
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return;
            }
        }

        Assert.Fail($"The tool ended without printing \"{text}\":\n{error}");
    }

    /// <summary>Sends a POSIX signal such as INT, TERM or KILL.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start(
            "/bin/sh",
            ["-c", $"kill -s {name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]
        );
        kill.WaitForExit();
    }

    public ToolResult Finish()
    {
        error.Append(process.StandardError.ReadToEndAsync().WaitAsync(Patience).GetAwaiter().GetResult());
        process.WaitForExit();
        return new ToolResult(process.ExitCode, output.GetAwaiter().GetResult(), error.ToString());
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
