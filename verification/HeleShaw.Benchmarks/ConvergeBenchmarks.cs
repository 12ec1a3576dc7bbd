namespace HeleShaw.Benchmarks;

/// <summary>What a convergence report costs beside the grade of its finest run.</summary>
internal static class ConvergeBenchmarks
{
    private const string Paper = """ "lambda": 1 """;
    private const string Logistic = """
        "model": { "growth": "r * (1 - rho / K)", "pressure": { "coefficient": "D", "exponent": 1 },
                   "constants": { "r": 8, "K": 1.5, "D": 0.05 } }
        """;

    public static IEnumerable<Row> AgainstGrade() =>
        [Measure("the paper's model", Paper), Measure("logistic growth with three constants", Logistic)];

    private static Row Measure(string name, string model)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        string At(string file) => Path.Combine(folder.FullName, file);
        string Solve(int cells)
        {
            File.WriteAllText(
                At($"{cells}.json"),
                $$"""
                { "domain": { "size": [1, 1], "cells": [{{cells}}, {{cells}}] }, "tau": 0.25, "steps": 1, "scheme": "direct",
                  "initial": [{ "shape": "ball", "center": [0.45, 0.5], "radius": 0.2 }], {{model}} }
                """
            );
            ProcessBenchmarks.Run("heleshaw.dll", ["solve", At($"{cells}.json"), "--out", At($"{cells}")]);
            return Path.Combine(At($"{cells}"), "density.npy");
        }

        string[] runs = [Solve(64), Solve(128), Solve(256)];
        double[] seconds = Clock.Medians(
            3,
            () => ProcessBenchmarks.Run("heleshaw.dll", ["converge", At("256.json"), .. runs, "--out", At("series")]),
            () => ProcessBenchmarks.Run("heleshaw.dll", ["grade", At("256.json"), runs[^1], "--out", At("graded")])
        );
        folder.Delete(recursive: true);
        return new Row(
            $"`converge` on 64², 128² and 256² against `grade` on 256², {name}",
            $"{seconds[0] / seconds[1]:F2}×",
            $"{seconds[0]:F2} against {seconds[1]:F2} s, each with its report"
        );
    }
}
