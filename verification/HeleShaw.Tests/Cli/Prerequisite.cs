namespace HeleShaw.Tests;

/// <summary>Tools beyond the .NET SDK: a test that needs a missing one is ignored, but fails where CI=true.</summary>
internal static class Prerequisite
{
    public static void Require(bool present, string what)
    {
        if (present)
        {
            return;
        }

        Assert.That(
            Environment.GetEnvironmentVariable("CI"),
            Is.Not.EqualTo("true").IgnoreCase,
            $"CI must provide {what}."
        );
        Assert.Ignore($"This test needs {what}.");
    }

    /// <summary>The full path of the first of these programs that is on PATH.</summary>
    public static string Program(params string[] names)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string extension = OperatingSystem.IsWindows() ? ".exe" : "";
        string? path = names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, name + extension)))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{names[0]} on PATH");
        return path!;
    }
}
