using HeleShaw.Scenarios.Flows;
using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The rule that turns four errors into a verdict, on series whose answer is known by hand.</summary>
internal sealed class LimitEstimateTests
{
    private static readonly BandLimits Limits = new(Floor: 0.002, Cap: 0.05);

    private static readonly double[] Steps = [0.8, 0.4, 0.2, 0.1];

    private static Trend Series(Func<double, double> error) => Series([.. Steps.Select(error)]);

    private static Trend Series(params double[] errors) => new("mass", [.. Steps.Zip(errors)]);

    private static GaugeSeries Judged(Gauge gauge, Trend errors, double cell, double modelError, double order = 1)
    {
        var solver = new SolverInfo("mine", SolverScheme.Other, [1]) { ModelError = modelError, Order = order };
        return new GaugeSeries(gauge, errors, new FlowNoise([errors], []), cell, solver);
    }

    private static Gauge Gauge(string name = "mass", double growth = 1) =>
        new(name, state => state.Mass, True: 2, Scale: 0.5)
        {
            Doubt = 1e-4,
            Sensitivities = new Dictionary<Coefficient, double> { [Coefficient.Growth] = growth },
        };

    [TestCase(0.01, false, 0.0015, 0.0165)]
    [TestCase(0.01, true, 0.003, 0.018)]
    [TestCase(0.1, false, 0.006, 0.051)]
    [TestCase(1, false, 0.051, 0.15)]
    [TestCase(10, false, 0.15, 0.15)]
    public void FloorAndCapFollowFromTheCell(double cell, bool isPressure, double floor, double cap)
    {
        var limits = BandLimits.Of(cell, isPressure);
        Assert.That(new[] { limits.Floor, limits.Cap }, Is.EqualTo(new[] { floor, cap }).Within(1e-15));
    }

    [Test]
    public void ALargeFirstOrderErrorHidesNoOffset([Values(0, 0.003, -0.003)] double offset)
    {
        var estimate = LimitEstimate.Of(Series(step => offset - (0.5 * step)), Limits);

        Assert.That(estimate.Value, Is.EqualTo(offset).Within(1e-15));
        Assert.That(estimate.Caught, Is.EqualTo(Limits.Floor + Math.Abs(offset)).Within(1e-15));
        Assert.That((estimate.Band, estimate.Noisy), Is.EqualTo((Limits.Floor, false)));
    }

    [Test]
    public void CurvatureWidensTheBandByWhatALineWouldMiss()
    {
        var estimate = LimitEstimate.Of(Series(step => 0.1 * step * step), Limits);

        Assert.That(estimate.Value, Is.Zero.Within(1e-15));
        Assert.That(estimate.Band, Is.EqualTo(5 * 0.1 * 0.2 * 0.1).Within(1e-15));
    }

    // The parabola through the three coarsest runs gives the first of them the weight 1/3.
    [Test]
    public void AnOutlyingCoarseRunWidensTheBand() =>
        Assert.That(LimitEstimate.Of(Series(0.003, 0, 0, 0), Limits).Band, Is.EqualTo(0.005).Within(1e-15));

    [TestCase(new[] { 0, 0.12, 0, 0.03 }, 0)]
    [TestCase(new[] { 0, -0.09, 0.1, 0.03 }, 0.03)]
    [TestCase(new[] { 0, 0.03, 0.14, 0.105 }, 0.01)]
    public void NoisyRunsGetTheCapAndTheKindestEstimate(double[] errors, double value)
    {
        var estimate = LimitEstimate.Of(Series(errors), Limits);

        Assert.That(estimate.Value, Is.EqualTo(value).Within(1e-15));
        Assert.That((estimate.Band, estimate.Noisy), Is.EqualTo((Limits.Cap, true)));
        foreach (double added in new[] { estimate.Caught, -estimate.Caught })
        {
            var spoilt = LimitEstimate.Of(Series([.. errors.Select(error => error + added)]), Limits);
            Assert.That(Math.Abs(spoilt.Value), Is.GreaterThan(spoilt.Band));
        }
    }

