using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Verification.Batch;

/// <summary>Which checks a folder's problems are for, so that verifying its answers needs no other option.</summary>
/// <param name="Profile">The profile.</param>
/// <param name="Filter">The filter, if any.</param>
/// <param name="Suite">The path of the suite's copy; null for the built-in suite.</param>
internal sealed record ExportRecord(Profile Profile, string? Filter, string? Suite)
{
    private const string Name = "export.json";
    private const string SuiteCopy = "export-suite.json";
    private const int FormatVersion = 1;

    // Rises whenever a built-in study is added or gets other data.
    private const int Edition = 3;

    /// <summary>Whether the problems were exported before some of today's studies had their flows.</summary>
    public bool IsOlder { get; private init; }

    /// <summary>Whether they were scaled to a nutrient's richest level, whatever level it has during the flow.</summary>
    public bool TakesRichestLevel { get; private init; }

    public static bool IsIn(string root) => File.Exists(Path.Combine(root, Name));

    /// <exception cref="InputException">The folder holds no export.</exception>
    public static ExportRecord Read(string root)
    {
        if (!IsIn(root))
        {
            throw new InputException(
                $"{root} has no {Name}. Give --answers the folder that `heleshaw problems --out DIR` wrote."
            );
        }

        JsonInput json = JsonInput
            .Load(Path.Combine(root, Name))
            .FormatVersion(FormatVersion)
            .Keys("formatVersion", "edition", "profile", "filter", "suite");
        int edition = json.Optional("edition")?.Integer(1) ?? 1;
        return new(
            json.Required("profile").Choice<Profile>(),
            json.Optional("filter")?.Text(),
            json.Optional("suite")?.FilePath()
        )
        {
            IsOlder = edition < Edition,
            TakesRichestLevel = edition < 3,
        };
    }

    /// <param name="folder">Where the problems are.</param>
    /// <param name="profile">The profile.</param>
    /// <param name="filter">The filter, if any.</param>
    /// <param name="ownSuite">
    /// A user's suite, resolved; null for the built-in one, which a later version may change.
    /// </param>
    public static void Write(OutputFolder folder, Profile profile, string? filter, JsonElement? ownSuite)
    {
        var json = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["edition"] = Edition,
            ["profile"] = JsonInput.Word(profile),
        };
        if (filter is not null)
        {
            json["filter"] = filter;
        }

        if (ownSuite is { } suite)
        {
            folder.WriteText(SuiteCopy, suite.GetRawText() + "\n");
            json["suite"] = SuiteCopy;
        }

        folder.WriteText(Name, json.ToJsonString() + "\n");
    }
}
