using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Suites;

/// <summary>The paper's statements that can be computed, each with the checks that test it.</summary>
internal static class PaperClaims
{
    /// <summary>A check tests a claim if its id starts with one of the claim's prefixes.</summary>
    public static IReadOnlyList<(string Source, string Statement, string[] Prefixes)> All { get; } =
    [
        ("Section 4.2, Figure 3", "Radius and pressure converge at first order in τ.", ["study/paper/convergence"]),
    ];

    public static IReadOnlyList<ClaimResult> Evaluate(IReadOnlyList<CheckResult> checks) =>
    [
        .. from claim in All
           let tests = checks.Where(check => claim.Prefixes.Any(prefix => check.Id.StartsWith(prefix, StringComparison.Ordinal))).ToArray()
           select new ClaimResult(claim.Source, claim.Statement, [.. tests.Select(check => check.Id)], Worst(tests)),
    ];

    private static CheckStatus Worst(CheckResult[] tests) =>
        new[] { CheckStatus.Fail, CheckStatus.Error, CheckStatus.Pass }.FirstOrDefault(status => tests.Any(test => test.Status == status), CheckStatus.Skip);
}
