using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Fields;
using HeleShaw.Fields.Input;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Verification.Batch;

/// <summary>solver.json: a first line that the user edits, and the names of the arrays in their answers.</summary>
/// <param name="Info">The solver's claims.</param>
/// <param name="DensityArray">Which array of a file with several is the density; null to go by their names.</param>
/// <param name="PressureArray">The same for the pressure, which may then be in the density's file.</param>
/// <param name="NutrientArray">The same for the nutrient.</param>
internal sealed record SolverFile(SolverInfo Info, string? DensityArray, string? PressureArray, string? NutrientArray)
{
    public const string Name = "solver.json";
    public const string DensityKey = "densityArray";
    public const string PressureKey = "pressureArray";
    public const string NutrientKey = "nutrientArray";
    public const string AxesKey = "axes";

    private const string Usual = """
        {"name": "my solver", "scheme": "other", "dimensions": [1, 2], "order": 1, "modelError": 0, "flows": true}
        """;

    /// <summary>The order of the indices in answers that do not say; null for x first.</summary>
    public AxisOrder? Axes { get; init; }

    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static SolverFile Read(string root)
    {
        JsonInput json = JsonInput
            .Load(Path.Combine(root, Name))
            .Keys([.. FirstLine.Keys, DensityKey, PressureKey, NutrientKey, AxesKey]);
        return new(
            FirstLine.Read(json, inFiles: true).Info,
            json.Optional(DensityKey)?.Text(),
            json.Optional(PressureKey)?.Text(),
            json.Optional(NutrientKey)?.Text()
        )
        {
            Axes = json.Optional(AxesKey)?.Axes(),
        };
    }

    /// <summary>
    /// Writes the file if it is missing. The user's own is kept, but for the values that are given here.
    /// </summary>
    public static SolverFile Prepare(OutputFolder folder, ImmutableArray<int>? dimensions, int? maxCells)
    {
        string path = folder.PathOf(Name);
        bool exists = File.Exists(path);
        if (exists)
        {
            SolverFile own = Read(folder.Root);
            bool sameDimensions = dimensions?.ToHashSet().SetEquals(own.Info.Dimensions) ?? true;
            if (sameDimensions && (maxCells is null || maxCells == own.Info.MaxCells))
            {
                return own;
            }
        }

        var line = JsonObject.Create(exists ? JsonInput.Load(path).Element : JsonElement.Parse(Usual))!;
        Set(line, "dimensions", JsonSerializer.SerializeToNode(dimensions));
        Set(line, "maxCells", maxCells);
        folder.WriteText(Name, line.ToJsonString() + "\n");
        return Read(folder.Root);
    }

    private static void Set(JsonObject line, string key, JsonNode? value)
    {
        if (value is not null)
        {
            line[line.Select(member => member.Key).FirstOrDefault(name => Spelling.Same(name, key), key)] = value;
        }
    }
}
