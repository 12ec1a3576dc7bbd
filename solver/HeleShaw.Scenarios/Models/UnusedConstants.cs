using System.Text.Json;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>A constant that no formula names is often one whose term was forgotten.</summary>
internal static class UnusedConstants
{
    /// <param name="model">A model that has been read.</param>
    /// <param name="scope">All that may use its constants: a scenario's shapes do too.</param>
    public static void Warn(JsonInput model, JsonInput scope)
    {
        HashSet<string> named = [.. Texts(scope).SelectMany(FormulaSyntax.NamesIn)];
        foreach ((string name, JsonInput value) in model.Optional("constants")?.Entries() ?? [])
        {
            if (!named.Contains(name))
            {
                value.Warn("no formula uses this constant, so it has no effect. Use it, or remove it.");
            }
        }
    }

    private static IEnumerable<string> Texts(JsonInput json) =>
        json.Kind switch
        {
            JsonValueKind.String => [json.Text()],
            JsonValueKind.Object => json.Entries()
                .Where(member => member.Name != "$schema")
                .SelectMany(member => Texts(member.Value)),

            // A list of a field's values may be long, and has no formulas.
            JsonValueKind.Array
                when json.Element.EnumerateArray().Any(item => item.ValueKind != JsonValueKind.Number) => json.Items()
                .SelectMany(Texts),
            _ => [],
        };
}
