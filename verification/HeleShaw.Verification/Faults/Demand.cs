using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>Something that a <see cref="FaultTrial"/> counts in its checks' results, and must find at least once.</summary>
/// <param name="Name">The measurement's name, which baselines store.</param>
/// <param name="Reason">The reason for its bound.</param>
/// <param name="Count">What one result adds to it.</param>
internal sealed record Demand(string Name, string Reason, Func<CheckResult, int> Count)
{
    public Demand(string name, string reason, Func<CheckResult, bool> counts)
        : this(name, reason, result => counts(result) ? 1 : 0) { }

    /// <summary>For a solver with no fault: nothing may fail it.</summary>
    public static Demand NoAlarm { get; } =
        new("False alarms", "The solver is right.", result => result.Failed) { IsForbidden = true };

    /// <summary>Whether it must never be found instead.</summary>
    public bool IsForbidden { get; private init; }

    /// <summary>
    /// Whether a property caught a fault by what it states, which is always an upper bound. An exception, a malformed
    /// answer or too few non-trivial cases would fail a property that states nothing.
    /// </summary>
    public static bool FailsProperty(CheckResult result) =>
        result.Status == CheckStatus.Fail
        && result.Findings.Measurements.Any(measurement => measurement.Value > measurement.Max);

    /// <summary>Whether a study caught a fault by what it measures, and not by an error.</summary>
    public static bool FailsStudy(CheckResult result) =>
        result.Status == CheckStatus.Fail
        && result.Findings.Measurements.Any(measurement => measurement.IsBounded && !measurement.Holds);

    public Measurement On(IEnumerable<CheckResult> results)
    {
        var found = new Measurement(Name, results.Sum(Count), MeasurementKind.Margin);
        return IsForbidden ? found.AtMost(0, Reason) : found.AtLeast(1, Reason);
    }
}
