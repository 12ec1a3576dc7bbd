using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Fields.NumPy;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Benchmarks;

/// <summary>This checkout against another, in turns. Both must have been built, in Debug and in Release.</summary>
internal static class ReleaseBenchmarks
{
    public const string Command = "against";

    // That of docs/examples/nutrient.py.
    private const string NutrientModel = """
        { "growth": "g * c", "constants": { "g": 4, "k": 25, "s": 100 },
          "nutrient": { "diffusion": 1, "reaction": "s * (1 - rho) * (1 - c) - k * rho * c", "steady": true } }
        """;

    /// <param name="other">The other checkout.</param>
    /// <param name="names">Any of solve, answers, quick, full and tests; none for all.</param>
    public static IEnumerable<Row> Against(string other, string[] names)
    {
        string[] checkouts = [Environment.CurrentDirectory, Path.GetFullPath(other)];
        string work = Directory.CreateTempSubdirectory("heleshaw-benchmark").FullName;
        string Folder(string checkout, string name) =>
            Path.Combine(work, $"{name}-{Array.IndexOf(checkouts, checkout)}");
        bool Wanted(string name) => names.Length == 0 || names.Contains(name);
        Row Time(string measure, int rounds, Action<string> run) =>
            Ratio(
                measure,
                [
                    .. Enumerable
                        .Range(0, rounds)
                        .Select(_ => checkouts.Select(each => Clock.Once(() => run(each))).ToArray()),
                ]
            );

        foreach (string model in TruthWorkloads.Models.Keys.Where(_ => Wanted("solve")))
        {
            string scenario = Path.Combine(work, $"{model}.json");
            File.WriteAllText(scenario, TruthWorkloads.Json(model, 256));
            Row row = Time($"`solve` on 256², {model}", 3, each =>
                Tool(each, "solve", scenario, "--out", Folder(each, model))
            );
            double[] errors = [.. checkouts.Select(each => ErrorInTime(Folder(each, model)))];
            yield return row with
            {
                Detail = $"{row.Detail}; it states an error in time of {errors[0]:0.0e0} against {errors[1]:0.0e0}",
            };
        }

        if (Wanted("answers"))
        {
            // Each checkout asks its own problems.
            Array.ForEach(checkouts, each => Answer(each, Folder(each, "answers")));
            yield return Time("`verify --answers`, with a nutrient", 3, each =>
                Tool(each, "verify", "--answers", Folder(each, "answers"), "--out", Folder(each, "verdict"))
            );
        }

        foreach (string profile in ((string[])["quick", "full"]).Where(Wanted))
        {
            yield return Time($"`verify --profile {profile}`", 3, each =>
                Tool(each, "verify", "--profile", profile, "--out", Folder(each, profile))
            );
        }

        if (Wanted("tests"))
        {
            yield return Time("`dotnet test`, already built", 1, each =>
                ProcessBenchmarks.Dotnet(["test", "--no-build", each])
            );
        }

        Directory.Delete(work, recursive: true);
    }

    /// <param name="measure">What was timed.</param>
    /// <param name="rounds">The seconds of this checkout and of the other, in each round.</param>
    private static Row Ratio(string measure, double[][] rounds)
    {
        double[] median = rounds.OrderBy(pair => pair[0] / pair[1]).ElementAt(rounds.Length / 2);
        return new Row(measure, $"{median[0] / median[1]:F2}×", $"{median[0]:G3} against {median[1]:G3} s");
    }

    private static void Tool(string checkout, params string[] arguments) =>
        ProcessBenchmarks.Run(
            Path.Combine(checkout, "verification", "HeleShaw.Cli", "bin", "Release", "net10.0", "heleshaw.dll"),
            arguments
        );

    private static double ErrorInTime(string folder) =>
        (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!["steps"]![0]!["residual"]!;

    /// <summary>Exports a checkout's problems, and answers them by the reference in the cells and steps that were asked.</summary>
    private static void Answer(string checkout, string folder)
    {
        string declaration = Path.Combine(folder, "solver.json");
        Tool(checkout, "problems", "--out", folder, "--max-cells", "8192");
        JsonNode solver = JsonNode.Parse(File.ReadAllText(declaration))!;
        solver["model"] = JsonNode.Parse(NutrientModel);
        File.WriteAllText(declaration, solver.ToJsonString());
        Tool(checkout, "problems", "--out", folder);
        Equations equations = ModelReader.OfSolver(JsonInput.Parse(NutrientModel, "model")).Equations;
        foreach (string name in File.ReadLines(Path.Combine(folder, "folders.txt")))
        {
            string text = File.ReadAllText(Path.Combine(folder, name, "problem.json"));
            Request asked = JsonSerializer.Deserialize<Request>(text, JsonSerializerOptions.Web)!;
            var start = new FlowStart(asked.Cells, asked.Size, [.. asked.Density])
            {
                Obstacles = [.. (asked.Obstacle ?? []).Select(cell => cell > 0)],
            };
            FlowEnd end = new ModelFlow(equations, start).InSteps(asked.Tau * asked.Steps, asked.Steps);
            foreach (
                (string file, var values) in new[] { ("density.npy", end.Density), ("pressure.npy", end.Pressure) }
            )
            {
                using FileStream stream = File.Create(Path.Combine(folder, name, file));
                Npy.Write(stream, asked.Cells, values.AsSpan());
            }
        }
    }

    private sealed record Request(int[] Cells, double[] Size, double Tau, int Steps, double[] Density, int[]? Obstacle);
}
