using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The rules that turn a series of errors into a verdict, on series whose answer is known by hand.</summary>
internal sealed class LimitEstimateTests
{
    private static readonly double[] Steps = [0.8, 0.4, 0.2, 0.1];

    private static Trend Series(Func<double, double> error) => Series([.. Steps.Select(error)]);

    private static Trend Series(params double[] errors) => new("mass", [.. Steps.Zip(errors)]);

    private static QuantityErrors Quantity(string name, Trend errors, int parts = 1) =>
        new(name, [.. errors.Points.Select(point => Enumerable.Repeat(point.Value, parts).ToArray())], 0);

    /// <summary>A curved front whose shape has the given errors, or none.</summary>
    private static ErrorSeries Flow(Trend mass, Trend? shape = null) =>
        new(
            [.. mass.Points.Select(point => point.Step)],
            Cell: 0,
            IsFlat: false,
            [
                Quantity("mass", mass),
                Quantity(
                    "shape",
                    shape ?? mass with { Points = [.. mass.Points.Select(point => (point.Step, 0.0))] },
                    16
                ),
            ],
            []
        );

    private static LimitEstimate Mass(ErrorSeries flow) => new(flow.Quantities[0], flow);

    [Test]
    public void ALargeFirstOrderErrorHidesNoOffset([Values(0, 0.003, -0.003)] double offset, [Values(3, 4)] int runs)
    {
        LimitEstimate estimate = Mass(Flow(Series(step => offset - (0.5 * step)).Last(runs)));

        Assert.That(new[] { estimate.Value, estimate.Band }, Is.EqualTo(new[] { offset, 0.001 }).Within(1e-14));
        Assert.That((estimate.Holds, estimate.IsOfFinest), Is.EqualTo((offset == 0, false)));
    }

    [Test]
    public void CurvatureWidensTheBandByFiveTimesWhatALineWouldMiss()
    {
        LimitEstimate estimate = Mass(Flow(Series(step => 0.1 * step * step)));
        Assert.That(new[] { estimate.Value, estimate.Band }, Is.EqualTo(new[] { 0, 0.011 }).Within(1e-14));
    }

    // The parabola through the three coarsest runs gives the first of them the weight 1/3.
    [Test]
    public void AnOutlyingCoarseRunWidensTheBand() =>
        Assert.That(Mass(Flow(Series(0.803, 0.4, 0.2, 0.1))).Band, Is.EqualTo(0.006).Within(1e-14));

    [Test]
    public void ASeriesThatIsSmoothByChanceGetsTheNoiseOfTheShape() =>
        Assert.That(Mass(Flow(Series(step => step), Series(0.003, 0, 0, 0))).Band, Is.EqualTo(0.006).Within(1e-14));

    [TestCase(false, 0.0235)]
    [TestCase(true, 0.026)]
    public void IrregularRunsAreJudgedByTheFinest(bool isFlat, double band)
    {
        LimitEstimate estimate = Mass(
            Flow(Series(0.05, 0.045, 0.055, 0.05)) with
            {
                IsFlat = isFlat,
                Cell = isFlat ? 0.01 : 0,
            }
        );

        Assert.That(new[] { estimate.Value, estimate.Band }, Is.EqualTo(new[] { 0.05, band }).Within(1e-14));
        Assert.That((estimate.Holds, estimate.IsOfFinest), Is.EqualTo((false, true)));
    }

    [Test]
    public void AnErrorOfTheSizeThatIsClaimedBreaksTheBand()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] errors =
            [
                .. Steps.Select(step => step * (0.1 + (Math.Pow(10, -trial % 4) * random.NextDouble()))),
            ];
            double caught = Mass(Flow(Series(errors))).Limit.Caught * (trial % 3 == 0 ? 1 : -1);
            Assert.That(Mass(Flow(Series([.. errors.Select(error => error + caught)]))).Holds, Is.False);
        }
    }

    [TestCase(0.5, 0, true)]
    [TestCase(1, 0, true)]
    [TestCase(0.5, -0.05, false)]
    public void ALowOrderExtrapolatesInItsOwnPowers(double real, double offset, bool holds) =>
        Assert.That(
            Mass(Flow(Series(step => offset - (0.2 * Math.Pow(step, real)))) with { Order = 0.5 }).Holds,
            Is.EqualTo(holds)
        );

    [Test]
    public void TheBandAddsTheReferencesErrorAndTheDeclaredOne()
    {
        ErrorSeries flow = Flow(Series(step => step)) with { ModelError = 0.01, StartError = 0.1 };
        var estimate = new LimitEstimate(flow.Quantities[0] with { ReferenceError = 1e-4 }, flow);
        Assert.That(estimate.Band, Is.EqualTo(0.1111).Within(1e-14));
    }

    [TestCase(0.5, 0.021)]
    [TestCase(0.01, 0.002)]
    public void ACoarseGridWidensTheBandOfASolverThatIsNotExactOnIt(double slope, double band) =>
        Assert.That(Mass(Flow(Series(step => slope * step)) with { Cell = 0.4 }).Band, Is.EqualTo(band).Within(1e-14));

    [Test]
    public void NaNNeverPasses([Range(0, 3)] int run)
    {
        double[] errors = [0, 0, 0, 0];
        errors[run] = double.NaN;
        Assert.That(new LimitVerdict(Flow(Series(errors))).Findings().Failure, Is.Not.Null);
    }

    [TestCase(new[] { 0.33, 0.22, 0.17, 0.13 }, true)]
    [TestCase(new[] { 0.001, 0.002, 0.003, 0.006 }, true)]
    [TestCase(new[] { 0.11, 0.09, 0.09, 0.09 }, false)]
    [TestCase(new[] { 0.3, 0.2, 0.1, double.NaN }, false)]
    public void AFieldMustKeepFallingOrBeSmall(double[] errors, bool holds) =>
        Assert.That(
            FieldRules.Mean(new("density", errors, 0, [], 1), Flow(Series(errors)) with { Cell = 0.01 }).Holds,
            Is.EqualTo(holds)
        );

    [Test]
    public void TheModesOfACosineAreItsOwn()
    {
        var grid = new Grid([12, 6], [2, 1]);
        double[] wave = [.. grid.Sample(x => Math.Cos(Math.PI * x[0]) * Math.Cos(Math.PI * x[1]))];
        Assert.That(
            QuantityOfInterest.CosineModes(grid, wave),
            Is.EqualTo(Enumerable.Range(0, 16).Select(mode => mode == (2 * 4) + 1 ? 0.25 : 0)).Within(1e-15)
        );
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
        Assert.That(DeclaredOrder.Shortfall(errors, declared, lasting: 0).Holds, Is.EqualTo(holds));
    }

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
        Assert.That(new[] { change.Value, change.Max }, Is.EqualTo(new[] { 0.01, 0.10001 }).Within(1e-15));
    }

    [TestCase(0, 0.4, 0.4, 0.1)]
    [TestCase(0, 0, 0.4, 0.2)]
    public void AnyCoarserChangeMayPredictTheLast(double first, double second, double third, double allowed) =>
        Assert.That(
            DeclaredOrder.LastChange(Series(first, second, third, 0), order: 1.5, 0, 0).Max,
            Is.EqualTo(allowed).Within(1e-15)
        );
}
