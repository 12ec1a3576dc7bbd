using HeleShaw.References.Flows;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Benchmarks;

/// <summary>
/// The reference with a drift, a pressure formula or open walls, as <c>solve</c> runs it: from formulas, with its own
/// tolerance, and with the flow in longer steps that measures its error. All are on one thread unless a row says more.
/// </summary>
internal static class TransportBenchmarks
{
    private const string Disc = """[{ "shape": "ball", "center": [0, 0], "radius": 0.5, "density": 0.8 }]""";
    private const string Bowl = """ "potential": "(x^2 + y^2) / 2" """;
    private const string Fed = """ "nutrient": { "diffusion": 0.1, "reaction": "-rho * c", "initial": "1 + x / 2" } """;

    // The first has none of the terms, and shows what each adds.
    private static readonly (string Name, string Model)[] Terms =
    [
        ("p = ρ² alone", """ "growth": 1, "pressure": "rho^2" """),
        ("p = ρ², a potential", $""" "growth": 1, "pressure": "rho^2", {Bowl} """),
        (
            "p = ρ², a velocity that varies in time",
            """ "growth": 1, "pressure": "rho^2", "velocity": ["-y * cos(t)", "x * cos(t)"] """
        ),
        (
            "p = ρ², a density on a wall",
            """ "growth": 1, "pressure": "rho^2", "boundary": { "xmin": { "density": 1 } } """
        ),
        ("a pressure formula", """ "growth": 1, "pressure": "rho^2 + 0.1 * log(rho)" """),
        ("hard, a potential", $""" "growth": 1, {Bowl} """),
        ("hard, a pressure on a wall", """ "growth": 1, "boundary": { "xmin": { "pressure": 0.5 } } """),
        (
            "all terms with a nutrient",
            $$""" "growth": "c", "pressure": "rho^2 + 0.1 * log(rho)", {{Bowl}}, {{Fed}}, "boundary": { "xmin": { "density": 1 }, "ymax": { "nutrient": 1 } } """
        ),
    ];

    /// <summary>The memory is all that one short step allocates, with the flow's own fields.</summary>
    public static IEnumerable<Row> EachTerm()
    {
        foreach ((string name, string model) in Terms)
        {
            Flow(model, Disc, 32, 0.25).Solve(1, default);
            foreach (int cells in (int[])[64, 128, 256])
            {
                Reference flow = Flow(model, Disc, cells, 0.25);
                int? steps = 0;
                double seconds = Clock.Once(() => steps = flow.Solve(1, default).Iterations);
                var start = new FlowStart(flow.Domain.Grid.Cells, flow.Domain.Grid.Size, flow.Density)
                {
                    Origin = flow.Origin,
                };
                long before = GC.GetTotalAllocatedBytes(precise: true);
                new ModelFlow(flow.Model.Equations, start).InSteps(1e-4, 1);
                long bytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / (cells * cells);
                yield return new Row(
                    $"Transport: {name}, {cells}²",
                    $"{seconds:G2} s",
                    $"{steps} steps, {bytes} bytes a cell"
                );
            }
        }
    }

    /// <summary>A crowd of density 0.4 piles up on a full disc, until its own density has doubled.</summary>
    public static IEnumerable<Row> Jam()
    {
        const string Crowd = """
            [{ "shape": "ball", "center": [0, 0], "radius": 0.2 }, { "shape": "ball", "center": [0, 0], "radius": 0.9, "density": 0.4 }]
            """;
        Reference flow = Flow($""" "growth": 0, {Bowl} """, Crowd, 256, 0.35);
        int? steps = 0;
        double[] t = Clock.Medians(1, () => steps = flow.Solve(1, default).Iterations, () => flow.Solve(2, default));
        yield return new Row("Transport: a jam on 256²", $"{t[0]:G2} s", $"{steps} steps; {t[1]:G2} s on two threads");
    }

    private static Reference Flow(string model, string initial, int cells, double time)
    {
        string text = $$"""
            { "domain": { "origin": [-1, -1], "size": [2, 2], "cells": [{{cells}}, {{cells}}] }, "initial": {{initial}}, "model": { {{model}} } }
            """;
        return Reference.Of(ScenarioReader.Read(JsonInput.Parse(text, "benchmark"), time: time), time);
    }
}
