using System.Text.RegularExpressions;

namespace HeleShaw.Fields.Input;

/// <summary>Words a cure as one line of Python. The tests run what stands between the backticks.</summary>
internal static partial class PythonCure
{
    /// <param name="path">The file that was refused.</param>
    /// <param name="extension">Is appended to its name, so that the cure overwrites nothing of the user's.</param>
    /// <param name="statements">Python in which OLD and NEW stand for the two files, and NAME for an array.</param>
    /// <param name="name">That name.</param>
    public static string For(string path, string extension, string statements, string name = "")
    {
        string code = Placeholder()
            .Replace(statements, word => Quote(
                    word.Value switch
                    {
                        "OLD" => path,
                        "NEW" => path + extension,
                        _ => InputFile.Excerpt(name, 200),
                    }
                ));
        return $"in Python: `{code}`";
    }

    private static string Quote(string text) =>
        $"'{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)}'";

    [GeneratedRegex("OLD|NEW|NAME")]
    private static partial Regex Placeholder();
}
