using System.Text.RegularExpressions;

namespace HeleShaw.Tests.Reports;

/// <summary>The README and the manual agree with the tool, and with each other.</summary>
internal sealed partial class ManualTests
{
    private static readonly string[] SourceFolders = ["docs", "solver", "references", "reports", "verification"];

    [Test]
    public void TheReadmeCountsTheChecksOfTheFullProfile()
    {
        string[] ids = Tool.Run(Repository.Root, "verify", "--list", "--no-settings").Output.Split('\n');
        int Count(string pattern) => ids.Count(id => Regex.IsMatch(id, $"^{pattern}"));

        Assert.That(
            File.ReadAllText(Repository.PathOf("README.md")),
            Does.Contain(
                $"{Count("property/")} properties, {Count("study/(?!planted-fault/|control/|fault-)")} studies, "
                    + $"snapshots and {Count("study/planted-fault/")} planted faults"
            )
        );
    }

    [Test]
    public void EveryLinkLeadsToAFileAndAHeading()
    {
        var pages = SourceFolders
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.md", SearchOption.AllDirectories))
            .Where(page => !Built().IsMatch(Path.GetRelativePath(Repository.Root, page)))
            .Append(Repository.PathOf("README.md"));

        var broken =
            from page in pages
            from link in Link().Matches(Code().Replace(File.ReadAllText(page), ""))
            where !Leads(page, link.Groups["file"].Value, link.Groups["anchor"].Value)
            select $"{page}: {link.Value}";

        Assert.That(broken, Is.Empty);
    }

    private static bool Leads(string page, string file, string anchor)
    {
        string target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target) && (anchor.Length == 0 || Anchors(target).Contains(anchor));
    }

    /// <summary>As GitHub makes them from the headings.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => Punctuation().Replace(line.TrimStart('#', ' '), "").Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!https:)(?<file>[^)#\s]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"[/\\](bin|obj|latest)[/\\]")]
    private static partial Regex Built();
}
