using HeleShaw.Tests.Properties;
using HeleShaw.Tests.Runs;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Reports;

/// <summary>The checks of the real full profile, with made-up findings of the real ones' shape.</summary>
internal static class SampleSuite
{
    private static readonly Findings Study = new()
    {
        Measurements = [new("radius: fitted order", 0.98, MeasurementKind.Order)],
        Figures =
        [
            Sample.Convergence with
            {
                Title = "Radius error against τ",
            },
            Sample.Convergence with
            {
                Title = "Pressure error against τ",
            },
            Sample.Map,
        ],
    };

    public static RunResult Full { get; } = Passed([.. Rig.Suite.Checks(Profile.Full).Select(check => check.Info)]);

    /// <summary>The run in which the checks with these ids end otherwise.</summary>
    public static RunResult With(this RunResult run, CheckStatus status, params string[] ids)
    {
        CheckResult[] checks =
        [
            .. run.Checks.Select(check => ids.Contains(check.Id) ? check with { Status = status } : check),
        ];
        return Grading.Grade(run with { Checks = checks, Claims = PaperClaims.Evaluate(checks) });
    }

    private static RunResult Passed(CheckInfo[] checks)
    {
        static CheckResult Result(CheckInfo check) =>
            Sample.Result(check.Id) with
            {
                Title = check.Title,
                Claim = check.Claim,
                Findings =
                    check.Id.StartsWith("study/", StringComparison.Ordinal)
                    && !check.Id.Contains("fault", StringComparison.Ordinal)
                        ? Study
                        : new Findings(),
            };
        return Sample.Run([.. checks.Select(Result)]).With(CheckStatus.Pass);
    }
}
