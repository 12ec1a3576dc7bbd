using System.CommandLine;

namespace HeleShaw.Cli.Commands;

/// <summary>Options and arguments that several commands take.</summary>
internal static class Options
{
    /// <summary>An option whose value is never blank or another option, as it is when a script's variable was not set.</summary>
    public static Option<string> Text(string name, string valueName, string description)
    {
        var option = new Option<string>(name) { HelpName = valueName, Description = description };
        option.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value) || token.Value.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError($"{name} needs a value: {valueName}.");
            }
        });
        return option;
    }

    /// <summary>Required unless it has a default.</summary>
    public static Option<string> Out(string? otherwise = null)
    {
        var option = Text("--out", "DIR", "The folder to write to.");
        option.Required = otherwise is null;
        option.DefaultValueFactory = otherwise is null ? null : _ => otherwise;
        return option;
    }

    public static Option<string> Golden() => Text("--golden", "DIR", "A folder of snapshots that replaces the project's own.");

    public static Option<string> SolverCommand() => Text("--solver-command", "CMD", "Starts your own solver, in place of the built-in one.");

    public static Argument<string> Results(string name = "RESULTS") => new(name) { Description = "A results.json, or its folder." };
}
