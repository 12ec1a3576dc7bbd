using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies;
using static System.FormattableString;

namespace HeleShaw.Tests.Truths;

/// <summary>A flow on the unit box, with its exact end.</summary>
/// <param name="Dimension">Of the box.</param>
/// <param name="Model">The keys of a scenario that give the equations.</param>
/// <param name="Start">The initial density, as a formula.</param>
/// <param name="Time">The final time.</param>
/// <param name="End">The final density, as a formula.</param>
internal sealed record KnownFlow(int Dimension, string Model, string Start, double Time, string End)
{
    /// <summary>At a point, if it is known.</summary>
    public Func<double[], double>? Pressure { get; init; }

    public Func<double[], double>? Nutrient { get; init; }

    /// <summary>Whether the start is given only by its averages over the scenario's cells, as from a file.</summary>
    public bool IsFromValues { get; init; }

    /// <summary>Less for a flow whose steps shrink as the square of the cells.</summary>
    public int MostRefinement { get; init; } = 16;

    /// <summary>A scenario on the unit box, from the items of <c>initial</c> and the keys of its model.</summary>
    public static Scenario Read(int dimension, int cells, string initial, string model, double time = 1)
    {
        string Each(int value) => string.Join(", ", Enumerable.Repeat(value, dimension));
        string json = $$"""
            { "domain": { "size": [{{Each(1)}}], "cells": [{{Each(cells)}}] }, "initial": [{{initial}}], {{model}} }
            """;
        return ScenarioReader.Read(JsonInput.Parse(json, "known.json"), time: time, toGrade: true);
    }

    public static string Shape(string formula) => $$"""{ "shape": "formula", "value": "{{formula}}" }""";

    /// <summary>The real and the stated error of each field that is known.</summary>
    public Trial Try(int cells, int refinement)
    {
        Scenario scenario = Read(Dimension, cells, Shape(Start), Model, Time);
        Grid grid = scenario.Grid;
        if (IsFromValues)
        {
            scenario = scenario with { Initial = [new ValuesShape(grid.Cells, scenario.Draw().Density)] };
        }

        var truth = TrueState.Of(scenario, Time, refinement, threads: 1, CancellationToken.None);
        ImmutableArray<double> Sample(Func<double[], double>? field) => field is null ? [] : grid.Sample(x => field(x));
        StateErrors real = truth.ErrorsOf(
            Read(Dimension, cells, Shape(End), Model).Draw().Density.AsSpan(),
            Sample(Pressure).AsSpan(),
            Sample(Nutrient).AsSpan()
        );
        string?[] names =
        [
            "mass",
            "density",
            Pressure is null ? null : "pressure",
            Nutrient is null ? null : "nutrient",
        ];
        return new Trial(
            Invariant(
                $"{cells} cells in {Dimension}-D, refined {refinement} times, to t = {Time}, {Model}, from {(IsFromValues ? "values of " : "")}{Start}"
            ),
            [.. names.OfType<string>().Select(name => (name, Math.Abs(real.Of(name)), truth.OwnError.Of(name)))],
            truth.Flow.Warnings.Count > 0
        );
    }
}

/// <summary>How the truth of one flow fared.</summary>
internal sealed record Trial(string Flow, (string Name, double Real, double Stated)[] Errors, bool HasWarning)
{
    // The quadrature of a curved jump in the start or the exact end leaves this much, and no estimate claims to see it.
    public const double Noise = 1e-6;

    /// <summary>The largest real error, over the stated one.</summary>
    public double Worst => Errors.Max(one => one.Real / (one.Stated + Noise));

    public override string ToString() =>
        $"{Flow}: {string.Join(", ", Errors.Select(one => Invariant($"{one.Name} {one.Real:0.0e0} for {one.Stated:0.0e0}")))}"
        + (HasWarning ? ", with a warning" : "");
}
