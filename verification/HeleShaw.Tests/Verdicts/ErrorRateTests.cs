using System.Text.RegularExpressions;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Tests.Verdicts;

/// <summary>
/// The error rates in docs/verdict.md, on solvers that are run anew. Take other seeds after any change of a rule.
/// </summary>
[Explicit(".ci/run names the short draw, which takes a minute or two.")]
internal sealed class ErrorRateTests
{
    private const int FirstSeed = 124_000;

    [TestCase(21, TestName = "ErrorRatesOfAShortDraw")]
    [TestCase(124, TestName = "ErrorRatesOfALongDraw")]
    public void FalseAlarmsClaimsAndCausesAreRare(int seeds)
    {
        var all = System
            .Collections.Concurrent.Partitioner.Create(Enumerable.Range(FirstSeed, seeds).ToArray(), loadBalance: true)
            .AsParallel()
            .Select(seed =>
                (
                    Papers: TryRight(growth => RightSolvers.Draw(seed, growth)),
                    Own: TryRight(growth => DeclaredSolvers.Right(seed, growth)),
                    Wrong: TryWrong(seed)
                )
            )
            .ToArray();
        var right = all.SelectMany(one => new[] { one.Papers, one.Own }).ToArray();
        var wrong = all.Select(one => one.Wrong).ToArray();

        int alarms = right.Count(one => one.IsAlarm);
        int claims = right.Count(one => one.IsFalseClaim);
        int named = wrong.Count(one => one.IsNamed);
        int causes = wrong.Count(one => one.IsFalseCause);
        TestContext.Progress.WriteLine(
            $"{right.Length} right solvers: {alarms} false alarms, {claims} false claims. {wrong.Length} wrong ones: "
                + $"{wrong.Count(one => one.Fails)} fail, {named} with a cause, {causes} with a false one."
        );
        Assert.That(new[] { alarms, claims }, Is.All.AtMost(right.Length / 100));
        Assert.That(named, Is.AtLeast(seeds / 4));
        Assert.That(causes, Is.AtMost(named / 20));
    }

    private static (bool IsAlarm, bool IsFalseClaim) TryRight(Func<double, IStepSolver> withGrowth)
    {
        IStepSolver solver = withGrowth(1);
        CheckResult[] results = Power.AllowingForNoise(LimitStudies.RunOn(solver));
        string[] failed =
        [
            .. results.Where(result => result.Failed).Select(result => $"ALARM {result.Id}: {result.Message}"),
        ];
        string[] claims =
        [
            .. results.GroupBy(result => result.Covers!.Dimension).Select(one => Claim(withGrowth, [.. one])),
        ];
        TestContext.Progress.WriteLine(
            $"{solver.Info.Name}: {string.Join(", ", [.. claims, .. failed, .. LikelyCause.Hints(results)])}"
        );
        return (failed.Length > 0, claims.Any(claim => claim.EndsWith("FALSE", StringComparison.Ordinal)));
    }

    private static (bool Fails, bool IsNamed, bool IsFalseCause) TryWrong(int seed)
    {
        (IStepSolver solver, string mistake, string pattern) = DeclaredSolvers.Wrong(seed);
        CheckResult[] results = LimitStudies.RunOn(solver);
        string? cause = LikelyCause.Of(results);
        bool isFalse = cause is not null && !Regex.IsMatch(cause, pattern);
        TestContext.Progress.WriteLine(
            $"{solver.Info.Name}, with {mistake}: {(isFalse ? "FALSE " : "")}{LikelyCause.Sentence(results) ?? "passes"}"
        );
        return (results.Any(result => result.Failed), cause is not null, isFalse);
    }

    /// <summary>Plants the error in growth that one dimension claims to catch, with both signs.</summary>
    private static string Claim(Func<double, IStepSolver> withGrowth, CheckResult[] results)
    {
        if (Power.Of(results, Coefficient.Growth) is not double error || Power.IsInconclusive(error))
        {
            return "inconclusive";
        }

        ICheck[] sharpestFirst =
        [
            .. from result in results
            orderby Power.Of([result], Coefficient.Growth) ?? double.PositiveInfinity
            select LimitStudies.All.Single(study => study.Info.Id == result.Id),
        ];
        bool IsCaught(double factor)
        {
            var context = new CheckContext(withGrowth(factor), 1);
            return sharpestFirst.Any(study => CheckRunner.Run(study, context).Status == CheckStatus.Fail);
        }

        return $"{Percent.AtMost(error)}{(IsCaught(1 + error) && IsCaught(1 - error) ? "" : " FALSE")}";
    }
}
