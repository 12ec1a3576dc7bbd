using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Runs;
using static HeleShaw.Tests.Runs.Sample;

namespace HeleShaw.Tests.Runs;

internal sealed class ShardTests
{
    private static readonly CheckResult[] Results =
    [
        Result("study/a"),
        Result("property/b", CheckStatus.Skip),
        Result("snapshot/c"),
    ];

    [Test]
    public void ShardsCoverEveryCheckOnceAndAreBalanced([Values(1, 2, 7, 60)] int count)
    {
        var random = new Random(count);
        ICheck[] checks =
        [
            .. Enumerable.Range(0, 50).Select(i => Check($"study/{i}", Math.Pow(10, (3 * random.NextDouble()) - 2))),
        ];

        var shards = Enumerable.Range(1, count).Select(index => new Shard(index, count).Of(checks)).ToList();

        double[] loads = [.. shards.Select(shard => shard.Sum(check => check.Cost))];
        using var scope = Assert.EnterMultipleScope();
        Assert.That(shards.SelectMany(shard => shard), Is.EquivalentTo(checks));
        Assert.That(loads.Max() - loads.Min(), Is.LessThanOrEqualTo(checks.Max(check => check.Cost)));
    }

    [Test]
    public void AMalformedShardIsRefused(
        [Values("0/2", "3/2", "1/0", "1", "1/2/3", "-1/2", "a/b", "1/99999999999")] string text
    ) => Assert.That(() => Shard.Parse(text), Throws.TypeOf<InputException>().With.Message.Contains("count from 1"));

    [Test]
    public void ShardsThatCheckedNothingDoNotPassButMergeIntoAPass()
    {
        RunResult[] shards = [Part("3/3"), Part("2/3", Results[1]), Part("1/3", Results[0], Results[2])];

        var merged = Merge(shards);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            shards.Select(shard => shard.Verdict),
            Is.EqualTo(new[] { Verdict.Fail, Verdict.Fail, Verdict.Pass })
        );
        Assert.That(
            ResultsFile.Serialize(merged with { Claims = [] }),
            Is.EqualTo(ResultsFile.Serialize(Run(Results)))
        );
    }

    [Test]
    public void ARegressionInOneShardFailsTheMerge()
    {
        var baseline = Run([.. Results, Result("study/gone")]);
        RunResult[] shards = [Part("1/2", Results[0]), Part("2/2", Results[1], Results[2])];

        var merged = Merge([.. shards.Select(shard => shard with { Baseline = RunComparer.Compare(baseline, shard) })]);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(merged.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(
            merged.Baseline!.Tables[0].Rows,
            Is.EqualTo(RunComparer.Compare(baseline, Run(Results)).Tables[0].Rows)
        );
    }

    [TestCaseSource(nameof(BadPartners))]
    public void ShardsThatAreNotOneWholeRunAreRefused(RunResult[] partners, string cause) =>
        Assert.That(
            () => Merge([Part("1/2", Results[0]), .. partners]),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );

    private static IEnumerable<TestCaseData> BadPartners()
    {
        var good = Part("2/2", Results[1], Results[2]);
        RunResult With(Provenance provenance) => good with { Provenance = provenance };
        (RunResult[] Partners, string Cause)[] cases =
        [
            ([], "Missing shards: 2/2"),
            ([good, good], "2/2 is repeated"),
            ([good with { Complete = false }], "incomplete"),
            ([Run(Results)], "not a shard"),
            ([Part("2/3", Results[1])], "number of shards"),
            ([With(good.Provenance with { Seed = 2 })], "seed"),
            ([With(good.Provenance with { Profile = "full" })], "profile"),
            ([With(good.Provenance with { SuiteHash = "1" })], "suite"),
            ([With(good.Provenance with { Commit = "abc" })], "commit"),
            ([With(good.Provenance with { Solver = "mine" })], "solver"),
            ([With(good.Provenance with { GoldenHash = "1" })], "golden"),
            ([good with { Baseline = RunComparer.Compare(good, good) }], "baseline"),
            ([good with { AllShardsChecks = ["study/a"] }], "list of checks"),
            ([Part("2/2", Results[1])], "snapshot/c 0 times"),
            ([Part("2/2", Results)], "study/a 2 times"),
        ];
        return cases.Select(bad => new TestCaseData(bad.Partners, bad.Cause).SetArgDisplayNames(bad.Cause));
    }

    private static RunResult Part(string shard, params CheckResult[] checks) =>
        Grading.Grade(
            Run(checks) with
            {
                Provenance = Sample.Provenance with { Shard = shard },
                AllShardsChecks = [.. Results.Select(result => result.Id)],
            }
        );

    private static RunResult Merge(RunResult[] shards) =>
        ShardMerger.Merge([.. shards.Select((shard, i) => ($"file{i}", shard))]);
}
