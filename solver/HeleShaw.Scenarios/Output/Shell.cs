namespace HeleShaw.Scenarios.Output;

/// <summary>For commands that the user is to paste.</summary>
internal static class Shell
{
    /// <summary>One word for a POSIX shell, or on Windows for PowerShell.</summary>
    public static string Quoted(string word) =>
        word.All(c => char.IsAsciiLetterOrDigit(c) || "/._-".Contains(c))
            ? word
            : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";
}
