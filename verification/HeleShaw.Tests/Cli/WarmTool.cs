using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text.Json;

namespace HeleShaw.Tests;

/// <summary>
/// Processes of the real tool that run its entry point again and again, one command at a time. A short command
/// spends nearly all of its time compiling, which these do once.
/// </summary>
internal static class WarmTool
{
    private const string HookVariable = "DOTNET_STARTUP_HOOKS";

    // Each ends when the tests do, as its input is closed.
    private static readonly ConcurrentStack<Process> Idle = [];

    public static ToolResult Run(string directory, string[] arguments)
    {
        Process process = Idle.TryPop(out Process? idle) ? idle : Start();
        try
        {
            process.StandardInput.WriteLine(JsonSerializer.Serialize<string[]>([directory, .. arguments]));
            string reply = process.StandardOutput.ReadLineAsync().WaitAsync(Tool.Patience).GetAwaiter().GetResult()
                ?? throw new InvalidOperationException($"The tool died in: {string.Join(' ', arguments)}");
            ToolResult result = JsonSerializer.Deserialize<ToolResult>(reply)!;
            Idle.Push(process);
            return result;
        }
        catch
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }

    /// <summary>Runs in the tool's process, in place of its one command.</summary>
    public static void Serve()
    {
        Environment.SetEnvironmentVariable(HookVariable, null);
        TextWriter replies = Console.Out;
        while (Console.In.ReadLine() is string line)
        {
            string[] request = JsonSerializer.Deserialize<string[]>(line)!;
            using var output = new StringWriter();
            using var error = new StringWriter();
            Console.SetOut(output);
            Console.SetError(error);
            Environment.CurrentDirectory = request[0];
            int exitCode = RunMain(request[1..]);
            replies.WriteLine(JsonSerializer.Serialize(new ToolResult(exitCode, $"{output}", $"{error}")));
        }

        Environment.Exit(0);
    }

    private static int RunMain(string[] arguments)
    {
        try
        {
            return (int)Assembly.GetEntryAssembly()!.EntryPoint!.Invoke(null, [arguments])!;
        }
        catch (TargetInvocationException crash)
        {
            // As the runtime reports it.
            Console.Error.WriteLine($"Unhandled exception. {crash.InnerException}");
            return 134;
        }
    }

    private static Process Start() =>
        Process.Start(
            new ProcessStartInfo(Tool.Host, [Tool.Program])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { [HookVariable] = typeof(WarmTool).Assembly.Location },
            }
        )!;
}
