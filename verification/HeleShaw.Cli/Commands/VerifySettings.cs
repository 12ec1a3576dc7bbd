using System.Globalization;
using HeleShaw.Cli.Configuration;
using HeleShaw.Fields.Input;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Cli.Commands;

/// <summary>
/// The options of <c>heleshaw verify</c> that a file or a variable may give too. A new one takes a property here and an
/// entry in settings.schema.json.
/// </summary>
internal sealed class VerifySettings
{
    private readonly List<Setting> all = [];

    public VerifySettings()
    {
        Profile = Add(Options.Profile(), SettingKind.Text, text => ParseProfile(text));
        Suite = Add(Options.Suite(), SettingKind.Path);
        Filter = Add(
            Options.Text("--filter", "TEXT", "Runs only the checks whose id contains this text."),
            SettingKind.Text
        );
        Seed = Add(
            Number("--seed", "N", "The seed of the properties' random cases.", RunPlan.DefaultSeed),
            SettingKind.Number,
            text => ParseSeed(text)
        );
        Out = Add(Options.Out(Path.Combine("reports", "latest")), SettingKind.Path);
        Baseline = Add(
            Options.Text("--baseline", "RESULTS", "Earlier results; a regression from them fails the run."),
            SettingKind.Path
        );
        Golden = Add(Options.Golden(), SettingKind.Path);
        SolverCommand = Add(Options.SolverCommand(), SettingKind.Text);
        Answers = Add(
            Options.Text(
                "--answers",
                "DIR",
                "Verifies your solver's answers to `heleshaw problems`, with that export's profile, suite and filter."
            ),
            SettingKind.Path
        );
        HelloTimeout = Timeout("--hello-timeout", "its first line", Timeouts.Usual.Hello);
        ReplyTimeout = Timeout("--reply-timeout", "each reply", Timeouts.Usual.Reply);
        Commit = Add(
            Options.Text("--commit", "ID", "Your solver's commit, for `heleshaw history`; this folder's, if left out."),
            SettingKind.Text
        );
        Shard = Add(
            Options.Text("--shard", "I/N", "Runs part I of N, counted from 1, for `heleshaw merge`."),
            SettingKind.Text,
            text => Verification.Runs.Shard.Parse(text)
        );
    }

    public IReadOnlyList<Setting> All => all;

    public Setting Profile { get; }

    public Setting Suite { get; }

    public Setting Filter { get; }

    public Setting Seed { get; }

    public Setting Out { get; }

    public Setting Baseline { get; }

    public Setting Golden { get; }

    public Setting SolverCommand { get; }

    public Setting Answers { get; }

    public Setting HelloTimeout { get; }

    public Setting ReplyTimeout { get; }

    public Setting Commit { get; }

    public Setting Shard { get; }

    public static Profile ParseProfile(string text)
    {
        string[] words = [.. Enum.GetValues<Profile>().Select(profile => profile.Word())];
        return words.FirstOrDefault(word => Spelling.Same(word, text)) is string known
            ? Enum.Parse<Profile>(known, ignoreCase: true)
            : throw new InputException($"unknown value \"{InputFile.Excerpt(text)}\". {Spelling.Suggest(text, words)}");
    }

    // Not by way of a double, which holds only 53 of its bits.
    public static ulong ParseSeed(string text) =>
        ulong.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out ulong seed)
            ? seed
            : throw new InputException(
                $"found {InputFile.Excerpt(text)}; write a whole number from 0 to {ulong.MaxValue}."
            );

    private static Option<string> Number(string name, string valueName, string description, double usual)
    {
        var option = Options.Text(name, valueName, description);
        option.DefaultValueFactory = _ => usual.ToString(CultureInfo.InvariantCulture);
        return option;
    }

    private Setting Timeout(string name, string what, TimeSpan usual) =>
        Add(
            Number(name, "SECONDS", $"How long your solver may take for {what}.", usual.TotalSeconds),
            SettingKind.Number,
            text => Timeouts.Parse(text)
        );

    private Setting Add(Option<string> option, SettingKind kind, Action<string>? check = null)
    {
        all.Add(new Setting(option, kind, check));
        return all[^1];
    }
}
