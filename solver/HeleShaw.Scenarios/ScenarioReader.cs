using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Solver;
using static System.FormattableString;

namespace HeleShaw.Scenarios;

/// <summary>Reads a scenario, with the files that it names, and refuses one that cannot be solved.</summary>
internal static class ScenarioReader
{
    // Keeps a cell's volume and the total mass far from underflow and overflow.
    private const double LongestSide = 1e12;

    public static readonly string[] Keys =
    [
        "domain",
        "initial",
        "lambda",
        "tau",
        "steps",
        "epsilon",
        "engine",
        "scheme",
        "growthExponent",
        "stiffness",
        "debias",
        "tolerance",
        "maxIterations",
        "frameEvery",
        "formatVersion",
    ];

    // What the direct scheme has in place of each key that it refuses.
    private static readonly (string Key, string Reason)[] SteppingKeys =
    [
        ("epsilon", "has no regularization"),
        ("debias", "has no regularization to correct"),
        ("stiffness", "holds only for the hard constraint"),
        ("engine", "has a solver of its own"),
        ("tolerance", "is always solved to a residual of 1e-11"),
        ("maxIterations", "sets its own limit"),
    ];

    public static Scenario Load(string path) => Read(JsonInput.Load(path), Path.GetFileNameWithoutExtension(path));

    public static Scenario Read(JsonInput json, string name = "scenario")
    {
        json.FormatVersion(Scenario.FormatVersion).Keys(Keys);
        JsonInput domain = json.Required("domain").Keys("size", "cells", "walls", "obstacles");
        Grid grid = domain.Guarded(() =>
            new Grid(
                [.. domain.Required("cells").Items().Select(n => n.Integer(1, Grid.MaxCellCount))],
                [.. domain.Required("size").Items().Select(length => length.Number(1 / LongestSide, LongestSide))]
            )
        );
        var scenario = new Scenario
        {
            Name = name,
            Grid = grid,
            Initial = [],
            Tau = json.Required("tau").Positive(),
            Steps = json.Required("steps").Integer(1, Scenario.MaxSteps),
            Epsilon = json.Optional("epsilon")?.Positive(),
            Model = new GrowthModel(json.Optional("lambda")?.Positive() ?? 1)
            {
                GrowthExponent = json.Optional("growthExponent")?.Positive() ?? 1,
                Stiffness = json.Optional("stiffness")?.Number(1, StepParameters.MostStiffness),
            },
            MaxIterations = json.Optional("maxIterations")?.Integer(1),
            FrameEvery = json.Optional("frameEvery")?.Integer(1),
        };
        scenario = scenario with
        {
            Walls = domain.Optional("walls")?.Choice<Walls>() ?? scenario.Walls,
            Engine = json.Optional("engine")?.Choice<EngineKind>() ?? scenario.Engine,
            Scheme = json.Optional("scheme")?.Choice<TimeScheme>() ?? scenario.Scheme,
            Debias = json.Optional("debias")?.Boolean() ?? scenario.Debias,
            Tolerance = json.Optional("tolerance")?.Positive() ?? scenario.Tolerance,
        };
        if (scenario.Scheme == TimeScheme.Direct)
        {
            CheckDirect(json, scenario);
            scenario = scenario with { Walls = Walls.Solid };
        }
        else
        {
            CheckGrowth(json, scenario);
            json.Guarded(() => scenario.Parameters);
        }

        CheckMemory(domain, scenario);
        if (domain.Optional("obstacles") is { } obstacles)
        {
            scenario = scenario with { Obstacles = ShapeReader.Read(obstacles, scenario, obstacle: true) };
        }

        scenario = scenario with { Initial = ShapeReader.Read(json.Required("initial"), scenario, obstacle: false) };
        CheckMemory(domain, scenario);
        return scenario;
    }

    private static void CheckMemory(JsonInput domain, Scenario scenario)
    {
        try
        {
            scenario.RequireMemory();
        }
        catch (InsufficientMemoryException tooLarge)
        {
            throw domain.Required("cells").Error(tooLarge.Message);
        }
    }

    private static void CheckDirect(JsonInput json, Scenario scenario)
    {
        foreach ((string key, string reason) in SteppingKeys)
        {
            if (json.Optional(key) is { } value)
            {
                throw value.Error($"the direct scheme {reason}. Remove this key, or choose another scheme.");
            }
        }

        if (scenario.Model.GrowthExponent != 1)
        {
            throw json.Required("growthExponent")
                .Error(
                    "the direct scheme holds only for exponent 1. Take the scheme \"splitting\", or remove this key."
                );
        }

        if (json.Required("domain").Optional("walls") is { } walls && scenario.Walls != Walls.Solid)
        {
            throw walls.Error("no mass crosses an obstacle in the direct scheme. Give \"solid\", or remove this key.");
        }

        if (!double.IsFinite(4 * scenario.Lambda * scenario.FinalTime))
        {
            throw json.Required("tau").Error("4·lambda·tau·steps is too large for a number. Take a smaller tau.");
        }
    }

    private static void CheckGrowth(JsonInput json, Scenario scenario)
    {
        if (scenario.Scheme == TimeScheme.GradientFlow && scenario.Model.GrowthExponent != 1)
        {
            throw json.Required("growthExponent")
                .Error("the gradient flow has exponent 1. Add \"scheme\": \"splitting\", or remove this key.");
        }

        if (scenario.Scheme == TimeScheme.Splitting && scenario.Model.Stiffness is not null)
        {
            throw json.Required("stiffness")
                .Error("the splitting scheme has no stiffness: it keeps ρ ≤ 1. Remove this key, or \"scheme\".");
        }

        double rate = scenario.Model.Rate;
        if (scenario.Scheme == TimeScheme.Splitting && scenario.Tau * rate >= 1)
        {
            double limit = Math.Min(1 / rate, 0.5 / scenario.Lambda);
            throw json.Required("tau")
                .Error(
                    Invariant(
                        $"splitting needs 4·tau·lambda^growthExponent below 1, and it is {scenario.Tau * rate:G6}. Take tau below {limit:G6}."
                    )
                );
        }
    }
}
