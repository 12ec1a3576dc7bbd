using System.Diagnostics;

namespace HeleShaw.Tests;

/// <summary>Runs the Python that has a given module, to check files against the tools that users have.</summary>
internal static class Python
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, string?> Found = new();

    /// <summary>The path of an interpreter that has the module; the test is ignored if there is none.</summary>
    public static string With(string module)
    {
        string? python = Found.GetOrAdd(module, _ =>
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Prepend("/usr/bin")
                .Select(folder => Path.Combine(folder, "python3"))
                .Where(File.Exists)
                .FirstOrDefault(path => Execute(path, $"import {module}", ".").ExitCode == 0)
        );
        Prerequisite.Require(python is not null, $"python3 with {module}");
        return python!;
    }

    /// <summary>Runs a script, which must succeed, and returns what it printed.</summary>
    public static string Run(string module, string directory, string script)
    {
        ToolResult result = Execute(With(module), script, directory);
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        return result.Output;
    }

    private static ToolResult Execute(string python, string script, string directory)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(python, ["-c", script])
            {
                WorkingDirectory = directory,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new ToolResult(process.ExitCode, output, error.GetAwaiter().GetResult());
    }
}
