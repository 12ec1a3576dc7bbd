using System.Text;
using HeleShaw.Reports;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;
using static HeleShaw.Tests.Runs.Sample;
using Kind = HeleShaw.Results.MeasurementKind;

namespace HeleShaw.Tests.Runs;

internal sealed class HistoryTests
{
    [Test]
    public void StepsThatEachPassAComparisonAddUpToDrift()
    {
        RunResult[] runs = [.. new[] { 1, 1, 1.004, 1.008, 1.012, 1.016 }.Select(error => Measured(Kind.Error, error))];

        var drift = Of(runs);

        Assert.That(runs.Zip(runs.Skip(1), RunComparer.Compare).Select(step => step.Regressed), Has.All.False);
        Assert.That(drift.Shifts, Is.EqualTo(new[] { new Shift("study/a", "x", 1, 1.016, "larger error", 2, 4) }));
        Assert.That(drift.Summary, Does.Contain("since run 5"));
    }

    [TestCase(Kind.Order, new[] { 1, 0.98, 0.96 }, "lower order", 1, 2)]
    [TestCase(Kind.Iterations, new[] { 10.0, 10, 12, 14 }, "more iterations", 2, 3)]
    [TestCase(Kind.Error, new[] { 1.0, 2, 1, 2, 2 }, "larger error", 1, 3)]
    [TestCase(Kind.Error, new[] { 1.0, 2, 1 }, "recovered", 1, null)]
    [TestCase(Kind.Error, new[] { 1, 0.5 }, "better", 1, null)]
    [TestCase(Kind.Error, new[] { double.NaN, 1, 2 }, "larger error", 1, 2)]
    [TestCase(Kind.Value, new[] { 1.0, 1, 2 }, "changed", 2, null)]
    [TestCase(Kind.Margin, new[] { 1, 2, double.NaN }, "not finite", 2, 2)]
    public void AMeasurementIsHeldToItsFirstValue(Kind kind, double[] values, string note, int changed, int? worse)
    {
        var shift = Of([.. values.Select(value => Measured(kind, value))]).Shifts.Single();

        Assert.That((shift.Note, shift.ChangedAt, shift.WorseSince), Is.EqualTo((note, changed, worse)));
    }

    // A letter for each run: pass, fail, skip, absent, or interrupted before the check.
    [TestCase("ppff", "worse", 2, 2)]
    [TestCase("pfpp", "recovered", 1, null)]
    [TestCase("pps", "no longer checked", 2, 2)]
    [TestCase("pp-", "check vanished", 2, 2)]
    [TestCase("pfif", "worse", 1, 1)]
    [TestCase("fpp", "better", 1, null)]
    [TestCase("--p", "new check", 2, null)]
    [TestCase("-pf", "worse", 1, 2)]
    [TestCase("-p-", "check vanished", 1, null)]
    public void AStatusIsHeldToItsFirstValue(string letters, string note, int changed, int? worse)
    {
        RunResult[] runs = [.. letters.Select(WithStatus)];
        var drift = Of(runs);

        var shift = drift.Shifts.Single();
        Assert.That((shift.Note, shift.ChangedAt, shift.WorseSince), Is.EqualTo((note, changed, worse)));
        Assert.That(drift.Found, Is.EqualTo(RunComparer.Compare(runs[0], runs[^1]).Regressed));
    }

    [Test]
    public void ALastRunThatShowsNothingFails()
    {
        var skipped = Run(Result("study/a", CheckStatus.Skip));

        Assert.That(Of(WithStatus('p'), WithStatus('i')).Found);
        Assert.That(Of(skipped, skipped).Found);
        Assert.That(Of(Measured(Kind.Margin, 1), Run(Result("study/a"))).Found);
        Assert.That(Of(WithStatus('p'), WithStatus('i'), WithStatus('p')).Shifts, Is.Empty);
    }

