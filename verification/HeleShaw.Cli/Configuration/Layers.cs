using System.Text;
using HeleShaw.Fields.Input;
using HeleShaw.Scenarios.Input;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.EnvironmentVariables;
using Microsoft.Extensions.Configuration.Json;

namespace HeleShaw.Cli.Configuration;

/// <summary>
/// One source of settings. Each spells the names in its own way, and files its values under <see cref="Setting.Key"/>.
/// </summary>
internal interface ILayer : IConfigurationProvider
{
    /// <summary>Where this layer has a setting, in a message or in a run's record.</summary>
    string SourceOf(Setting setting);
}

/// <summary>A settings file, which is decoded and checked as a scenario is before the library reads it.</summary>
internal sealed class FileLayer(JsonInput json, IReadOnlyList<Setting> known)
    : JsonStreamConfigurationProvider(
        new() { Stream = new MemoryStream(Encoding.UTF8.GetBytes(json.Element.GetRawText())) }
    ),
        ILayer
{
    public const int FormatVersion = 1;

    public string SourceOf(Setting setting) => $"{json.Source}: {setting.Key}";

    public override void Load(Stream stream)
    {
        json.FormatVersion(FormatVersion).Keys([.. known.Select(setting => setting.Key), "formatVersion"]);
        Setting[] given = [.. known.Where(setting => json.Optional(setting.Key) is not null)];
        Array.ForEach(given, setting => setting.RequireKind(json.Required(setting.Key)));
        json.Optional("$schema")?.Text();
        base.Load(stream);
        Data = given.ToDictionary(
            setting => setting.Key,
            setting =>
                setting.Kind == SettingKind.Path
                    ? json.Required(setting.Key).FilePath()
                    : Data.Single(pair => Spelling.Same(pair.Key, setting.Key)).Value
        );
    }
}

/// <summary>Environment variables. One that is blank counts as not set, as CI systems define many so.</summary>
internal sealed class EnvironmentLayer(string prefix, IReadOnlyList<Setting> known, Action<string> warn)
    : EnvironmentVariablesConfigurationProvider(prefix),
        ILayer
{
    private readonly string prefix = prefix;

    public string SourceOf(Setting setting) => prefix + setting.Variable;

    public override void Load()
    {
        base.Load();
        var found = new Dictionary<string, string?>();
        foreach (
            var (name, value) in Data.Where(pair => !string.IsNullOrWhiteSpace(pair.Value))
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
        )
        {
            if (known.FirstOrDefault(setting => Spelling.Same(setting.Key, name)) is { } setting)
            {
                found[setting.Key] = value;
            }
            else
            {
                // Not an error: the user's solver and scripts share the environment, and may use the prefix too.
                string advice = Spelling.Suggest(name, [.. known.Select(one => one.Variable)]);
                warn($"The variable {prefix}{name} is not a setting, and is ignored. {advice}");
            }
        }

        Data = found;
    }
}

/// <summary>The flags that were typed, without the defaults of the others.</summary>
internal sealed class FlagLayer(ParseResult parse, IReadOnlyList<Setting> known) : ConfigurationProvider, ILayer
{
    public string SourceOf(Setting setting) => setting.Option.Name;

    public override void Load() =>
        Data = known
            .Where(setting => parse.GetResult(setting.Option) is { Implicit: false })
            .ToDictionary(setting => setting.Key, setting => parse.GetValue(setting.Option));
}
