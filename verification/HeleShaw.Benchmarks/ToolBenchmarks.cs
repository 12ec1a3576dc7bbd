using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace HeleShaw.Benchmarks;

/// <summary>The tool as it is installed, and over many runs.</summary>
internal static class ToolBenchmarks
{
    private const string Packages = "artifacts/packages";
    private const string LatestRun = "reports/latest/results.json";

    /// <summary>This runtime's package against the portable one, both as <c>dotnet pack</c> left them.</summary>
    public static IEnumerable<Row> StartUp()
    {
        FileInfo?[] packages = [Package(RuntimeInformation.RuntimeIdentifier), Package("any")];
        if (packages is not [{ } compiled, { } portable])
        {
            yield return new Row("Start-up", "not measured", "run `dotnet pack` in this folder first");
            yield break;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        string[] tools = [Unpack(compiled, folder), Unpack(portable, folder)];
        string scenario = Path.Combine(folder.FullName, "step.json");
        File.WriteAllText(
            scenario,
            """
            { "domain": { "size": [1], "cells": [64] }, "tau": 0.01, "steps": 1,
              "initial": [{ "shape": "ball", "center": [0.5], "radius": 0.2 }] }
            """
        );
        yield return new Row(
            $"The package for {RuntimeInformation.RuntimeIdentifier}",
            $"{compiled.Length / 1e6:F1} MB",
            $"the portable one is {portable.Length / 1e6:F1} MB"
        );

        Row Time(string measure, params string[] arguments)
        {
            double[] seconds = Clock.Medians(
                5,
                [.. tools.Select(tool => (Action)(() => ProcessBenchmarks.Run(tool, arguments)))]
            );
            return new Row(
                $"{measure}, compiled ahead of time against portable",
                $"{seconds[1] / seconds[0]:F1}×",
                $"{seconds[0]:F2} against {seconds[1]:F2} s"
            );
        }

        yield return Time("`heleshaw verify --list`", "verify", "--list");
        yield return Time(
            "`heleshaw solve` of one step on 64 cells",
            "solve",
            scenario,
            "--out",
            Path.Combine(folder.FullName, "out")
        );
        folder.Delete(recursive: true);
    }

    /// <summary>What a solve takes beside its steps: start-up, files, figures and the true error.</summary>
    public static IEnumerable<Row> SolveOverhead()
    {
        if (Package(RuntimeInformation.RuntimeIdentifier) is not { } package)
        {
            yield return new Row("Beside the steps", "not measured", "run `dotnet pack` in this folder first");
            yield break;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        string tool = Unpack(package, folder);
        foreach ((int cells, int steps, int rounds) in new[] { (256, 8, 7), (1024, 16, 3) })
        {
            (double beside, double solving) = Enumerable
                .Range(0, rounds)
                .Select(_ => SolveDisc(tool, folder, cells, steps))
                .Order()
                .ElementAt(rounds / 2);
            yield return new Row(
                $"`heleshaw solve` beside its {steps} steps, {cells}²",
                $"{beside / solving:F2}× the steps",
                $"{beside:F2} s beside {solving:F2} s"
            );
        }

        folder.Delete(recursive: true);
    }

    /// <summary>
    /// A thousand runs, made from the latest one: forty files in which every error and time differs, each read 25
    /// times.
    /// </summary>
    public static IEnumerable<Row> History()
    {
        const int Files = 40;
        const int Runs = 1000;

        // Far less than the runs' fields would take together.
        const int HeapMegabytes = 400;
        if (!File.Exists(LatestRun))
        {
            yield return new Row("History", "not measured", "run `./run-verification.sh` in this folder first");
            yield break;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        var run = JsonNode.Parse(File.ReadAllText(LatestRun))!;
        var random = new Random(1);
        string[] files = [.. Enumerable.Range(0, Files).Select(i => Path.Combine(folder.FullName, $"{i}.json"))];
        foreach (string file in files)
        {
            Disturb(run, random);
            File.WriteAllText(file, run.ToJsonString());
        }

        string output = Path.Combine(folder.FullName, "out");
        string[] arguments = ["history", .. Enumerable.Range(0, Runs).Select(i => files[i % Files]), "--out", output];
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", $"{HeapMegabytes << 20:X}");
        double seconds = Clock.Once(() => ProcessBenchmarks.Run("heleshaw.dll", arguments));
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", null);
        var report = new FileInfo(Path.Combine(output, "report.html"));
        yield return new Row(
            $"`heleshaw history` of {Runs} runs",
            $"{seconds:F1} s",
            $"{run["checks"]!.AsArray().Count} checks and {new FileInfo(files[0]).Length / 1e6:F1} MB each, in a heap of "
                + $"{HeapMegabytes} MB; the report is {report.Length / 1e6:F1} MB"
        );
        folder.Delete(recursive: true);
    }

    private static (double Beside, double Solving) SolveDisc(string tool, DirectoryInfo folder, int cells, int steps)
    {
        double tau = 0.05 / steps;
        string scenario = Path.Combine(folder.FullName, "disc.json");
        string output = Path.Combine(folder.FullName, "out");
        File.WriteAllText(
            scenario,
            FormattableString.Invariant(
                $$"""
                { "domain": { "size": [1, 1], "cells": [{{cells}}, {{cells}}] }, "tau": {{tau}}, "steps": {{steps}},
                  "initial": [{ "shape": "ball", "center": [0.5, 0.5], "radius": 0.4 }] }
                """
            )
        );
        double total = Clock.Once(() => ProcessBenchmarks.Run(tool, ["solve", scenario, "--out", output]));
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "summary.json")))!;
        double solving = summary["steps"]!.AsArray().Sum(step => (double)step!["seconds"]!);
        return (total - solving, solving);
    }

    // Errors only shrink, so that each is drawn as changed and yet the history passes.
    private static void Disturb(JsonNode run, Random random)
    {
        foreach (var check in run["checks"]!.AsArray())
        {
            check!["seconds"] = (double)check["seconds"]! * (0.9 + (0.2 * random.NextDouble()));
            foreach (
                var error in check["findings"]!["measurements"]!
                    .AsArray()
                    .Where(one => (string?)one!["kind"] == "error")
            )
            {
                error!["value"] = (double)error["value"]! * (1 - (1e-3 * random.NextDouble()));
            }
        }
    }

    private static FileInfo? Package(string runtime) =>
        Directory.Exists(Packages)
            ? new DirectoryInfo(Packages)
                .GetFiles($"HeleShaw.Tool.{runtime}.*.nupkg")
                .MaxBy(file => file.LastWriteTimeUtc)
            : null;

    private static string Unpack(FileInfo package, DirectoryInfo folder)
    {
        string target = Path.Combine(folder.FullName, package.Name);
        ZipFile.ExtractToDirectory(package.FullName, target);
        return Directory.GetFiles(target, "heleshaw.dll", SearchOption.AllDirectories).Single();
    }
}
