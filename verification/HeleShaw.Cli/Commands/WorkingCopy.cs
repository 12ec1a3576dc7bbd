using System.ComponentModel;
using System.Diagnostics;

namespace HeleShaw.Cli.Commands;

/// <summary>The git checkout in which the tool runs.</summary>
internal static class WorkingCopy
{
    /// <summary>The commit that is checked out; null outside a checkout, or without git.</summary>
    public static string? Commit()
    {
        try
        {
            using var git = Process.Start(
                new ProcessStartInfo("git", ["rev-parse", "--verify", "--quiet", "HEAD"])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            string commit = git.StandardOutput.ReadToEnd().Trim();
            return commit.Length > 0 && commit.All(char.IsAsciiHexDigit) ? commit : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
