using HeleShaw.Results.Comparing;
using static HeleShaw.Tests.Runs.Sample;
using Kind = HeleShaw.Results.MeasurementKind;

namespace HeleShaw.Tests.Runs;

internal sealed class ComparisonTests
{
    [TestCase(Kind.Error, 1e-3, 1.009e-3, false)]
    [TestCase(Kind.Error, 1e-3, 1.011e-3, true)]
    [TestCase(Kind.Error, -1e-3, -1.011e-3, true)]
    [TestCase(Kind.Error, 1e-3, -2e-3, true)]
    [TestCase(Kind.Error, 1e-3, 1e-4, false)]
    [TestCase(Kind.Error, 1e-12, 1e-9, false)]
    [TestCase(Kind.Error, 0, 1e-7, true)]
    [TestCase(Kind.Order, 1, 0.98, false)]
    [TestCase(Kind.Order, 1, 0.96, true)]
    [TestCase(Kind.Order, 1, 2, false)]
    [TestCase(Kind.Iterations, 5, 7, false)]
    [TestCase(Kind.Iterations, 5, 8, true)]
    [TestCase(Kind.Iterations, 100, 110, false)]
    [TestCase(Kind.Iterations, 100, 111, true)]
    [TestCase(Kind.Value, 1, 2, false)]
    [TestCase(Kind.Margin, 1e-12, 0.5, false)]
    [TestCase(Kind.Margin, 1, double.NaN, true)]
    public void AMeasurementRegressesOnlyBeyondItsTolerance(Kind kind, double before, double after, bool regressed) =>
        Assert.That(
            RunComparer.Compare(Measured(kind, before), Measured(kind, after)).Regressed,
            Is.EqualTo(regressed)
        );

    [TestCase(CheckStatus.Pass, CheckStatus.Fail, true)]
    [TestCase(CheckStatus.Pass, CheckStatus.Error, true)]
    [TestCase(CheckStatus.Pass, CheckStatus.Skip, true)]
    [TestCase(CheckStatus.Fail, CheckStatus.Skip, true)]
    [TestCase(CheckStatus.Fail, CheckStatus.Error, true)]
    [TestCase(CheckStatus.Skip, CheckStatus.Fail, true)]
    [TestCase(CheckStatus.Fail, CheckStatus.Fail, false)]
    [TestCase(CheckStatus.Error, CheckStatus.Fail, false)]
    [TestCase(CheckStatus.Fail, CheckStatus.Pass, false)]
    [TestCase(CheckStatus.Skip, CheckStatus.Pass, false)]
    [TestCase(CheckStatus.Pass, null, true)]
    [TestCase(null, CheckStatus.Fail, true)]
    [TestCase(null, CheckStatus.Pass, false)]
    public void AStatusRegressesWhenItWorsensOrVanishes(CheckStatus? before, CheckStatus? after, bool regressed)
    {
        static RunResult With(CheckStatus? status) =>
            status is null ? Run(Result("study/a")) : Run(Result("study/a"), Result("study/b", status.Value));

        Assert.That(RunComparer.Compare(With(before), With(after)).Regressed, Is.EqualTo(regressed));
    }

    [Test]
    public void AMeasurementThatVanishedIsARegression() =>
        Assert.That(
            RunComparer.Compare(Measured(Kind.Margin, 1), Run(Result("study/a"))).Tables[0].Rows.Single(),
            Is.EqualTo(new Cell[] { "study/a", "x", 1, default, "measurement vanished" })
        );

    [Test]
    public void RunsWithNothingInCommonOrCutShortDoNotPass()
    {
        var run = Run(Result("study/a"));
        (RunResult, RunResult)[] pairs =
        [
            (Run(), Run()),
            (Run(Result("study/a", CheckStatus.Skip)), run),
            (run, run with { Complete = false }),
        ];

        Assert.That(pairs.Select(pair => RunComparer.Compare(pair.Item1, pair.Item2).Regressed), Has.All.True);
    }

    [Test]
    public void TimingsAndProvenanceAreShownButNeverFail()
    {
        var before = Run(Result("study/a") with { Seconds = 1 });
        var after = Run(Result("study/a") with { Seconds = 100 }) with
        {
            Provenance = Sample.Provenance with { Threads = 64 },
        };

        var comparison = RunComparer.Compare(before, after);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(comparison.Regressed, Is.False);
        Assert.That(comparison.Tables[0].Rows.Single(), Is.EqualTo(new Cell[] { "Threads", "2", "64" }));
        Assert.That(comparison.Tables[1].Rows[^1], Is.EqualTo(new Cell[] { "study/a", 1, 100 }));
    }

