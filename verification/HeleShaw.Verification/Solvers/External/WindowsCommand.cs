using System.Text.RegularExpressions;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// Looks for a command's program as cmd.exe does. <c>cmd /c</c> exits with 1 if there is none, just as a solver that
/// crashes may, and says so only in the language of the system.
/// </summary>
internal static partial class WindowsCommand
{
    private static readonly HashSet<string> BuiltIn = new(
        (
            "assoc break call cd chdir cls color copy date del dir echo endlocal erase exit for ftype goto if md mkdir "
            + "mklink move path pause popd prompt pushd rd rem ren rename rmdir set setlocal shift start time title "
            + "type ver verify vol"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether this is Windows, and the command starts with a program that does not exist.</summary>
    public static bool IsMissing(string command) =>
        OperatingSystem.IsWindows()
        && IsMissing(
            Environment.ExpandEnvironmentVariables(command),
            Environment.GetEnvironmentVariable("PATH") ?? "",
            Environment.GetEnvironmentVariable("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD"
        );

    /// <summary>The same for given values of PATH and PATHEXT, which are lists with semicolons.</summary>
    public static bool IsMissing(string command, string folders, string extensions)
    {
        string program = FirstWord().Match(command).Groups[1].Value.Replace("\"", "", StringComparison.Ordinal);
        if (program.Length == 0 || BuiltIn.Contains(program))
        {
            return false;
        }

        string[] searched = Path.GetFileName(program) == program ? ["", .. folders.Split(';')] : [""];
        return !searched
            .Select(folder => Path.Combine(folder.Trim('"'), program))
            .SelectMany(path => extensions.Split(';').Prepend("").Select(extension => path + extension))
            .Any(File.Exists);
    }

    [GeneratedRegex("""^[\s@(]*((?:"[^"]*"|[^\s"&|<>])*)""")]
    private static partial Regex FirstWord();
}
