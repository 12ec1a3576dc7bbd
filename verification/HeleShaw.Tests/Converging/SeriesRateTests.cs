using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Verification.Studies.Saved;

namespace HeleShaw.Tests.Converging;

/// <summary>How often <c>converge</c> fails a right solver, and how often the mistakes that it claims to see are seen.</summary>
internal sealed class SeriesRateTests
{
    [Test]
    public void InAQuickDrawNoRightSolverFailsAndStatedMistakesAreCaught()
    {
        Trial[] trials =
        [
            .. Enumerable.Range(0, 40).Where(seed => new RandomSeries(seed).Dimension == 1).Take(6).Select(Try),
        ];

        using var scope = Assert.EnterMultipleScope();
        Assert.That(trials.Where(trial => trial.Right.Failed).Select(trial => trial.Line), Is.Empty);

        // One claim in twenty may miss, as a mistake draws the noise of a front anew. The second seed's does.
        Assert.That(
            trials.Where(trial => trial.Wrong is { Failed: false }).Select(trial => trial.Line).ToArray(),
            Has.Length.AtMost(1)
        );
        Assert.That(trials.Count(trial => trial.IsNamed), Is.GreaterThanOrEqualTo(4));
    }

    /// <summary>The figures in docs/converge.md. The rules were tried on lower seeds.</summary>
    [Explicit("It takes about ten minutes.")]
    [Test]
    public void FalseAlarmsAreRareAndStatedMistakesAreCaughtAndNamed()
    {
        int first = TestContext.Parameters.Get("firstSeed", 7000);
        int count = TestContext.Parameters.Get("series", 150);
        ConcurrentBag<Trial> trials = [];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(first, count)),
            new() { MaxDegreeOfParallelism = TestContext.Parameters.Get("threads", Environment.ProcessorCount) },
            seed =>
            {
                Trial trial = Try(seed);
                trials.Add(trial);
                TestContext.Progress.WriteLine(trial.Line);
            }
        );

        int alarms = trials.Count(trial => trial.Right.Failed);
        int claims = trials.Count(trial => trial.Wrong is not null);
        int caught = trials.Count(trial => trial.Wrong is { Failed: true });
        int named = trials.Count(trial => trial.IsNamed);
        int misnamed = trials.Count(trial => trial.Cause is not null && !trial.IsNamed);
        TestContext.Progress.WriteLine(
            $"{alarms} of {count} right series failed, and {trials.Count(trial => trial.Right.Findings.Inconclusive)} were "
                + $"inconclusive. Of {claims} stated mistakes, {caught} were caught, {named} named, and {misnamed} misnamed."
        );
        using var scope = Assert.EnterMultipleScope();
        Assert.That(alarms, Is.LessThanOrEqualTo(0.01 * count));
        Assert.That(caught, Is.GreaterThanOrEqualTo(0.95 * claims).And.GreaterThan(count / 2));
        Assert.That(named, Is.GreaterThanOrEqualTo(0.95 * claims));
    }

    /// <summary>Judges a right solver, and then the same with one constant off by the size that was stated for it.</summary>
    private static Trial Try(int seed)
    {
        var series = new RandomSeries(seed);
        CheckResult Judge(SavedRun[] runs) =>
            SavedRunStudy.Judge(
                runs,
                Refiner.Measure(runs[^1].End, SavedRunStudy.Budget, threads: 1, _ => { }, default),
                default
            );
        CheckResult right = Judge(series.Runs());
        Term[] terms =
            series.Law == "paper" ? [Term.Of(Coefficient.Growth)] : [new(null, "r"), new(null, "D"), new(null, "K")];
        Term[] claimed = [.. terms.Where(term => !Power.IsInconclusive(Power.Of([right], term)))];
        string line = $"{seed}: {series}: {right.Message}";
        if (claimed is [])
        {
            return new Trial(line, right, null, "");
        }

        Term term = claimed[seed / 2 % claimed.Length];
        double size = Power.Of([right], term)!.Value * (seed % 2 == 0 ? 1 : -1);
        CheckResult wrong = Judge(series.Runs(term.Coefficient is null ? term.Name : "r", 1 + size));
        return new Trial(
            FormattableString.Invariant($"{line} | {term.Name} {size:+0.0%;-0.0%}: {wrong.Message}"),
            right,
            wrong,
            $@"(^|or ){term.Name} is [^,]* too ({(size > 0 ? "high|fast" : "low|slow")})"
        );
    }

    private sealed record Trial(string Line, CheckResult Right, CheckResult? Wrong, string Name)
    {
        public string? Cause => Wrong is { Failed: true } ? LikelyCause.Of([Wrong]) : null;

        /// <summary>Alone, or among constants that this example cannot tell apart.</summary>
        public bool IsNamed => Cause is not null && Regex.IsMatch(Cause, Name);
    }
}