    [TestCase(Kind.Error, 1e-3, 1e-3, Agreement.Identical)]
    [TestCase(Kind.Error, 1e-3, 1.0000000000000002e-3, Agreement.WithinTolerance)]
    [TestCase(Kind.Error, 1e-3, 1.001e-3, Agreement.Different)]
    [TestCase(Kind.Error, 1e-3, 1e-4, Agreement.Different)]
    [TestCase(Kind.Value, 0.0, -0.0, Agreement.WithinTolerance)]
    [TestCase(Kind.Value, 1, 1.00001, Agreement.Different)]
    [TestCase(Kind.Order, 1, 1.001, Agreement.WithinTolerance)]
    [TestCase(Kind.Order, 1, 1.01, Agreement.Different)]
    [TestCase(Kind.Iterations, 5, 6, Agreement.WithinTolerance)]
    [TestCase(Kind.Iterations, 5, 50, Agreement.Different)]
    [TestCase(Kind.Iterations, 50, 5, Agreement.WithinTolerance)]
    [TestCase(Kind.Margin, 1e-12, 1e-10, Agreement.WithinTolerance)]
    [TestCase(Kind.Margin, 1, double.NaN, Agreement.Different)]
    public void ARerunIsGradedByItsMeasurements(Kind kind, double stored, double now, Agreement agreement) =>
        Assert.That(Reproduction.Of(Measured(kind, stored), Measured(kind, now)).Agreement, Is.EqualTo(agreement));

    [TestCase(1, Agreement.Identical)]
    [TestCase(1.0009, Agreement.WithinTolerance)]
    [TestCase(1.0011, Agreement.Different)]
    public void TheRerunsOwnToleranceCountsAndTheStoredOneDoesNot(double now, Agreement agreement)
    {
        var rerun = Measured(new Measurement("x", now, Kind.Value) { Tolerance = 1e-3 });
        RunResult[] stored = [Measured(Kind.Value, 1), Measured(new Measurement("x", 1, Kind.Value) { Tolerance = 1 })];

        Assert.That(stored.Select(run => Reproduction.Of(run, rerun).Agreement), Has.All.EqualTo(agreement));
    }

    [TestCase(0, 2, false)]
    [TestCase(0, double.NaN, true)]
    [TestCase(1, 2, true)]
    public void ARedefinedMeasurementIsComparedOnlyWithItsOwnRevision(int revision, double now, bool worse)
    {
        var before = Measured(new Measurement("x", 1, Kind.Error) { Revision = revision });
        var after = Measured(new Measurement("x", now, Kind.Error) { Revision = 1 });

        Assert.That(RunComparer.Compare(before, after).Regressed, Is.EqualTo(worse));
        Assert.That(Reproduction.Of(before, after).Agreement == Agreement.Different, Is.EqualTo(worse));
        Assert.That(
            Reproduction.Of(before, after).Differences.Rows[0][1].Text,
            worse ? Is.EqualTo("x") : Does.Contain("redefined")
        );
    }

    [Test]
    public void AMeasurementMayBeAddedButNotLost()
    {
        RunResult one = Measured(Kind.Value, 1);
        RunResult two = Run(Result("study/a", CheckStatus.Pass, new("x", 1, Kind.Value), new("y", 2, Kind.Value)));

        Assert.That(Reproduction.Of(one, two).Agreement, Is.EqualTo(Agreement.WithinTolerance));
        Assert.That(Reproduction.Of(two, one).Agreement, Is.EqualTo(Agreement.Different));
    }

    [Test]
    public void OneBitAnywhereInTheFindingsIsNotIdentical()
    {
        Func<double, Findings>[] places =
        [
            x =>
                new()
                {
                    Tables =
                    [
                        new(
                            "t",
                            [new("c")],
                            [
                                [x],
                            ]
                        ),
                    ],
                },
            x => new() { Figures = [Convergence with { Series = [new("s", [1], [x])] }] },
            x => new() { Figures = [Map with { Frames = [Frame.Of("", [x > 1 ? 1 : 0], 0, 1)] }] },
            x => new() { Measurements = [new Measurement("x", 0, Kind.Value).AtMost(x, "")] },
        ];
        static RunResult With(Findings findings) => Run(Result("study/a") with { Findings = findings });

        Assert.That(
            places.Select(place => Reproduction.Of(With(place(1)), With(place(Math.BitIncrement(1)))).Agreement),
            Has.All.EqualTo(Agreement.WithinTolerance)
        );
    }

    [Test]
    public void ARerunWithAnotherStatusOrWithoutTheCheckIsDifferent() =>
        Assert.That(
            new[] { Run(Result("study/a", CheckStatus.Fail)), Run() }.Select(rerun =>
                Reproduction.Of(Run(Result("study/a")), rerun).Agreement
            ),
            Has.All.EqualTo(Agreement.Different)
        );

    private static RunResult Measured(Kind kind, double value) => Measured(new Measurement("x", value, kind));

    private static RunResult Measured(Measurement measurement) => Run(Result("study/a", CheckStatus.Pass, measurement));
}