    [Test]
    public void AnErrorThatIsAddedOrRedefinedLaterDriftsFromThere()
    {
        static RunResult Revised(double value) =>
            Run(Result("study/a", CheckStatus.Pass, new Measurement("x", value, Kind.Error) { Revision = 1 }));

        Assert.That(Of(Measured(Kind.Error, 1), Revised(2), Revised(2)).Shifts.Single().Note, Is.EqualTo("redefined"));
        Assert.That(Of(Measured(Kind.Error, 1), Revised(1), Revised(2)).Shifts.Single().WorseSince, Is.EqualTo(2));
        Assert.That(Of(Run(Result("study/a")), Revised(1), Revised(2)).Shifts.Single().WorseSince, Is.EqualTo(2));
    }

    [Test]
    public void OnlyALastingChangeOfTimeIsNamedAndItNeverFails()
    {
        var drift = Of([
            .. new[] { 1, 9, 1, 3, 4 }.Select(seconds => Run(Result("study/a") with { Seconds = seconds })),
        ]);

        Assert.That(drift.Shifts, Is.EqualTo(new[] { new Shift("study/a", "seconds", 1, 4, "slower", 3) }));
    }

    [Test]
    public void RunsAreOrderedByTheirStartUnlessTakenAsGiven([Values] bool asGiven)
    {
        var runs = new Dictionary<string, RunResult> { ["late"] = OnDay(2, 1.5), ["early"] = OnDay(1, 1) };

        var drift = new Drift(RunHistory.Of(["late", "early"], path => runs[path], asGiven));

        Assert.That(drift.Found, Is.EqualTo(!asGiven));
        Assert.That(drift.History.Name(1), Is.EqualTo(asGiven ? "run 2 (11111111)" : "run 2 (22222222)"));
    }

    [Test]
    public void DifferentShardsAreRefused()
    {
        static RunResult Shard(string shard) =>
            WithStatus('p') with
            {
                Provenance = Sample.Provenance with { Shard = shard },
            };

        Assert.That(
            () => Of(Shard("1/2"), Shard("2/2")),
            Throws.TypeOf<InputException>().With.Message.Contains("merge")
        );
    }

    [Test]
    public void ABriefReadingSkipsTheFieldsAndRefusesWhatAWholeOneDoes()
    {
        using var folder = new TempFolder();
        string text = ResultsFile.Serialize(Everything());
        File.WriteAllText(folder.PathOf("wide.json"), text, Encoding.Unicode);
        string[] damaged =
        [
            text[..^100],
            text.Replace("\"formatVersion\": 1,", "", StringComparison.Ordinal),
            text.Replace("\"formatVersion\": 1,", "\"formatVersion\": 2,", StringComparison.Ordinal),
            text.Replace("\"checks\": [", "\"checks\": [null,", StringComparison.Ordinal),
            text.Replace("property/order", "property/mass", StringComparison.Ordinal),
        ];

        var brief = ResultsFile.ReadBrief(folder.Write("run.json", text)).Checks[0].Findings;

        Assert.That(brief.Figures.Concat<object>(brief.Tables), Is.Empty);
        Assert.That(brief.Measurements, Is.EqualTo(Everything().Checks[0].Findings.Measurements));
        Assert.That(ResultsFile.ReadBrief(folder.PathOf("wide.json")).Checks, Has.Count.EqualTo(5));
        foreach (string one in damaged)
        {
            Assert.That(() => ResultsFile.ReadBrief(folder.Write("run.json", one)), Throws.TypeOf<InputException>());
        }
    }

    [Test]
    public void ThePageKeepsTextAsText()
    {
        var run = Everything(Awkward);
        string page = HistoryReport.Page(
            Of(
                run,
                run with
                {
                    Provenance = run.Provenance with { SolverCommit = Awkward },
                    Checks = [.. run.Checks.Skip(1)],
                }
            )
        );

        Assert.That(page, Does.Contain("&lt;b id=").And.Not.Contain("<b id="));
        Assert.That(page, Does.Not.Match("\u001b"));
    }

