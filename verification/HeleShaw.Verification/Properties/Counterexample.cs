using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties;

/// <summary>Saves a failing case.</summary>
internal static class Counterexample
{
    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>Writes the case as a suite, and its scenario for <c>heleshaw solve</c>.</summary>
    /// <returns>The command that replays it; null if the run saves nothing.</returns>
    public static string? Save(string propertyId, JsonObject item, CheckContext context)
    {
        if (context.Output is not { } output)
        {
            return null;
        }

        string stem = $"counterexamples/{propertyId["property/".Length..].Replace('/', '-')}";
        if (item["scenario"] is { } scenario)
        {
            output.WriteText($"{stem}.scenario.json", scenario.ToJsonString(Layout) + "\n");
        }

        var suite = new JsonObject
        {
            ["replay"] = new JsonObject { ["property"] = propertyId, ["case"] = item },
        };
        output.WriteText($"{stem}.suite.json", suite.ToJsonString(Layout) + "\n");
        return context.ReplayCommand($"{stem}.suite.json");
    }
}
