namespace HeleShaw.Fields.Input;

/// <summary>Words a cure as one line of Python. The tests run what stands between the backticks.</summary>
internal static class PythonCure
{
    /// <param name="path">The file that was refused.</param>
    /// <param name="extension">Is appended to its name, so that the cure overwrites nothing of the user's.</param>
    /// <param name="statements">Python in which OLD and NEW stand for the two files.</param>
    public static string For(string path, string extension, string statements)
    {
        string quoted = path.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("'", @"\'", StringComparison.Ordinal);
        IEnumerable<string> parts = statements
            .Split("OLD")
            .Select(part => part.Replace("NEW", $"'{quoted}{extension}'", StringComparison.Ordinal));
        return $"in Python: `{string.Join($"'{quoted}'", parts)}`";
    }
}
