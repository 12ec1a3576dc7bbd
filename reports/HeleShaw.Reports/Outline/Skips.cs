using System.Globalization;
using System.Text.RegularExpressions;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Outline;

/// <summary>The skipped checks, in one part for each reason.</summary>
internal static partial class Skips
{
    public static Part[] Of(RunResult run) =>
        [
            .. run
                .Checks.Where(check => check.Status == CheckStatus.Skip)
                .GroupBy(check => Cells().Replace(check.Message ?? "", ""))
                .Select(reason => new Part(Reason([.. reason]), [.. reason]))
                .OrderByDescending(part => part.Checks.Count),
        ];

    /// <summary>The message that the checks share, with the range of their sizes if that is all they differ in.</summary>
    private static string Reason(CheckResult[] checks)
    {
        long[] sizes =
        [
            .. checks
                .Select(check => Cells().Match(check.Message ?? ""))
                .Where(match => match.Success)
                .Select(match => long.Parse(match.Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture))
                .Distinct()
                .Order(),
        ];
        string message = checks[0].Message ?? "No reason was given.";
        return sizes.Length > 1 ? Cells().Replace(message, $"{sizes[0]} to {sizes[^1]}") : message;
    }

    [GeneratedRegex("(?<=needs )[0-9][0-9,]{0,14}(?= cells)")]
    private static partial Regex Cells();
}
