using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Benchmarks;

/// <summary>Two discs that merge under p = ρ⁴⁰. finite_volumes.py has the same equations.</summary>
internal static class TruthWorkloads
{
    public const double Time = 0.25;

    public static IReadOnlyDictionary<string, string> Models { get; } =
        new Dictionary<string, string>
        {
            ["power"] = """ "growth": "4 * max(1 - p, 0)^2" """,
            ["nutrient"] = """
                "growth": "4 * c * max(1 - p, 0)^2", "nutrient": { "diffusion": 0.05, "reaction": "-5 * rho * c", "walls": 1 }
                """,
        };

    public static string Json(string model, int cells) =>
        $$"""
            { "domain": { "size": [1, 1], "cells": [{{cells}}, {{cells}}] }, "tau": {{Time}}, "steps": 1,
              "initial": [{ "shape": "ball", "center": [0.35, 0.4], "radius": 0.13 },
                          { "shape": "ball", "center": [0.63, 0.6], "radius": 0.1 }],
              "model": { "pressure": { "exponent": 40 }, {{Models[model]}} } }
            """;

    public static Reference Flow(string model, int cells)
    {
        Scenario scenario = ScenarioReader.Read(JsonInput.Parse(Json(model, cells), model));
        return Reference.Of(scenario, Time);
    }
}
