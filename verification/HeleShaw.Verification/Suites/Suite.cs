using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Snapshots;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Suites;

/// <summary>What a run checks, as data: the settings of each profile, and the studies. See docs/suites.md.</summary>
internal sealed class Suite
{
    public const int FormatVersion = 1;

    public static readonly string[] Keys = ["formatVersion", "profiles", "studies", "replay"];

    private readonly Dictionary<Profile, (int Cases, bool Snapshots, bool Faults)> profiles = [];
    private readonly Dictionary<Profile, ImmutableArray<string>> flowStudies = [];
    private readonly Dictionary<Profile, int> libraryCases = [];
    private readonly List<(ICheck Check, ImmutableArray<Profile> Profiles)> studies = [];

    private Suite(JsonInput json)
    {
        json.FormatVersion(FormatVersion).Keys(Keys);
        var resolved = new JsonObject { ["formatVersion"] = FormatVersion };
        if (json.Optional("replay") is { } replay)
        {
            if ((json.Optional("profiles") ?? json.Optional("studies")) is { } extra)
            {
                throw extra.Error(
                    "a suite with \"replay\" runs that one case and nothing else. Remove one of the two keys."
                );
            }

            studies.Add((PropertyCatalogue.Replay(replay), [.. Enum.GetValues<Profile>()]));
            resolved["replay"] = JsonSerializer.SerializeToNode(replay.Element);
        }
        else
        {
            resolved["profiles"] = ReadProfiles(json.Optional("profiles"));
            resolved["studies"] = new JsonArray([.. (json.Optional("studies")?.Items() ?? []).Select(ReadStudy)]);
        }

        if (studies.Count == 0 && libraryCases.Count == 0 && profiles.Values.All(settings => settings == default))
        {
            throw json.Error(
                "this suite checks nothing. Add \"studies\", or give a profile \"cases\", \"snapshots\" or \"faults\"."
            );
        }

        Resolved = JsonSerializer.SerializeToElement(resolved);
    }

    /// <summary>
    /// The same suite with every scenario and field file written out, so that it needs no other file.
    /// </summary>
    public JsonElement Resolved { get; }

    /// <summary>Reads a suite file, or the built-in suite for null.</summary>
    public static Suite Load(string? path) =>
        new(path is null ? EmbeddedFiles.Json("suite.json") : JsonInput.Load(path));

    public static Suite FromResolved(JsonElement resolved) => new(JsonInput.Of(resolved, "provenance.suite"));

    /// <summary>The whole catalogue of a profile, in the report's order.</summary>
    public IReadOnlyList<ICheck> Checks(Profile profile)
    {
        var (cases, snapshots, faults) = profiles.GetValueOrDefault(profile);
        int library = libraryCases.GetValueOrDefault(profile);
        var chosen = Studies(profile);
        return
        [
            .. chosen,
            .. library > 0 ? DirectAccuracy.All(DirectMethod.Sound) : [],
            .. cases > 0 ? PropertyCatalogue.Checks(cases) : [],
            .. library > 0 ? PropertyCatalogue.LibraryChecks(library) : [],
            .. snapshots ? SnapshotCatalogue.Checks() : [],
            .. faults ? FaultCatalogue.Checks(profile, chosen) : [],
            .. faults && library > 0 ? FaultCatalogue.LibraryChecks() : [],
        ];
    }

    public IReadOnlyList<ICheck> Studies(Profile profile) =>
        [.. studies.Where(study => study.Profiles.Contains(profile)).Select(study => study.Check)];

    /// <summary>Whether a solver that takes whole flows gets this study.</summary>
    public bool GivesWholeFlows(Profile profile, ICheck study) =>
        !flowStudies.TryGetValue(profile, out var starts)
        || starts.Any(start =>
            study.Info.Id.StartsWith(start, StringComparison.Ordinal)
            || study.Info.Id.StartsWith($"study/{start}", StringComparison.Ordinal)
        );

    private JsonObject ReadProfiles(JsonInput? json)
    {
        json?.Keys([.. Enum.GetValues<Profile>().Select(JsonInput.Word)]);
        var resolved = new JsonObject();
        foreach (Profile profile in Enum.GetValues<Profile>())
        {
            var node = json
                ?.Optional(JsonInput.Word(profile))
                ?.Keys("cases", "snapshots", "faults", "libraryCases", "flowStudies");
            var (cases, snapshots, faults) = profiles[profile] = (
                node?.Optional("cases")?.Integer(0, 1_000_000) ?? 0,
                node?.Optional("snapshots")?.Boolean() ?? false,
                node?.Optional("faults")?.Boolean() ?? false
            );
            resolved[JsonInput.Word(profile)] = new JsonObject
            {
                ["cases"] = cases,
                ["snapshots"] = snapshots,
                ["faults"] = faults,
            };
            if (node?.Optional("libraryCases")?.Integer(0, 1_000_000) is > 0 and int library)
            {
                libraryCases[profile] = library;
                resolved[JsonInput.Word(profile)]!["libraryCases"] = library;
            }

            if (node?.Optional("flowStudies") is { } starts)
            {
                flowStudies[profile] = StudyEntry.List(starts, start => start.Text());
                resolved[JsonInput.Word(profile)]!["flowStudies"] = JsonSerializer.SerializeToNode(
                    flowStudies[profile]
                );
            }
        }

        return resolved;
    }

    private JsonNode ReadStudy(JsonInput json)
    {
        var entry = new StudyEntry(json);
        ICheck check = StudyKinds.Read(entry);
        if (studies.Any(study => study.Check.Info.Id == check.Info.Id))
        {
            throw json.Required("id").Error("another study has this id. Give each its own.");
        }

        studies.Add((check, entry.Profiles));
        return entry.Resolved();
    }
}
