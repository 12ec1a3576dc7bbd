using System.Text.Json;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>Reads and describes a model's <c>potential</c> or <c>velocity</c>.</summary>
internal static class DriftReader
{
    /// <param name="model">The whole model.</param>
    /// <param name="formula">Reads a formula of the place and the time.</param>
    /// <param name="dimension">The domain's; null for a solver's model, which has none.</param>
    /// <returns>Null if the model has no drift.</returns>
    public static DriftLaw? Read(JsonInput model, Formula formula, int? dimension)
    {
        JsonInput? potential = model.Optional("potential");
        if (model.Optional("velocity") is not { } velocity)
        {
            return potential is null
                ? null
                : new DriftLaw.Potential(formula.Read(potential) with { Name = "potential" });
        }

        if (potential is not null)
        {
            throw velocity.Error("a model has a \"potential\" or a \"velocity\", and not both. Keep one.");
        }

        JsonInput[] parts = Parts(velocity);
        int axes = dimension ?? Math.Clamp(parts.Length, 1, 3);
        return parts.Length == axes
            ? new DriftLaw.Velocity([
                .. parts.Select((part, axis) => formula.Read(part) with { Name = $"velocity along {"xyz"[axis]}" }),
            ])
            : throw velocity.Error(
                $"it has {parts.Length} {(parts.Length == 1 ? "component" : "components")}, and the domain has {axes} "
                    + $"{(axes == 1 ? "axis" : "axes")}. Give a list with one formula for each axis, and 0 where nothing moves."
            );
    }

    public static IEnumerable<string> Describe(JsonInput model) =>
        model.Optional("potential") is { } potential ? [$"v = -grad V, V = {Formula.Written(potential)}"]
        : model.Optional("velocity") is { } velocity
            ? [$"v = ({string.Join(", ", Parts(velocity).Select(Formula.Written))})"]
        : [];

    // On a line, the one formula needs no list.
    private static JsonInput[] Parts(JsonInput velocity) =>
        velocity.Kind == JsonValueKind.Array ? [.. velocity.Items()] : [velocity];
}
