using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Verification.Suites;

/// <summary>What one profile of a suite runs beyond its studies. The keys are described in docs/suites.md.</summary>
internal sealed record ProfileSettings
{
    public static ProfileSettings None { get; } = new();

    public int Cases { get; private init; }

    public int LibraryCases { get; private init; }

    public int LargeRounds { get; private init; }

    public bool Certify { get; private init; }

    public bool Snapshots { get; private init; }

    public bool Faults { get; private init; }

    /// <summary>Null for all.</summary>
    public IReadOnlyList<string>? FlowStudies { get; private init; }

    public bool HasChecks => Cases + LibraryCases + LargeRounds > 0 || Snapshots || Faults;

    public static ProfileSettings Read(JsonInput json)
    {
        json.Keys("cases", "snapshots", "faults", "libraryCases", "largeRounds", "certify", "flowStudies");
        return new ProfileSettings
        {
            Cases = json.Optional("cases")?.Integer(0, 1_000_000) ?? 0,
            LibraryCases = json.Optional("libraryCases")?.Integer(0, 1_000_000) ?? 0,
            LargeRounds = json.Optional("largeRounds")?.Integer(0, 10_000) ?? 0,
            Certify = json.Optional("certify")?.Boolean() ?? false,
            Snapshots = json.Optional("snapshots")?.Boolean() ?? false,
            Faults = json.Optional("faults")?.Boolean() ?? false,
            FlowStudies = json.Optional("flowStudies") is { } starts
                ? StudyEntry.List(starts, start => start.Text())
                : null,
        };
    }

    /// <summary>
    /// Keys that came after the first release are left out at their defaults, so a stored suite stays the same.
    /// </summary>
    public JsonObject Resolved()
    {
        var json = new JsonObject
        {
            ["cases"] = Cases,
            ["snapshots"] = Snapshots,
            ["faults"] = Faults,
        };
        Add("libraryCases", LibraryCases);
        Add("largeRounds", LargeRounds);
        Add("certify", Certify);
        Add("flowStudies", FlowStudies);
        return json;

        void Add<T>(string key, T value)
        {
            if (!EqualityComparer<T>.Default.Equals(value, default))
            {
                json[key] = JsonSerializer.SerializeToNode(value);
            }
        }
    }
}
