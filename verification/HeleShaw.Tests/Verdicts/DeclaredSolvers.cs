using System.Text.Json.Nodes;
using HeleShaw.Tests.Models;
using HeleShaw.Verification.Faults;

namespace HeleShaw.Tests.Verdicts;

/// <summary>Solvers that declare their own models, drawn from a seed: right ones, and ones with a known mistake.</summary>
internal static class DeclaredSolvers
{
    // In each, r is the growth under no pressure.
    private const string Porous = """
        { "growth": "r - k * p", "mobility": "mu", "pressure": { "coefficient": 0.5, "exponent": 3 },
          "constants": { "r": 0.6, "k": 0.8, "mu": 7 } }
        """;

    public const string Fed = """
        { "growth": "r * c / (0.5 + c) - k * p", "mobility": "mu", "pressure": { "exponent": 2 },
          "nutrient": { "diffusion": "D", "reaction": "2 * (1 - c) - u * rho * c", "initial": 1 },
          "constants": { "r": 3, "k": 1.5, "mu": 0.4, "D": 0.9, "u": 5 } }
        """;

    private const string Hard = """
        { "growth": "r * c - k * p", "mobility": "mu",
          "nutrient": { "diffusion": "D", "reaction": "2 * (1 - c) - u * rho * c", "steady": true },
          "constants": { "r": 2, "k": 0.7, "mu": 1.2, "D": 2, "u": 3 } }
        """;

    /// <summary>The methods for a pressure law, from a first line and the model that is solved.</summary>
    public static readonly (string Name, Func<SolverInfo, string, IFlowSolver> Make)[] Methods =
    [
        .. Enum.GetValues<Spreading>().Select(one => Method(one, (info, model) => new ModelScheme(info, model, one))),
        .. Enum.GetValues<Unsplit>().Select(one => Method(one, (info, model) => new UnsplitScheme(info, model, one))),
    ];

    private static readonly (string Name, string Model, Func<SolverInfo, string, IFlowSolver>? Make)[] Kinds =
    [
        .. from model in new[] { ("porous", Porous), ("fed", Fed) }
        from method in Methods
        select ($"{model.Item1}, {method.Name}", model.Item2, method.Make),
        ("hard, the reference on its cells", Hard, null),
    ];

    // The text that is mistaken, what stands in its place, and a pattern that a true cause matches.
    private static readonly (string Right, string Wrong, string Cause)[] Laws =
    [
        ("k * p", "k * p^2", NoCause),
        ("k * p", "k * p + 0.1 * r * (1 - rho)", NoCause),
        ("u * rho * c", "u * rho^2 * c", OfNutrient),
        ("u * rho * c", "u * c", OfNutrient),
        ("2 * (1 - c)", "2 * (1 - c) * exp(-rho)", OfNutrient),
    ];

    /// <summary>The pattern for a mistake that is none of the causes that can be named.</summary>
    public const string NoCause = "^$";

    public const string OfNutrient = "^a mistake in the nutrient";

    /// <param name="seed">Chooses the model, the method, the size, the dimensions and the noise.</param>
    /// <param name="growth">The factor of the growth, which is 1 for a right solver.</param>
    public static IStepSolver Right(int seed, double growth = 1) => Draw(seed, model => Scaled(model, "r", growth));

    /// <summary>A solver with a constant that is 3% to 20% off, another law, or a spoilt answer.</summary>
    public static (IStepSolver Solver, string Mistake, string Cause) Wrong(int seed)
    {
        var random = new Random(-seed - 1);
        string model = Kinds[seed % Kinds.Length].Model;
        string constant = random.GetItems(model == Porous ? ["r", "k", "mu"] : (string[])["r", "k", "mu", "D", "u"], 1)[
            0
        ];
        double factor = 1 + ((0.03 + (0.17 * random.NextDouble())) * ((2 * random.Next(2)) - 1));
        var law = Laws[random.Next(model == Porous ? 2 : Laws.Length)];
        return random.Next(8) switch
        {
            < 4 => (
                Draw(seed, text => Scaled(text, constant, factor)),
                FormattableString.Invariant($"{constant} × {factor:0.000}"),
                $"(^|, or ){constant} is [^,]* too {(factor > 1 ? "high" : "low")}"
            ),
            4 => (Draw(seed, text => text, WithoutObstacles), "obstacles are ignored", NoCause),
            _ => (
                Draw(seed, text => text.Replace(law.Right, law.Wrong, StringComparison.Ordinal)),
                law.Wrong,
                law.Cause
            ),
        };
    }

    private static (string, Func<SolverInfo, string, IFlowSolver>) Method(
        Enum name,
        Func<SolverInfo, string, IFlowSolver> make
    ) => ($"{name}", make);

    private static TamperedFlows Draw(int seed, Func<string, string> solved, FlowTampering? mistake = null)
    {
        var random = new Random(seed);
        (string name, string model, var method) = Kinds[seed % Kinds.Length];
        (ImmutableArray<int> dimensions, int least, int most) = random.Next(8) switch
        {
            0 when method is not null => ([3], 3400, 6000),
            1 or 2 => ([1, 2], 1700, 4200),
            _ => ((ImmutableArray<int>)[1], 200, 600),
        };
        int cells = random.Next(least, most);
        (string noise, FlowTampering spoil) = random.Next(4) switch
        {
            0 => ("centres", RightSolvers.Sampled(seed, jitter: 0, handsIn: false)),
            1 => ("centres and start", RightSolvers.Sampled(seed, jitter: 0, handsIn: true)),
            _ => ("exact", (flow, solve) => solve(flow)),
        };
        string title = $"{name}, {noise}, {cells} cells in {dimensions[^1]}-D, seed {seed}";
        var info = new SolverInfo(title, SolverScheme.Other, dimensions, cells) { Model = model };
        IStepSolver solver = method is not null
            ? method(info, solved(model))
            : new CoarseReference(model, solved(model)) { Info = info, HandsInNutrient = true };
        return new TamperedFlows(mistake is null ? solver : new TamperedFlows(solver, mistake), spoil);
    }

    private static string Scaled(string model, string constant, double factor)
    {
        JsonNode json = JsonNode.Parse(model)!;
        json["constants"]![constant] = factor * (double)json["constants"]![constant]!;
        return json.ToJsonString();
    }

    private static StepOutput WithoutObstacles(FlowProblem flow, Func<FlowProblem, StepOutput> solve) =>
        OutsideMistakes.Masked(
            flow.First,
            solve(
                new FlowProblem(
                    new StepProblem(flow.First.Parameters, new Domain(flow.First.Domain.Grid), flow.First.Density),
                    flow.Steps
                )
            )
        );
}
