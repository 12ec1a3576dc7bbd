using System.Globalization;
using System.Xml.Linq;
using HeleShaw.Reports.Text;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Formats;

/// <summary>A run as JUnit XML: a suite for each kind of check, and a test case for each check.</summary>
internal static class JUnit
{
    public static string Render(RunResult run)
    {
        CheckResult[] cases = [.. run.Checks, .. FailureOfTheWhole(run)];
        var suites = cases
            .GroupBy(check => check.Id.Split('/')[0])
            .Select(group => new XElement(
                "testsuite",
                Totals(group.Key, [.. group], group.Sum(check => check.Seconds)),
                // Jenkins's junit-10.xsd allows this count here, but not on the root.
                new XAttribute("skipped", group.Count(check => check.Status == CheckStatus.Skip)),
                new XAttribute(
                    "timestamp",
                    run.Provenance.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)
                ),
                new XElement(
                    "properties",
                    run.Provenance.Describe()
                        .Select(fact => new XElement(
                            "property",
                            Attribute("name", fact.Name),
                            Attribute("value", fact.Value)
                        ))
                ),
                group.Select(check => Case(check, group.Key))
            ));
        var root = new XElement("testsuites", Totals("heleshaw", cases, run.Seconds), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";
    }

    /// <summary>A CI page must not look green when the run failed for a reason that no check shows.</summary>
    private static IEnumerable<CheckResult> FailureOfTheWhole(RunResult run)
    {
        if (
            run.Verdict == Verdict.Fail
            && (!run.Complete || run.Baseline is { Regressed: true } || !run.Checks.Any(check => check.Failed))
        )
        {
            yield return new CheckResult
            {
                Id = "run/verdict",
                Status = CheckStatus.Fail,
                Title = "The run as a whole",
                Claim = "The run is complete, checked something, and is no worse than its baseline.",
                Source = "",
                Message = run.Summary,
            };
        }
    }

    private static XAttribute[] Totals(string name, CheckResult[] checks, double seconds) =>
        [
            Attribute("name", name),
            new("tests", checks.Length),
            new("failures", checks.Count(check => check.Status == CheckStatus.Fail)),
            new("errors", checks.Count(check => check.Status == CheckStatus.Error)),
            new("time", Display.Number(seconds, "F3")),
        ];

    private static XElement Case(CheckResult check, string suite)
    {
        string? outcome = check.Status switch
        {
            CheckStatus.Fail => "failure",
            CheckStatus.Error => "error",
            CheckStatus.Skip => "skipped",
            _ => null,
        };
        string?[] details =
        [
            check.Message,
            $"Claim: {check.Claim}",
            check.Findings.Replay is string replay ? $"Replay: {replay}" : null,
        ];
        string measured = string.Join('\n', check.Findings.Measurements.Select(measurement => measurement.Describe()));
        return new XElement(
            "testcase",
            Attribute("name", check.Id),
            Attribute("classname", $"heleshaw.{suite}"),
            new XAttribute("time", Display.Number(check.Seconds, "F3")),
            outcome is null
                ? null
                : new XElement(
                    outcome,
                    Attribute("message", check.Message ?? ""),
                    Display.Clean(string.Join('\n', details.OfType<string>()))
                ),
            measured.Length == 0 ? null : new XElement("system-out", Display.Clean(measured))
        );
    }

    private static XAttribute Attribute(string name, string value) => new(name, Display.Clean(value));
}
