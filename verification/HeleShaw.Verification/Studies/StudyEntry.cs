using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HeleShaw.Fields;
using HeleShaw.Fields.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;

namespace HeleShaw.Verification.Studies;

/// <summary>
/// One item of a suite's "studies". It reads what all kinds share, and remembers scenarios for the resolved suite.
/// </summary>
internal sealed partial class StudyEntry(JsonInput json)
{
    private const string BuiltIn = "builtin:";

    private readonly Dictionary<string, JsonElement> written = [];
    private string[] keys = [];

    public JsonInput Json => json;

    /// <summary>How the field files of its scenarios were read.</summary>
    public List<FieldNote> Notes { get; } = [];

    public ImmutableArray<Profile> Profiles =>
        json.Optional("profiles") is { } list
            ? List(list, item => item.Choice<Profile>())
            : [.. Enum.GetValues<Profile>()];

    /// <summary>A list of at least one value, and not absurdly many.</summary>
    public static ImmutableArray<T> List<T>(JsonInput list, Func<JsonInput, T> read) =>
        list.Items().Count() is >= 1 and <= 64
            ? [.. list.Items().Select(read)]
            : throw list.Error("give from 1 to 64 values.");

    /// <summary>A list of two or more numbers in rising order.</summary>
    public static ImmutableArray<T> Rising<T>(JsonInput list, Func<JsonInput, T> read, string what, string example)
        where T : IComparable<T>
    {
        var values = List(list, read);
        return values.Length >= 2 && values.SequenceEqual(values.Distinct().Order())
            ? values
            : throw list.Error($"give the {what} of two or more runs in rising order, like {example}.");
    }

    /// <summary>Allows the shared keys and a kind's own, and returns the entry's JSON. Call it first.</summary>
    public JsonInput Keys(params string[] own) =>
        json.Keys(keys = ["id", "kind", "title", "source", "note", "profiles", .. own]);

    /// <summary>
    /// The check's description. The entry's own "title" and "source" replace the kind's, and its "note" ends the claim.
    /// </summary>
    public CheckInfo Info(string title, string claim, string source)
    {
        string id = json.Required("id").Text();
        if (!IdPattern().IsMatch(id))
        {
            throw json.Required("id")
                .Error(
                    "an id is up to 80 lower-case letters, digits and hyphens, in parts joined by /, like "
                        + "\"my/disc-2d\"."
                );
        }

        return new CheckInfo(
            id.StartsWith("study/", StringComparison.Ordinal) ? id : $"study/{id}",
            json.Optional("title")?.Text() ?? title,
            json.Optional("note") is { } note ? $"{claim} {note.Text()}" : claim,
            json.Optional("source")?.Text() ?? source
        );
    }

    /// <summary>The scenario under a key: written in place, a path relative to the suite, or "builtin:NAME".</summary>
    /// <param name="key">The key.</param>
    /// <param name="anyStiffness">Whether the study also holds for p = ρᵐ.</param>
    public Scenario Scenario(string key = "scenario", bool anyStiffness = false)
    {
        Scenario scenario = anyStiffness ? Read(json.Required(key)) : ReadHard(json.Required(key));
        written[key] = ScenarioWriter.ToJson(scenario);
        Notes.AddRange(scenario.Notes);
        return scenario;
    }

    /// <summary>The list of scenarios under a key.</summary>
    public ImmutableArray<Scenario> Scenarios(string key)
    {
        var scenarios = List(json.Required(key), ReadHard);
        written[key] = JsonSerializer.SerializeToElement(scenarios.Select(ScenarioWriter.ToJson));
        Notes.AddRange(scenarios.SelectMany(scenario => scenario.Notes));
        return scenarios;
    }

    /// <summary>The entry with its keys in a fixed order and spelling, and its scenarios written out.</summary>
    public JsonObject Resolved() =>
        new(
            from key in keys
            let value = json.Optional(key)
            where value is not null
            select KeyValuePair.Create(
                key,
                JsonSerializer.SerializeToNode(written.GetValueOrDefault(key, value.Element))
            )
        );

    private static Scenario ReadHard(JsonInput node) =>
        Read(node) is { Paper.Stiffness: null } scenario
            ? scenario
            : throw node.Error(
                "this kind of study assumes the hard constraint. Remove \"stiffness\", or take the kind "
                    + "\"porous-medium\" or \"richardson\"."
            );

    private static Scenario Read(JsonInput node) =>
        Find(node) switch
        {
            { Model: DeclaredModel } => throw node.Error(
                "a study is written for the paper's model, and a \"limit\" study is then posed in the units of a solver "
                    + "that declares its own. Move \"model\" to the solver, or use `heleshaw grade`."
            ),

            // A solver's box starts at 0, as the shapes that were read do.
            { Scheme: not TimeScheme.Direct } scenario => scenario with { Origin = [] },
            _ => throw node.Error(
                "a study runs the solver under test, so the scheme cannot be \"direct\". Remove \"scheme\"; to compare "
                    + "with the direct solution, give a convergence study \"exact\": { \"solution\": \"direct\" }."
            ),
        };

    private static Scenario Find(JsonInput node) =>
        node.Kind != JsonValueKind.String
            ? ScenarioReader.Read(node)
            : node.Guarded(() =>
                node.Text().StartsWith(BuiltIn, StringComparison.OrdinalIgnoreCase)
                    ? Embedded(node, node.Text()[BuiltIn.Length..])
                    : ScenarioReader.Load(node.FilePath())
            ) with
            {
                // The resolved suite has no names, and must give the same results.
                Name = "scenario",
            };

    private static Scenario Embedded(JsonInput node, string name)
    {
        IReadOnlyList<string> known = EmbeddedFiles.ScenarioNames;
        return known.Contains(name)
            ? EmbeddedFiles.Scenario(name)
            : throw node.Error(
                $"there is no built-in scenario \"{InputFile.Excerpt(name)}\". {Spelling.Suggest(name, known)}"
            );
    }

    [GeneratedRegex(@"\A(?=.{1,80}\z)[a-z0-9][a-z0-9-]*(/[a-z0-9][a-z0-9-]*)*\z")]
    private static partial Regex IdPattern();
}
