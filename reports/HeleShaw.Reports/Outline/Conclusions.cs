using HeleShaw.Reports.Text;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Outline;

/// <summary>What the checks of a chapter found, in a sentence or two, or as bars.</summary>
internal static class Conclusions
{
    private const int MostNamed = 3;
    private const int MostBars = 12;

    public static string OfFailures(CheckResult[] checks)
    {
        string[] titles = [.. checks.Where(check => check.Failed).Select(check => $"“{check.Title}”")];
        string[] named =
            titles.Length > MostNamed ? [.. titles[..MostNamed], $"{titles.Length - MostNamed} more"] : titles;
        return $"{titles.Length} of {Grading.Count(checks.Length, "check")} failed: {List(named)}.";
    }

    public static string OfStudies(CheckResult[] checks) => $"{All(checks, "check")} passed.{Orders(checks)}";

    public static string OfLimits(CheckResult[] checks)
    {
        string[] dimensions =
        [
            .. checks
                .Select(check => check.Covers)
                .OfType<Coverage>()
                .Select(covers => $"{covers.Dimension}-D")
                .Distinct()
                .Order(),
        ];
        string where = dimensions.Length > 0 ? $", in {List(dimensions)}" : "";
        return $"{All(checks, "check")} passed{where}: the errors tend to 0, as far as these grids can show.";
    }

    public static string OfTheorems(CheckResult[] checks)
    {
        var studies = checks.ToLookup(check => check.Id.StartsWith("study/", StringComparison.Ordinal));
        string?[] kinds =
        [
            studies.Contains(false) ? $"{studies[false].Count()} on random cases" : null,
            studies.Contains(true) ? $"{studies[true].Count()} under refinement" : null,
        ];
        return $"{All(checks, "statement")} held: {List([.. kinds.OfType<string>()])}.";
    }

    public static string OfSnapshots(CheckResult[] checks) =>
        checks.Max(ShareOfTolerance) is double share
            ? $"Every value is as it was stored, to within {Percent(share)} of its tolerance."
            : OfStudies(checks);

    public static string OfFaults(CheckResult[] checks)
    {
        CheckResult[] Under(string prefix) =>
            [.. checks.Where(check => check.Id.StartsWith(prefix, StringComparison.Ordinal))];
        CheckResult[] faults = Under("study/planted-fault/");
        CheckResult[] controls = Under("study/control/");
        string passed = controls.Length > 0 ? $" {All(controls, "right solver")} passed." : "";
        return faults.Length > 0
            ? $"{All(faults, "planted fault")} {(faults.Length == 1 ? "was" : "were")} caught.{passed}"
            : OfStudies(checks);
    }

    /// <summary>A sentence with a space before it, or nothing if no order was fitted.</summary>
    public static string Orders(IEnumerable<CheckResult> checks)
    {
        string[] orders =
        [
            .. checks
                .SelectMany(check => check.Findings.Measurements)
                .Where(measurement => measurement.Name.EndsWith(": fitted order", StringComparison.Ordinal))
                .Select(measurement => measurement.Value)
                .Order()
                .Select(order => Display.Number(order, "F2")),
        ];
        return orders switch
        {
            [] => "",
            [var only] => $" The fitted order is {only}.",
            _ => $" The fitted orders run from {orders[0]} to {orders[^1]}.",
        };
    }

    public static Bars? SharesOfTolerance(CheckResult[] checks, RunResult run)
    {
        Bar[] rows =
        [
            .. from check in checks
            let share = ShareOfTolerance(check)
            where share is not null
            select new Bar(check, share.Value, Percent(share.Value)),
        ];
        const string Caption = "The largest change in each snapshot, as a share of what is allowed.";
        return rows.Length > 0 ? new Bars("Distance from the stored values", Caption, 1, rows) : null;
    }

    public static Bars? Catches(CheckResult[] checks, RunResult run)
    {
        var catches = checks
            .Where(check => check.Id.StartsWith("study/planted-fault/", StringComparison.Ordinal))
            .SelectMany(check => check.Findings.Detections)
            .Where(detection => detection.Status == CheckStatus.Fail)
            .CountBy(detection => detection.CheckId)
            .ToDictionary();
        Bar[] rows =
        [
            .. run
                .Checks.Where(check => catches.ContainsKey(check.Id))
                .Select(check => new Bar(check, catches[check.Id], $"{catches[check.Id]}"))
                .OrderByDescending(bar => bar.Length)
                .Take(MostBars),
        ];
        const string Caption = "The number of planted faults that each caught. Several may catch the same one.";
        return rows.Length > 0 ? new Bars("The checks that caught most", Caption, rows[0].Length, rows) : null;
    }

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(string[] items) =>
        items.Length > 1 ? $"{string.Join(", ", items[..^1])} and {items[^1]}" : items[0];

    private static string All(CheckResult[] checks, string noun) =>
        checks.Length switch
        {
            1 => $"The one {noun}",
            2 => $"Both {noun}s",
            _ => $"All {checks.Length} {noun}s",
        };

    private static double? ShareOfTolerance(CheckResult check) =>
        check
            .Findings.Measurements.Where(m => m.Name.EndsWith("share of the tolerance", StringComparison.Ordinal))
            .Max(m => (double?)(double.IsNaN(m.Value) ? double.PositiveInfinity : m.Value));

    private static string Percent(double share) => $"{Display.Number(100 * share, share < 10 ? "0.#" : "G2")}%";
}
