using System.Diagnostics;

namespace HeleShaw.Benchmarks;

/// <summary>What only a process of its own can show.</summary>
internal static class ProcessBenchmarks
{
    public const string PeakCommand = "peak-memory-of";

    public static IEnumerable<Row> Memory() =>
        from cells in (string[][])
            [
                ["1024", "1024"],
                ["96", "96", "96"],
            ]
        let figures = Run("HeleShaw.Benchmarks.dll", [PeakCommand, .. cells]).Split(' ')
        select new Row(
            $"Peak memory of the process, {string.Join(" × ", cells)}",
            $"{figures[0]} MB",
            $"{figures[1]} s on all threads, from a cold start"
        );

    public static void PrintPeak(int[] cells)
    {
        StepProblem problem = Workloads.Ball(Workloads.Cube(cells));
        double seconds = Clock.Once(() => new NewtonEngine().Solve(problem));
        Console.Write($"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} {seconds:G3}");
    }

    public static IEnumerable<Row> PapersStudy()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        string[] arguments = ["verify", "--filter", "study/paper/convergence", "--out", folder.FullName];
        double seconds = Clock.Medians(3, () => Run("heleshaw.dll", arguments))[0];
        folder.Delete(recursive: true);
        yield return new Row("The paper's convergence study", $"{seconds:F1} s", "start-up and report included");
    }

    /// <summary>Runs an assembly, by its full path or from this folder, and gives its standard output.</summary>
    public static string Run(string assembly, string[] arguments) =>
        Dotnet([Path.Combine(AppContext.BaseDirectory, assembly), .. arguments]);

    public static string Dotnet(string[] arguments) => Output("dotnet", arguments);

    public static string Output(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)
            ?? throw new InvalidOperationException($"{program} did not start.");
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException(
                $"{arguments[0]} exited with {process.ExitCode}:\n{output}{errors.Result}"
            );
    }
}