    [Test]
    public void ASeriesThatIsSmoothByChanceGetsTheScatterOfItsFlow() =>
        Assert.That(LimitEstimate.Of(Series(_ => 0.01), Limits, common: 0.003).Band, Is.EqualTo(0.015).Within(1e-15));

    [TestCase(1, 1)]
    [TestCase(16, 0.6)]
    public void AFlatFrontSharesAllItsScatterAndACurvedOnePart(int shapes, double share)
    {
        Trend noisy = Series(0.01, -0.02, 0.01, 0);
        var noise = new FlowNoise([noisy], [.. Enumerable.Repeat(noisy, shapes)]);
        Assert.That(noise.Scatter(1), Is.Positive.And.EqualTo(share * LimitEstimate.Scatter(noisy)).Within(1e-15));
    }

    [TestCase(0, 0.0165)]
    [TestCase(0.001, 0.0225)]
    [TestCase(1, 0.0465)]
    public void NoiseInTheShapeRaisesTheCapByThreeCellsAtMost(double jitter, double cap) =>
        Assert.That(BandLimits.Of(0.01, isPressure: false, jitter: jitter).Cap, Is.EqualTo(cap).Within(1e-15));

    [Test]
    public void ALastingErrorOfShapeIsNoNoise()
    {
        Trend lasting = Series(step => 0.05 + (0.1 * step));

        Assert.That(new FlowNoise([], [lasting, lasting]).Jitter, Is.Zero.Within(1e-12));
        Assert.That(new FlowNoise([], [lasting, Series(0.08, -0.04, 0.02, -0.01)]).Jitter, Is.InRange(0.005, 0.01));
    }

    [Test]
    public void AnAccurateSolverEarnsANarrowBandOnACoarseGrid() =>
        Assert.That(Judged(Gauge(), Series(_ => 0), cell: 0.5, 0).Band, Is.EqualTo(0.0011).Within(1e-15));

    [TestCase(0.5, 0.5, 0, true)]
    [TestCase(0.5, 1, 0, false)]
    [TestCase(1, 0.5, 0, true)]
    [TestCase(0.5, 0.5, -0.05, false)]
    public void ALowOrderExtrapolatesInItsOwnPowers(double real, double declared, double offset, bool holds)
    {
        Trend errors = Series(step => offset - (0.2 * Math.Pow(step, real)));
        Assert.That(Judged(Gauge(), errors, cell: 0.01, 0, declared).Limit.Broken, Is.Not.EqualTo(holds));
    }

    [TestCase(1, 2, 0, false)]
    [TestCase(3, 4, 0, false)]
    [TestCase(1.6, 2, 0, true)]
    [TestCase(0.3, 0.5, 0, true)]
    [TestCase(1, 2, 0.01, true)]
    public void OnlyOnePowerDownToZeroFallsShortOfItsOrder(double real, double declared, double offset, bool holds)
    {
        Trend errors = Series(step => offset + (0.01 * Math.Pow(step, real)));

        Assert.That(DeclaredOrder.Measured(errors), Is.EqualTo(real).Within(1e-5));
        Assert.That(DeclaredOrder.Shortfall(errors, declared, doubt: 0).Holds, Is.EqualTo(holds));
    }

    [TestCase(new[] { 0.33, 0.22, 0.17, 0.13 }, false)]
    [TestCase(new[] { 0.001, 0.02, 0.003, 0.04 }, false)]
    [TestCase(new[] { 0.11, 0.09, 0.09, 0.09 }, true)]
    [TestCase(new[] { 0.3, 0.2, 0.1, double.NaN }, true)]
    public void AFieldMustKeepFallingOrBeSmall(double[] errors, bool stalls) =>
        Assert.That(new FieldSeries(Series(errors), 0.04, 0.01, 1).Stalls, Is.EqualTo(stalls));

