using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios;

/// <summary>Writes a scenario as JSON that names no other file and reads back to the same bits.</summary>
internal static class ScenarioWriter
{
    /// <summary>The text of a scenario file; for a single problem, pass <see cref="Scenario.Of"/>.</summary>
    public static string ToText(Scenario scenario)
    {
        using var stream = new MemoryStream();
        Write(stream, scenario);
        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    public static JsonElement ToJson(Scenario scenario) => JsonElement.Parse(ToText(scenario));

    /// <summary>
    /// SHA-256 of the text, in hexadecimal: it covers the contents of field files, and ignores comments and layout.
    /// </summary>
    public static string Hash(Scenario scenario)
    {
        using var sha = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
        {
            Write(stream, scenario);
        }

        return Convert.ToHexStringLower(sha.Hash!);
    }

    private static void Write(Stream stream, Scenario scenario)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("formatVersion", Scenario.FormatVersion);
        json.WriteStartObject("domain");
        Numbers(json, "size", scenario.Grid.Size);
        Numbers(json, "cells", [.. scenario.Grid.Cells.Select(n => (double)n)]);
        if (!scenario.Origin.IsEmpty)
        {
            Numbers(json, "origin", scenario.Origin);
        }

        json.WriteString("walls", JsonInput.Word(scenario.Walls));
        Shapes(json, "obstacles", scenario.Obstacles, scenario);
        json.WriteEndObject();
        Shapes(json, "initial", scenario.Initial, scenario);
        if (scenario.Model is DeclaredModel declared)
        {
            json.WritePropertyName("model");
            json.WriteRawValue(declared.Json);
        }
        else
        {
            json.WriteNumber("lambda", scenario.Lambda);
        }

        json.WriteNumber("tau", scenario.Tau);
        json.WriteNumber("steps", scenario.Steps);
        if (scenario.Scheme == TimeScheme.Direct)
        {
            json.WriteString("scheme", JsonInput.Word(scenario.Scheme));
            Optional(json, "growthExponent", scenario.Paper.GrowthExponent == 1 ? null : scenario.Paper.GrowthExponent);
            Optional(json, "stiffness", scenario.Paper.Stiffness);
        }
        else
        {
            WriteStepping(json, scenario);
        }

        Optional(json, "frameEvery", scenario.FrameEvery);
        json.WriteEndObject();
    }

    private static void WriteStepping(Utf8JsonWriter json, Scenario scenario)
    {
        Optional(json, "epsilon", scenario.Epsilon);
        json.WriteString("engine", JsonInput.Word(scenario.Engine));
        json.WriteString("scheme", JsonInput.Word(scenario.Scheme));
        Optional(
            json,
            "growthExponent",
            scenario.Scheme == TimeScheme.Splitting ? scenario.Paper.GrowthExponent : null
        );
        Optional(json, "stiffness", scenario.Paper.Stiffness);
        json.WriteBoolean("debias", scenario.Debias);
        json.WriteNumber("tolerance", scenario.Tolerance);
        Optional(json, "maxIterations", scenario.MaxIterations);
    }

    private static void Shapes(Utf8JsonWriter json, string key, ImmutableArray<Shape> shapes, Scenario scenario)
    {
        ImmutableArray<double> Placed(ImmutableArray<double> point) =>
            scenario.Origin.IsEmpty ? point : [.. point.Zip(scenario.Origin, (x, corner) => x + corner)];
        json.WriteStartArray(key);
        foreach (Shape shape in shapes)
        {
            json.WriteStartObject();
            switch (shape)
            {
                case BallShape ball:
                    json.WriteString("shape", "ball");
                    Numbers(json, "center", Placed(ball.Center));
                    json.WriteNumber("radius", ball.Radius);
                    Optional(json, "density", ball.Density == 1 ? null : ball.Density);
                    break;
                case BoxShape box:
                    json.WriteString("shape", "box");
                    Numbers(json, "min", Placed(box.Min));
                    Numbers(json, "max", Placed(box.Max));
                    Optional(json, "density", box.Density == 1 ? null : box.Density);
                    break;
                case FormulaShape { IsRescaled: false } formula when formula.Origin.SequenceEqual(scenario.Origin):
                    json.WriteString("shape", "formula");
                    json.WritePropertyName("value");
                    formula.Source.Required("value").Element.WriteTo(json);
                    Optional(json, "density", formula.Source.Optional("density")?.Number());
                    break;
                default:
                    json.WriteString("shape", "values");
                    Numbers(
                        json,
                        "values",
                        shape is ValuesShape values ? values.On(scenario.Grid) : [.. shape.CellAverages(scenario.Grid)]
                    );
                    break;
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Optional(Utf8JsonWriter json, string key, double? value)
    {
        if (value is double number)
        {
            json.WriteNumber(key, number);
        }
    }

    // The indenting writer would give each number a line of its own.
    private static void Numbers(Utf8JsonWriter json, string key, ImmutableArray<double> values)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(
            $"[{string.Join(", ", values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)))}]"
        );
    }
}
