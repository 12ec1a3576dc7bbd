using System.Text.RegularExpressions;
using HeleShaw.Results.Verdicts;

namespace HeleShaw.Tests.Verdicts;

/// <summary>Today's rules on the stored error series of right and wrong solvers. No solver runs.</summary>
internal sealed class StoredSeriesTests
{
    private static readonly string Path = Repository.PathOf("verification/HeleShaw.Tests/Verdicts/series.json.br");

    private static readonly Lazy<(StoredRun Run, CheckResult[] Results)[]> Judged = new(() =>
        [.. StoredRun.Read(Path).Select(run => (run, Power.AllowingForNoise(run.Judge())))]
    );

    private static (StoredRun Run, CheckResult[] Results)[] Wrong =>
        [.. Judged.Value.Where(one => one.Run.Cause is not null)];

    [Test]
    public void AtMostOneRightSolverInAHundredFails()
    {
        var right = Judged.Value.Except(Wrong).ToArray();
        string[] alarms = [.. right.Where(one => one.Results.Any(result => result.Failed)).Select(one => one.Run.Name)];

        TestContext.Out.WriteLine($"{alarms.Length} of {right.Length} right solvers fail. {string.Join("; ", alarms)}");
        Assert.That(right, Has.Length.AtLeast(200));
        Assert.That(alarms, Has.Length.AtMost(right.Length / 100));
    }

    [Test]
    public void EveryWrongSolverFails()
    {
        Assert.That(Wrong, Has.Length.AtLeast(70));
        Assert.That(
            Wrong.Where(one => !one.Results.Any(result => result.Failed)).Select(one => one.Run.Name),
            Is.Empty
        );
    }

    [Test]
    public void AtMostOneCauseInTwentyIsFalse()
    {
        var named = Wrong
            .Select(one => (one.Run, Cause: LikelyCause.Of(one.Results)))
            .Where(one => one.Cause is not null)
            .ToArray();

        string[] wrong =
        [
            .. named
                .Where(one => !Regex.IsMatch(one.Cause!, one.Run.Cause!))
                .Select(one => $"{one.Run.Name}: {one.Cause}"),
        ];

        TestContext.Out.WriteLine(
            $"{named.Length} of {Wrong.Length} wrong solvers get a cause. False: {string.Join("; ", wrong)}"
        );
        Assert.That(named, Has.Length.AtLeast(Wrong.Length / 3));
        Assert.That(wrong, Has.Length.AtMost(named.Length / 20));
    }

    [Test]
    public void NoClaimForASmoothSolverIsTwiceAsBluntAsTheLastReleases()
    {
        double[] ratios =
        [
            .. from one in Judged.Value
            from claim in one.Run.ReleasedClaims ?? []
            select Power.Of(one.Results.Where(result => result.Covers!.Dimension == claim.Key), Coefficient.Growth)
                / claim.Value
                ?? double.PositiveInfinity,
        ];

        TestContext.Out.WriteLine(
            $"{ratios.Length} claims: median ratio {ratios.Order().ElementAt(ratios.Length / 2):0.00}, largest {ratios.Max():0.00}."
        );
        Assert.That(ratios, Has.Length.AtLeast(50).And.All.AtMost(2));
    }

    /// <summary>Adds the outside solver that HELESHAW_RECORD starts. HELESHAW_CAUSE marks a wrong one.</summary>
    [Test]
    [Explicit("It changes the stored file.")]
    public void RecordASolver()
    {
        string command = Environment.GetEnvironmentVariable("HELESHAW_RECORD")
            ?? throw new InconclusiveException("Set HELESHAW_RECORD.");
        using var solver = Verification.Solvers.External.ExternalSolver.Start(command);
        var run = StoredRun.Of(
            solver.Info.Name,
            Environment.GetEnvironmentVariable("HELESHAW_CAUSE"),
            LimitStudies.RunOn(solver)
        );

        Assert.That(run.Studies, Is.Not.Empty);
        StoredRun.Write(Path, [.. StoredRun.Read(Path).Where(other => other.Name != run.Name), run]);
    }
}
