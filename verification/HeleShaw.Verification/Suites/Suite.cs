using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Fields;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Snapshots;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Models;

namespace HeleShaw.Verification.Suites;

/// <summary>What a run checks, as data: the settings of each profile, and the studies. See docs/suites.md.</summary>
internal sealed class Suite
{
    public const int FormatVersion = 1;

    public static readonly string[] Keys = ["formatVersion", "profiles", "studies", "replay"];

    private readonly Dictionary<Profile, ProfileSettings> profiles = [];
    private readonly List<(ICheck Check, ImmutableArray<Profile> Profiles)> studies = [];
    private readonly List<FieldNote> notes = [];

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

        if (studies.Count == 0 && !profiles.Values.Any(settings => settings.HasChecks))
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

    /// <summary>How those field files were read, each thing once.</summary>
    public IEnumerable<FieldNote> Notes => notes.Distinct();

    /// <summary>Reads a suite file, or the built-in suite for null.</summary>
    public static Suite Load(string? path) =>
        new(path is null ? EmbeddedFiles.Json("suite.json") : JsonInput.Load(path));

    public static Suite FromResolved(JsonElement resolved) => new(JsonInput.Of(resolved, "provenance.suite"));

    /// <summary>The whole catalogue of a profile, in the report's order.</summary>
    public IReadOnlyList<ICheck> Checks(Profile profile)
    {
        var settings = SettingsOf(profile);
        var chosen = Studies(profile);
        return
        [
            .. settings.Certify ? chosen.Select(ICheck (study) => new CertifiedStudy(study)) : chosen,
            .. settings.LibraryCases > 0 ? DirectAccuracy.All(DirectMethod.Sound) : [],
            .. settings.LibraryCases > 0 ? ReferenceAccuracy.All(profile) : [],
            .. settings.Cases > 0 ? PropertyCatalogue.Checks(settings.Cases) : [],
            .. settings.LargeRounds > 0 ? PropertyCatalogue.LargeChecks(settings.LargeRounds) : [],
            .. settings.LibraryCases > 0 ? PropertyCatalogue.LibraryChecks(settings.LibraryCases) : [],
            .. settings.Snapshots ? SnapshotCatalogue.Checks() : [],
            .. settings.Faults ? FaultCatalogue.Checks(profile, [.. chosen.Where(study => !study.NeedsOwnModel)]) : [],
            .. settings.Faults && settings.LargeRounds > 0 ? FaultCatalogue.LargeChecks() : [],
            .. settings.Faults && settings.LibraryCases > 0 ? FaultCatalogue.LibraryChecks() : [],
        ];
    }

    public IReadOnlyList<ICheck> Studies(Profile profile) =>
        [.. studies.Where(study => study.Profiles.Contains(profile)).Select(study => study.Check)];

    /// <summary>Whether a solver that takes whole flows gets this study.</summary>
    public bool GivesWholeFlows(Profile profile, ICheck study) =>
        SettingsOf(profile).FlowStudies is not { } starts
        || starts.Any(start =>
            study.Info.Id.StartsWith(start, StringComparison.Ordinal)
            || study.Info.Id.StartsWith($"study/{start}", StringComparison.Ordinal)
        );

    private ProfileSettings SettingsOf(Profile profile) => profiles.GetValueOrDefault(profile, ProfileSettings.None);

    private JsonObject ReadProfiles(JsonInput? json)
    {
        json?.Keys([.. Enum.GetValues<Profile>().Select(JsonInput.Word)]);
        var resolved = new JsonObject();
        foreach (Profile profile in Enum.GetValues<Profile>())
        {
            string word = JsonInput.Word(profile);
            profiles[profile] = json?.Optional(word) is { } node ? ProfileSettings.Read(node) : ProfileSettings.None;
            resolved[word] = profiles[profile].Resolved();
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
        notes.AddRange(entry.Notes);
        return entry.Resolved();
    }
}
