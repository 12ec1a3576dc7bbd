using HeleShaw.Scenarios.Input;
using Microsoft.Extensions.Configuration;

namespace HeleShaw.Cli.Configuration;

/// <summary>A command's settings: those of a file, overridden by the environment, overridden by flags.</summary>
internal sealed class Settings : IDisposable
{
    public const string FileName = "heleshaw.json";
    public const string Prefix = "HELESHAW_";

    private readonly ParseResult parse;
    private readonly ILayer[] layers;
    private readonly ConfigurationRoot merged;
    private readonly List<Setting> inForce;

    /// <param name="parse">The command line.</param>
    /// <param name="known">The command's settings.</param>
    /// <param name="file">The settings file; null for none.</param>
    /// <param name="warn">Told of a variable that has the prefix and is no setting.</param>
    /// <param name="prefix">What the variables' names start with.</param>
    /// <exception cref="InputException">A key is unknown or a value is wrong, even one that is overridden.</exception>
    public Settings(
        ParseResult parse,
        IReadOnlyList<Setting> known,
        string? file,
        Action<string> warn,
        string prefix = Prefix
    )
    {
        this.parse = parse;
        File = file;
        layers =
        [
            .. file is null ? [] : new[] { new FileLayer(JsonInput.Load(file), known) },
            new EnvironmentLayer(prefix, known, warn),
            new FlagLayer(parse, known),
        ];
        merged = new ConfigurationRoot([.. layers]);
        foreach (var layer in layers)
        {
            foreach (var setting in known)
            {
                Check(layer, setting);
            }
        }

        inForce = [.. known.Where(setting => merged[setting.Key] is not null)];
    }

    public string? File { get; }

    /// <summary>Whether anything but flags has had a say.</summary>
    public bool GoBeyondFlags => File is not null || inForce.Any(setting => layers[Rank(setting)] is not FlagLayer);

    /// <summary>Each setting that was given and is in force.</summary>
    public IEnumerable<GivenSetting> Given =>
        inForce.Select(setting => new GivenSetting(setting.Key, merged[setting.Key]!, SourceOf(setting)));

    /// <summary>The value that was given, or else the option's default, if it has one.</summary>
    public string? this[Setting setting] => Has(setting) ? merged[setting.Key] : parse.GetValue(setting.Option);

    public bool Has(Setting setting) => inForce.Contains(setting);

    public string SourceOf(Setting setting) => layers[Rank(setting)].SourceOf(setting);

    /// <summary>
    /// Sets aside those of some settings that come from a weaker layer than <paramref name="by"/> does.
    /// </summary>
    public void Overrule(Setting by, params Setting[] others) =>
        inForce.RemoveAll(setting => others.Contains(setting) && Rank(setting) < Rank(by));

    public void Dispose() => merged.Dispose();

    private static void Check(ILayer layer, Setting setting)
    {
        try
        {
            if (layer.TryGet(setting.Key, out string? value))
            {
                setting.Check?.Invoke(value!);
            }
        }
        catch (InputException error)
        {
            throw new InputException($"{layer.SourceOf(setting)}: {error.Message}", error);
        }
    }

    private int Rank(Setting setting) => Array.FindLastIndex(layers, layer => layer.TryGet(setting.Key, out _));
}
