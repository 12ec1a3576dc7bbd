using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The error rates in docs/verdict.md.</summary>
[Explicit("They take about two minutes.")]
internal sealed class ErrorRateTests
{
    // The rules were tuned on lower seeds.
    private const int FirstSeed = 9000;
    private const int Runs = 204;

    // Words that a right cause has, by the start of the fault's name.
    private static readonly (string Fault, string Cause)[] Causes =
    [
        ("growth-fast-on-large-grids", "^the errors grow|^growth is .* fast"),
        ("growth-fast|porous-growth-fast", "^growth is .* fast"),
        ("growth-slow|front-too-slow", "^growth is .* slow"),
        ("feedback-high", "^the feedback .* high"),
        ("mobility-low", "^the mobility .* low"),
        ("flux-x", "^the flux along x .* low"),
        ("flux-y", "^the flux along y .* high"),
        ("flux-z", "^the flux along z .* high"),
        ("reported-pressure-high", "^the pressure that it reports .* high"),
        ("pressure-over-lambda|lambda-is-one", "λ ≠ 1"),
        ("dilute-growth-fast", "^dilute growth .* fast"),
        ("obstacles", "obstacles"),
        ("last-wall", "upper wall"),
        ("first-wall", "lower wall along x"),
        ("seam", "merging"),
        ("holes", "hole"),
        ("front-ignores-tissue", "invasion"),
        ("cell-size", "unequal"),
        ("front-of-first-order|first-order|second-order|wrong-stage", "declares order"),
        ("ball-as-disc", "in 3-D only"),
        ("four-lobes", "4 lobes"),
        ("checkered-density", "the density alternates"),
        ("checkered-pressure", "the pressure alternates"),
        ("steps-capped", "limit on iterations, steps|long flows"),
        ("fixed-window", "long flows"),
        ("thinner-start", "the start"),
        ("thin-tissue", "cutoff"),
        ("front-held", "shorter steps"),
        ("stiffness", "ρ\\^200"),
    ];

    [Test]
    public void FalseAlarmsAndFalseClaimsAreRare()
    {
        int alarms = 0;
        int falseClaims = 0;
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(FirstSeed, Runs)),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            seed =>
            {
                IStepSolver solver = RightSolvers.Draw(seed);
                CheckResult[] results = Power.AllowingForNoise(LimitStudies.RunOn(solver));
                string[] failed = [.. results.Where(result => result.Failed).Select(result => result.Id)];
                string[] claims =
                [
                    .. results.GroupBy(result => result.Covers!.Dimension).Select(studies => Claim(seed, [.. studies])),
                ];
                Interlocked.Add(ref alarms, failed.Length > 0 ? 1 : 0);
                Interlocked.Add(
                    ref falseClaims,
                    claims.Any(claim => claim.EndsWith("FALSE", StringComparison.Ordinal)) ? 1 : 0
                );
                TestContext.Progress.WriteLine(
                    $"{solver.Info.Name}: {string.Join(", ", [.. claims, .. failed, .. LikelyCause.Hints(results)])}"
                );
            }
        );

        TestContext.Progress.WriteLine($"{Runs} runs: {alarms} false alarms, {falseClaims} false claims.");
        Assert.That(new[] { alarms, falseClaims }, Is.All.AtMost(Runs / 100));
    }

    [Test]
    public void NamedCausesAreRight([Values(5500, 8192)] int cells)
    {
        int named = 0;
        int right = 0;
        foreach (OutsideFault fault in OutsideFaults.All)
        {
            string? cause = LikelyCause.Of(
                LimitStudies.RunOn(fault.Solver(cells, fault.Dimension == 3 ? [1, 2, 3] : [1, 2]))
            );
            string words = Causes.First(one => Regex.IsMatch(fault.Fault.Name, $"^({one.Fault})")).Cause;
            bool isRight = cause is not null && Regex.IsMatch(cause, words);
            named += cause is null ? 0 : 1;
            right += isRight ? 1 : 0;
            TestContext.Progress.WriteLine($"{fault.Fault.Name}: {(cause is null || isRight ? "" : "WRONG ")}{cause}");
        }

        TestContext.Progress.WriteLine(
            $"{OutsideFaults.All.Count} faults on {cells} cells: {named} named, {right} right."
        );
        Assert.That(right, Is.AtLeast(0.95 * named).And.AtLeast(0.75 * OutsideFaults.All.Count));
    }

    /// <summary>Plants the error in growth that one dimension claims to catch, with both signs.</summary>
    private static string Claim(int seed, CheckResult[] results)
    {
        if (Power.Of(results, Coefficient.Growth) is not double error)
        {
            return "no claim";
        }

        ICheck[] sharpestFirst =
        [
            .. from result in results
            orderby Power.Of([result], Coefficient.Growth) ?? double.PositiveInfinity
            select LimitStudies.All.Single(study => study.Info.Id == result.Id),
        ];
        bool IsCaught(double factor)
        {
            var context = new CheckContext(RightSolvers.Draw(seed, factor), 1);
            return sharpestFirst.Any(study => CheckRunner.Run(study, context).Status == CheckStatus.Fail);
        }

        return $"{Percent.AtMost(error)}{(IsCaught(1 + error) && IsCaught(1 - error) ? "" : " FALSE")}";
    }
}
