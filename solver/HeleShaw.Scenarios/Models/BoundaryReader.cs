using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>Reads and describes a model's <c>boundary</c>.</summary>
internal static class BoundaryReader
{
    private const string All = "all";

    /// <summary>Gives the equations the values on their walls. A wall's own value stands in place of that for all.</summary>
    /// <param name="boundary">The key's value.</param>
    /// <param name="equations">The rest of the model.</param>
    /// <param name="formula">Reads a formula of the place and the time.</param>
    /// <param name="dimension">The domain's.</param>
    public static Equations Read(JsonInput boundary, Equations equations, Formula formula, int dimension)
    {
        string[] sides = [.. Boundary.Names.Take(2 * dimension)];
        foreach ((_, JsonInput wall) in boundary.Keys([.. sides, All]).Entries())
        {
            RequireFit(wall.Keys("density", "pressure", "nutrient"), equations);
        }

        Boundary Of(string field)
        {
            Law? On(string side) =>
                boundary.Optional(side)?.Optional(field) is { } value
                    ? Read(value, formula, $"{field} on {(side == All ? "the walls" : side)}")
                    : null;
            Law? everywhere = On(All);
            return sides.Aggregate(Boundary.Closed, (walls, side) => walls.With(side, On(side) ?? everywhere));
        }

        return equations with
        {
            Boundary = Of(equations.Pressure is null ? "pressure" : "density"),
            Nutrient = equations.Nutrient is { } nutrient ? nutrient with { Boundary = Of("nutrient") } : null,
        };
    }

    public static IEnumerable<string> Describe(JsonInput model) =>
        from wall in model.Optional("boundary")?.Entries() ?? []
        from given in wall.Value.Entries()
        let symbol = given.Name switch
        {
            "density" => "rho",
            "pressure" => "p",
            _ => "c",
        }
        select $"{symbol} = {Formula.Written(given.Value)} on {(wall.Name == All ? "each wall with no value of its own" : wall.Name)}";

    private static Law Read(JsonInput value, Formula formula, string name)
    {
        Law law = formula.Read(value) with { Name = name };
        return law.Uses != Inputs.None || (law.At(default) is >= 0 and < double.PositiveInfinity)
            ? law
            : throw value.Error(Invariant($"it is {law.At(default):G6}, and must be finite, and at least 0."));
    }

    private static void RequireFit(JsonInput wall, Equations equations)
    {
        if (equations.Pressure is null && wall.Optional("density") is { } density)
        {
            throw density.Error(
                "under the hard constraint a wall holds a pressure, and no density. Give \"pressure\": 0 for an open "
                    + "exit, or more to push tissue in; or give the model a pressure law."
            );
        }

        if (equations.Pressure is not null && wall.Optional("pressure") is { } pressure)
        {
            throw pressure.Error(
                "under a pressure law a wall holds a density. Give the \"density\" that has this pressure."
            );
        }

        if (equations.Nutrient is null && wall.Optional("nutrient") is { } nutrient)
        {
            throw nutrient.Error("the model has no \"nutrient\". Add one, or leave this out.");
        }
    }
}
