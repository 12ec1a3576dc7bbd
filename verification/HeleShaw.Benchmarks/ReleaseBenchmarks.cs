using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HeleShaw.Fields.NumPy;
using HeleShaw.References.Direct;
using HeleShaw.References.Porous;

namespace HeleShaw.Benchmarks;

/// <summary>This checkout against another, in turns. Both must have been built, in Debug and in Release.</summary>
internal static partial class ReleaseBenchmarks
{
    public const string Command = "against";
    private const int Stiffness = 3;

    public static IEnumerable<Row> Against(string other)
    {
        string[] checkouts = [Environment.CurrentDirectory, Path.GetFullPath(other)];
        string work = Directory.CreateTempSubdirectory("heleshaw-benchmark").FullName;
        Row Time(string measure, int rounds, Action<string> run)
        {
            double[][] seconds =
            [
                .. Enumerable
                    .Range(0, rounds)
                    .Select(_ => checkouts.Select(each => Clock.Once(() => run(each))).ToArray()),
            ];
            return Ratio(measure, seconds);
        }

        yield return Time("`verify --profile quick`", 5, each =>
            Tool(each, "verify", "--profile", "quick", "--out", work)
        );
        yield return Time("`verify --profile full`", 5, each => Tool(each, "verify", "--out", work));

        // Each checkout asks its own problems.
        Dictionary<string, string> answers = checkouts.ToDictionary(each => each, Answered);
        yield return Time($"`verify --answers`, with a stiffness of {Stiffness}", 3, each =>
            Tool(each, "verify", "--answers", answers[each], "--out", work)
        );

        double[][][] steps = [.. Enumerable.Range(0, 3).Select(_ => checkouts.Select(StepSeconds).ToArray())];
        foreach ((int size, string name) in ((string[])["256²", "512²", "1024²"]).Index())
        {
            yield return Ratio($"One step on {name}", [.. steps.Select(round => round.Select(t => t[size]).ToArray())]);
        }

        yield return Time("`dotnet test`, already built", 1, each =>
            ProcessBenchmarks.Dotnet(["test", "--no-build", each])
        );
        foreach (string folder in answers.Values.Append(work))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <param name="measure">What was timed.</param>
    /// <param name="rounds">The seconds of this checkout and of the other, in each round.</param>
    private static Row Ratio(string measure, double[][] rounds)
    {
        double[] median = rounds.OrderBy(pair => pair[0] / pair[1]).ElementAt(rounds.Length / 2);
        return new Row(measure, $"{median[0] / median[1]:F2}×", $"{median[0]:G3} against {median[1]:G3} s");
    }

    private static string Built(string checkout, string project, string assembly) =>
        Path.Combine(checkout, "verification", project, "bin", "Release", "net10.0", assembly);

    private static void Tool(string checkout, params string[] arguments) =>
        ProcessBenchmarks.Run(Built(checkout, "HeleShaw.Cli", "heleshaw.dll"), arguments);

    private static double[] StepSeconds(string checkout)
    {
        string row = ProcessBenchmarks.Run(
            Built(checkout, "HeleShaw.Benchmarks", "HeleShaw.Benchmarks.dll"),
            ["growth"]
        );
        return
        [
            .. ThreeTimes()
                .Match(row)
                .Groups.Values.Skip(1)
                .Select(time => double.Parse(time.Value, CultureInfo.InvariantCulture)),
        ];
    }

    /// <summary>A folder of a checkout's problems, answered by the finite volumes on the cells that were asked.</summary>
    private static string Answered(string checkout)
    {
        string folder = Directory.CreateTempSubdirectory("heleshaw-benchmark").FullName;
        string declaration = Path.Combine(folder, "solver.json");
        Tool(checkout, "problems", "--out", folder, "--max-cells", "8192");
        JsonNode solver = JsonNode.Parse(File.ReadAllText(declaration))!;
        solver["stiffness"] = Stiffness;
        File.WriteAllText(declaration, solver.ToJsonString());
        Tool(checkout, "problems", "--out", folder);
        foreach (string name in File.ReadLines(Path.Combine(folder, "folders.txt")))
        {
            string text = File.ReadAllText(Path.Combine(folder, name, "problem.json"));
            Request asked = JsonSerializer.Deserialize<Request>(text, JsonSerializerOptions.Web)!;
            bool[] blocked = [.. (asked.Obstacle ?? []).Select(cell => cell > 0)];
            var data = new DirectProblem(asked.Cells, asked.Size, asked.Lambda, asked.Density, blocked);
            var end = new PorousMediumFlow(data, Stiffness, asked.Tau * asked.Steps, asked.Steps);
            foreach (
                (string file, var values) in new[] { ("density.npy", end.Density), ("pressure.npy", end.Pressure) }
            )
            {
                using FileStream stream = File.Create(Path.Combine(folder, name, file));
                Npy.Write(stream, asked.Cells, values.AsSpan());
            }
        }

        return folder;
    }

    [GeneratedRegex(@"([\d.]+), ([\d.]+) and ([\d.]+) s")]
    private static partial Regex ThreeTimes();

    private sealed record Request(
        int[] Cells,
        double[] Size,
        double Lambda,
        double Tau,
        int Steps,
        double[] Density,
        int[]? Obstacle
    );
}
