using HeleShaw.Verification.Embedded;
using Json.Schema;

namespace HeleShaw.Tests;

/// <summary>The JSON schemas that the tool ships.</summary>
internal static class Schemas
{
    /// <summary>Builds NAME.schema.json, with the scenario's beside it.</summary>
    public static JsonSchema Named(string name)
    {
        var options = new BuildOptions { SchemaRegistry = new SchemaRegistry() };
        JsonSchema Build(string one) =>
            JsonSchema.Build(EmbeddedFiles.Json($"{one}.schema.json").Element, options, new Uri("file:///schemas/"));
        var scenario = Build("scenario");
        return name == "scenario" ? scenario : Build(name);
    }
}
