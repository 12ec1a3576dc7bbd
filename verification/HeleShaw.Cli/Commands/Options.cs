using System.CommandLine.Parsing;
using System.Globalization;
using HeleShaw.Fields;
using HeleShaw.Results.Storage;

namespace HeleShaw.Cli.Commands;

/// <summary>Options and arguments that several commands take.</summary>
internal static class Options
{
    public static Option<string> Text(string name, string valueName, string description) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            Validators = { RefuseBlank },
        };

    /// <summary>
    /// Refuses a value that is blank or is the next option, as it is when a script's variable was not set.
    /// </summary>
    public static void RefuseBlank(SymbolResult result)
    {
        string name = result is OptionResult option ? option.Option.Name : ((ArgumentResult)result).Argument.Name;
        foreach (string value in result.Tokens.Select(token => token.Value))
        {
            if (string.IsNullOrWhiteSpace(value) || value.StartsWith("--", StringComparison.Ordinal))
            {
                result.AddError($"{name} needs a value, and \"{value}\" is not one.");
            }
        }
    }

    /// <summary>A finite number above 0; null for any other text.</summary>
    public static double? Positive(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && value > 0
            ? value
            : null;

    public static Option<string> Time() =>
        Text("--time", "T", "The final time, in place of the scenario's tau × steps.");

    public static double? ReadTime(string? text) =>
        text is null
            ? null
            : Positive(text) ?? throw new InputException($"--time is \"{text}\"; give a number above 0.");

    public static Option<string> Axes() =>
        Text(
            "--axes",
            "ORDER",
            "The order of an array's indices where its file does not say, like yx; x is first unless given."
        );

    public static AxisOrder? ReadAxes(string? text) =>
        text is null
            ? null
            : AxisOrder.Parse(text) ?? throw new InputException($"--axes is \"{text}\"; {AxisOrder.Expected}");

    /// <summary>Required unless it has a default.</summary>
    public static Option<string> Out(string? otherwise = null)
    {
        var option = Text("--out", "DIR", "The folder to write to.");
        option.Required = otherwise is null;
        option.DefaultValueFactory = otherwise is null ? null : _ => otherwise;
        return option;
    }

    public static Option<string> Profile() =>
        new Option<string>("--profile")
        {
            Description = "How much to check.",
            DefaultValueFactory = _ => "full",
        }.AcceptOnlyFromAmong([.. Enum.GetValues<Profile>().Select(profile => profile.Word())]);

    public static Option<string> Suite() => Text("--suite", "FILE", "A JSON suite that replaces the embedded one.");

    public static Option<string> Golden() =>
        Text("--golden", "DIR", "A folder of snapshots that replaces the project's own.");

    public static Option<string> SolverCommand() =>
        Text("--solver-command", "CMD", "Starts your own solver, in place of the built-in one.");

    public static Argument<string> Results(string name = "RESULTS") =>
        new(name) { Description = "A results.json, or its folder.", Validators = { RefuseBlank } };
}