    [Test]
    public void NoiseBuysNoPassForAGrossError()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            var runs = Series(_ => 0.2 + (0.02 * (random.NextDouble() - 0.5)));
            Assert.That(Judged(Gauge(), runs, cell: 0.1, modelError: 0).Measurements().First().Holds, Is.False);
        }
    }

    [Test]
    public void NaNNeverPasses([Range(0, 3)] int run)
    {
        double[] errors = [0, 0, 0, 0];
        errors[run] = double.NaN;
        Assert.That(Judged(Gauge(), Series(errors), 0.01, 0).Measurements().First().Holds, Is.False);
    }

    [TestCase("mass", 1, 0, 0.0016)]
    [TestCase("pressure", 1, 0, 0.0031)]
    [TestCase("mass", 0.5, 0.01, 0.0116)]
    [TestCase("mass", 2, 0.01, 0.0216)]
    public void TheBandAddsTheReferencesErrorAndTheDeclaredOne(string name, double growth, double declared, double band)
    {
        var series = Judged(Gauge(name, growth), Series(step => step - 0.001), cell: 0.01, declared);
        Measurement[] found = [.. series.Measurements()];

        Assert.That(
            new[] { found[0].Value, found[0].Min, found[0].Max, found[1].Value, series.Limit.Caught },
            Is.EqualTo(new[] { -0.001, -band, band, 0.099, 1.15 * (band + 0.001) }).Within(1e-15)
        );
        Assert.That(found[0].Reason!.Contains("declared", StringComparison.Ordinal), Is.EqualTo(declared > 0));
    }

    [TestCase(0.01, 0, false, "floor")]
    [TestCase(0.01, 0.0015, false, "five times")]
    [TestCase(0.01, 0.002, true, "five times")]
    [TestCase(0.01, 0.1, true, "cap")]
    [TestCase(0.5, 0, true, "floor")]
    public void ALimitIsWeakIfTheRunsScatterOrAreCoarse(double cell, double outlier, bool weak, string reason)
    {
        var series = Judged(Gauge(), Series(outlier + 0.8, 0.4, 0.2, 0.1), cell, 0);

        Assert.That(series.Limit.Weak, Is.EqualTo(weak));
        Assert.That(series.Measurements().First().Reason, Does.Contain(reason));
    }

    [Test]
    public void ABaselineAllowsAShareOfTheFloor() =>
        Assert.That(
            Judged(Gauge(), Series(_ => 0), 0.02, 0).Measurements().Select(one => one.Tolerance),
            Is.EqualTo(new[] { 2e-4, 2e-5 }).Within(1e-18)
        );

    [TestCase(2, 1)]
    [TestCase(4, 2)]
    [TestCase(-1, 1e-6)]
    public void AnErrorIsALogarithmInUnitsOfItsScale(double mass, double ratio) =>
        Assert.That(
            Gauge().Error(new EndState(new Grid([1], [1]), [mass], [])),
            Is.EqualTo(2 * Math.Log(ratio)).Within(1e-14)
        );

    [TestCase(1, 1, true)]
    [TestCase(2, 2, true)]
    [TestCase(1.6, 2, true)]
    [TestCase(1.4, 2, false)]
    [TestCase(0.4, 1, false)]
    public void ADeclaredOrderIsEnforcedWhateverTheOffset(double real, double declared, bool holds) =>
        Assert.That(
            DeclaredOrder.LastChange(Series(step => 0.1 + Math.Pow(step, real)), declared, 0, 0).Holds,
            Is.EqualTo(holds)
        );

    [Test]
    public void ChangesThatCancelOnCoarseRunsGetTheSizeOfTheirOrder()
    {
        Measurement change = DeclaredOrder.LastChange(Series(0, 0, 0, -0.01), order: 2, cell: 0.1, pace: 0.2);
        Assert.That(new[] { change.Value, change.Max }, Is.EqualTo(new[] { 0.01, 0.08501 }).Within(1e-15));
    }

    [TestCase(0, 0.4, 0.4, 0.1)]
    [TestCase(0, 0, 0.4, 0.2)]
    public void AnyCoarserChangeMayPredictTheLast(double first, double second, double third, double allowed) =>
        Assert.That(
            DeclaredOrder.LastChange(Series(first, second, third, 0), order: 1.5, 0, 0).Max,
            Is.EqualTo(allowed).Within(1e-15)
        );
}
