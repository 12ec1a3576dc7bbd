using System.Text.RegularExpressions;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Batch;

/// <summary>The name of a problem's folder, such as limit-growth-2d-32x32-8steps-5be1a09c.</summary>
/// <param name="Text">The whole name.</param>
/// <param name="Study">The study that first asked for it.</param>
/// <param name="Key">Its <see cref="Problem.Key"/>.</param>
internal sealed partial record FolderName(string Text, string Study, string Key)
{
    public static FolderName Of(ICheck study, Problem problem)
    {
        string cells = string.Join('x', problem.Flow.First.Domain.Grid.Cells);
        return new($"{WordFor(study)}-{cells}-{problem.Flow.Steps}steps-{problem.Key}", WordFor(study), problem.Key);
    }

    public static string WordFor(ICheck study) => study.Info.Id["study/".Length..].Replace('/', '-');

    /// <summary>The problems' folders that lie in a folder.</summary>
    public static IReadOnlyList<FolderName> In(string root) =>
        [
            .. from path in Directory.GetDirectories(root).Order(StringComparer.Ordinal)
            let match = Pattern().Match(Path.GetFileName(path))
            where match.Success
            select new FolderName(match.Value, match.Groups["study"].Value, match.Groups["key"].Value),
        ];

    [GeneratedRegex(@"\A(?<study>.+)-[0-9x]+-[0-9]+steps-(?<key>[0-9a-f]{8})\z")]
    private static partial Regex Pattern();
}