    [Test]
    public void TheCommandReadsAFolderOfRunsAndExitsOneOnDrift()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("runs", "a"));
        folder.Write("runs/a/results.json", ResultsFile.Serialize(OnDay(3, 1.012)));
        folder.Write("runs/b.json", ResultsFile.Serialize(OnDay(1, 1)));
        folder.Write("runs/c.json", ResultsFile.Serialize(OnDay(2, 1.006)));

        var all = Tool.Run(folder.Path, "history", "runs", "--out", "runs/out");
        string series = folder.Read("runs", "out", "series.csv");
        var two = Tool.Run(folder.Path, "history", "runs/b.json", "runs/c.json", "runs/out", "--out", "runs/out");
        var onARun = Tool.Run(folder.Path, "history", "runs", "--out", "runs/a");

        using var scope = Assert.EnterMultipleScope();
        Assert.That((all.ExitCode, two.ExitCode, onARun.ExitCode), Is.EqualTo((1, 0, 2)));
        Assert.That(all.Output, Does.Match(@"larger error +run 2 \(22222222\) +run 3 \(33333333\)"));
        Assert.That(series, Does.EndWith("\n3,33333333,pass,0,1.012\n"));
        Assert.That(folder.Read("runs", "out", "report.html"), Does.Contain("<h1>No drift</h1>"));
        Assert.That(Directory.GetFiles(folder.PathOf("runs", "out"), "*.stale.*"), Is.Empty);
    }

    [Test]
    public void AsGivenReadsNumbersAsNumbersAndWarnsIfTheDatesDisagree()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("runs"));
        folder.Write("runs/run-1.json", ResultsFile.Serialize(OnDay(1, 1)));
        folder.Write("runs/run-2.json", ResultsFile.Serialize(OnDay(2, 1)));
        folder.Write("runs/run-10.json", ResultsFile.Serialize(OnDay(3, 2)));

        var all = Tool.Run(folder.Path, "history", "runs", "--as-given", "--out", "all");
        var two = Tool.Run(folder.Path, "history", "runs/run-10.json", "runs/run-2.json", "--as-given", "--out", "two");

        using var scope = Assert.EnterMultipleScope();
        Assert.That((all.ExitCode, two.ExitCode), Is.EqualTo((1, 0)));
        Assert.That(all.Error, Is.Empty);
        Assert.That(
            new[] { two.Error, folder.Read("two", "report.html"), folder.Read("two", "summary.md") },
            Has.All.Contain("run-2.json started before")
        );
    }

    [TestCase("r-1 r-10 r-2", "r-1 r-2 r-10")]
    [TestCase("r-10.json r-1.json r-2.json", "r-1.json r-2.json r-10.json")]
    [TestCase("v1.10 v1.9 v2.0", "v1.9 v1.10 v2.0")]
    [TestCase("r-10 r-2 r-1", "r-10 r-2 r-1")]
    [TestCase("a10 a9 b1", "a10 a9 b1")]
    public void OnlyWhatAPatternGaveIsPutInOrder(string given, string taken) =>
        Assert.That(NaturalOrder.MendPattern(given.Split(' ')), Is.EqualTo(taken.Split(' ')));

    private static Drift Of(params RunResult[] runs)
    {
        var byPath = runs.Index().ToDictionary(run => $"{run.Index}.json", run => run.Item);
        return new Drift(RunHistory.Of([.. byPath.Keys], path => byPath[path]));
    }

    private static RunResult Measured(Kind kind, double value) =>
        Run(Result("study/a", CheckStatus.Pass, new Measurement("x", value, kind)));

    private static RunResult OnDay(int day, double error) =>
        Measured(Kind.Error, error) with
        {
            Provenance = Sample.Provenance with
            {
                Started = Sample.Provenance.Started.AddDays(day),
                SolverCommit = new string((char)('0' + day), 40),
            },
        };

    private static RunResult WithStatus(char letter) =>
        letter switch
        {
            'p' => Run(Result("study/a"), Result("study/b")),
            'f' => Run(Result("study/a"), Result("study/b", CheckStatus.Fail)),
            's' => Run(Result("study/a"), Result("study/b", CheckStatus.Skip)),
            _ => Run(Result("study/a")) with { Complete = letter != 'i' },
        };
}
