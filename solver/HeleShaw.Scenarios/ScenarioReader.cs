using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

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
        "model",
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
        ("engine", "has a solver of its own"),
        ("tolerance", "sets its own tolerance"),
        ("maxIterations", "sets its own limit"),
    ];

    /// <param name="path">The file.</param>
    /// <param name="time">The user's final time, in place of τ × steps.</param>
    /// <param name="toGrade">Whether only its true end is wanted, so that no scheme's limits apply.</param>
    public static Scenario Load(string path, double? time = null, bool toGrade = false) =>
        Read(JsonInput.Load(path), Path.GetFileNameWithoutExtension(path), time, toGrade);

    public static Scenario Read(JsonInput json, string name = "scenario", double? time = null, bool toGrade = false)
    {
        json.FormatVersion(Scenario.FormatVersion).Keys(Keys);
        JsonInput domain = json.Required("domain").Keys("size", "cells", "origin", "walls", "obstacles");
        Grid grid = domain.Guarded(() =>
            new Grid(
                [.. domain.Required("cells").Items().Select(n => n.Integer(1, Grid.MaxCellCount))],
                [.. domain.Required("size").Items().Select(length => length.Number(1 / LongestSide, LongestSide))]
            )
        );
        GrowthModel model = Model(json, grid);
        TimeScheme scheme = json.Optional("scheme")?.Choice<TimeScheme>()
            ?? (model is PapersModel ? TimeScheme.GradientFlow : TimeScheme.Direct);
        (double tau, int steps) = Timing(json, time, needsSteps: !toGrade && scheme != TimeScheme.Direct);
        var scenario = new Scenario
        {
            Name = name,
            Grid = grid,
            Origin = domain.Optional("origin") is { } origin ? Origin(origin, grid) : [],
            Initial = [],
            Model = model,
            Scheme = scheme,
            Tau = tau,
            Steps = steps,
            Epsilon = json.Optional("epsilon")?.Positive(),
            MaxIterations = json.Optional("maxIterations")?.Integer(1),
            FrameEvery = json.Optional("frameEvery")?.Integer(1),
        };
        scenario = scenario with
        {
            Walls = domain.Optional("walls")?.Choice<Walls>() ?? scenario.Walls,
            Engine = json.Optional("engine")?.Choice<EngineKind>() ?? scenario.Engine,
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
            CheckLaw(json, scenario);
            if (toGrade)
            {
                scenario = scenario with { Scheme = TimeScheme.Direct };
            }
            else
            {
                CheckStep(json, scenario);
            }
        }

        CheckMemory(domain, scenario);
        if (domain.Optional("obstacles") is { } obstacles)
        {
            scenario = scenario with { Obstacles = ShapeReader.Read(obstacles, scenario, obstacle: true) };
        }

        scenario = scenario with { Initial = ShapeReader.Read(json.Required("initial"), scenario, obstacle: false) };
        CheckMemory(domain, scenario);
        if (json.Optional("model") is { } declared)
        {
            UnusedConstants.Warn(declared, scope: json);
        }

        return scenario with
        {
            Warnings = json.Warnings,
        };
    }

    private static GrowthModel Model(JsonInput json, Grid grid)
    {
        if (json.Optional("model") is not { } model)
        {
            return new PapersModel
            {
                Lambda = json.Optional("lambda")?.Positive() ?? 1,
                GrowthExponent = json.Optional("growthExponent")?.Positive() ?? 1,
                Stiffness = json.Optional("stiffness")?.Number(1, StepParameters.MostStiffness),
            };
        }

        return (json.Optional("lambda") ?? json.Optional("stiffness") ?? json.Optional("growthExponent")) is { } twice
            ? throw twice.Error("\"model\" gives the whole of the equations. Remove this key.")
            : ModelReader.OfScenario(model, grid.Dimension);
    }

    /// <summary>A time that is given is cut into steps of at most τ, or else into the number of steps.</summary>
    private static (double Tau, int Steps) Timing(JsonInput json, double? time, bool needsSteps)
    {
        double? tau = json.Optional("tau")?.Positive();
        int? steps = json.Optional("steps")?.Integer(1, Scenario.MaxSteps);
        InputException Missing(string key) =>
            json.Error($"the key \"{key}\" is missing. Add it{(needsSteps ? "" : ", or give --time")}.");
        if (time is not double end)
        {
            return (tau ?? throw Missing("tau"), steps ?? throw Missing("steps"));
        }

        int count = tau switch
        {
            double length => (int)Math.Clamp(Math.Ceiling((end / length) - 1e-9), 1, Scenario.MaxSteps),
            null => steps ?? (needsSteps ? throw Missing("tau") : 1),
        };
        return (end / count, count);
    }

    private static ImmutableArray<double> Origin(JsonInput json, Grid grid)
    {
        ImmutableArray<double> corner = ShapeReader.Coordinates(json, grid);
        if (corner.Max(Math.Abs) > ShapeReader.MostCellsAway * grid.Spacing)
        {
            throw json.Error("it is so many cells from 0 that rounding would move them. Take a nearer one.");
        }

        return corner.All(coordinate => coordinate == 0) ? [] : corner;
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

        if (json.Required("domain").Optional("walls") is { } walls && scenario.Walls != Walls.Solid)
        {
            throw walls.Error("no mass crosses an obstacle in the direct scheme. Give \"solid\", or remove this key.");
        }

        if (!double.IsFinite(4 * scenario.Lambda * scenario.FinalTime))
        {
            throw (json.Optional("tau") ?? json).Error(
                "4·lambda·tau·steps is too large for a number. Take a smaller tau."
            );
        }
    }

    private static void CheckLaw(JsonInput json, Scenario scenario)
    {
        if (scenario.Model is not PapersModel)
        {
            throw json.Required("scheme").Error("only the direct scheme takes a \"model\". Remove this key.");
        }

        if (scenario.Scheme == TimeScheme.GradientFlow && scenario.Paper.GrowthExponent != 1)
        {
            throw json.Required("growthExponent")
                .Error("the gradient flow has exponent 1. Add \"scheme\": \"splitting\", or remove this key.");
        }

        if (scenario.Scheme == TimeScheme.Splitting && scenario.Paper.Stiffness is not null)
        {
            throw json.Required("stiffness")
                .Error("the splitting scheme has no stiffness: it keeps ρ ≤ 1. Remove this key, or \"scheme\".");
        }
    }

    private static void CheckStep(JsonInput json, Scenario scenario)
    {
        double rate = scenario.Model.Rate;
        if (scenario.Scheme == TimeScheme.Splitting && scenario.Tau * rate >= 1)
        {
            double limit = Math.Min(1 / rate, 0.5 / scenario.Lambda);
            throw (json.Optional("tau") ?? json).Error(
                Invariant(
                    $"splitting needs 4·tau·lambda^growthExponent below 1, and it is {scenario.Tau * rate:G6}. Take tau below {limit:G6}."
                )
            );
        }

        json.Guarded(() => scenario.Parameters);
    }
}
