using HeleShaw.Scenarios.Input;

namespace HeleShaw.Cli.Configuration;

/// <summary>How a settings file writes a value.</summary>
internal enum SettingKind
{
    Text,

    /// <summary>Text that is relative to the file.</summary>
    Path,

    Number,
}

/// <summary>An option that a settings file or an environment variable may give too.</summary>
/// <param name="Option">The flag, such as --solver-command, after which the key and the variable are named.</param>
/// <param name="Kind">How a file writes it.</param>
/// <param name="Check">Throws an <see cref="InputException"/> with the cure if a value is wrong.</param>
internal sealed record Setting(Option<string> Option, SettingKind Kind, Action<string>? Check = null)
{
    /// <summary>Its key in a file, such as solverCommand.</summary>
    public string Key =>
        string.Concat(Words.Select((word, i) => i == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    /// <summary>Its variable, without the prefix, such as SOLVER_COMMAND.</summary>
    public string Variable => string.Join('_', Words).ToUpperInvariant();

    private string[] Words => Option.Name.TrimStart('-').Split('-');

    /// <summary>Refuses a value of the wrong JSON type, which the configuration library would turn into text.</summary>
    public void RequireKind(JsonInput value)
    {
        if (Kind == SettingKind.Number)
        {
            value.Number();
        }
        else if (string.IsNullOrWhiteSpace(value.Text()) || value.Text().Contains('\0', StringComparison.Ordinal))
        {
            throw value.Error("this is blank, or is not plain text. Give a value, or leave the key out.");
        }
    }
}
