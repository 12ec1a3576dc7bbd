using System.Globalization;
using System.Text.RegularExpressions;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Outline;

/// <summary>The skipped checks, in one part for each reason.</summary>
internal static partial class Skips
{
    public static Part[] Of(RunResult run) => Of(run.Checks);

    public static Part[] Of(IEnumerable<CheckResult> checks) =>
        [
            .. checks
                .Where(check => check.Status == CheckStatus.Skip)
                .GroupBy(check => Size().Replace(Folder().Replace(check.Message ?? "", ""), ""))
                .Select(reason => new Part(Reason([.. reason]), [.. reason]))
                .OrderByDescending(part => part.Checks.Count),
        ];

    /// <summary>The message that the checks share, with the range of the size in it, if they differ in that.</summary>
    private static string Reason(CheckResult[] checks)
    {
        string[] sizes =
        [
            .. checks
                .Select(check => Size().Match(check.Message ?? ""))
                .Where(match => match.Success)
                .Select(match => match.Value)
                .Distinct()
                .OrderBy(size => double.Parse(size, CultureInfo.InvariantCulture)),
        ];
        string message = checks[0].Message ?? "No reason was given.";
        message = checks.Length > 1 ? Folder().Replace(message, "") : message;
        return sizes.Length > 1 ? Size().Replace(message, $"{sizes[0]} to {sizes[^1]}") : message;
    }

    [GeneratedRegex(@"(?<=needs )[0-9][0-9,]{0,14}(?= cells)|(?<=as much as )[0-9]{1,9}(\.[0-9]{1,9})?(?=%)")]
    private static partial Regex Size();

    // Where an answer in files was declined.
    [GeneratedRegex(@"(?<=\AThe solver declined) .*?steps-[0-9a-f]{8}(?=: )")]
    private static partial Regex Folder();
}
