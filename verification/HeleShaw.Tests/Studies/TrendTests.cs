using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Studies;

internal sealed class TrendTests
{
    private static Trend Of(ImmutableArray<(double, double)> points) => new("error", points);

    [Test]
    public void PowerLawGivesItsExponent([Values(-1, 0, 0.5, 1, 2)] double order, [Values(-3, 1e-9)] double factor) =>
        Assert.That(
            Of([.. new[] { 0.3, 0.1, 0.07 }.Select(step => (step, factor * Math.Pow(step, order)))]).Order,
            Is.EqualTo(order).Within(1e-12)
        );

    [Test]
    public void EveryPointCountsInTheFit()
    {
        // In logarithms to base 2 the points are (0, 0), (1, 3), (2, 1) and (3, 6): the ends alone would give 2.
        Assert.That(Of([(1, 1), (2, 8), (4, 2), (8, 64)]).Order, Is.EqualTo(1.6).Within(1e-12));
    }

    [TestCase(4, -2)]
    [TestCase(-4, 2)]
    [TestCase(4, 0)]
    [TestCase(-4, 0)]
    [TestCase(0, 0)]
    [TestCase(4, double.NaN)]
    [TestCase(double.PositiveInfinity, 2)]
    public void ErrorsThatFollowNoPowerLawHaveNoOrder(double coarse, double fine) =>
        Assert.That(double.IsFinite(Of([(0.2, coarse), (0.1, fine)]).Order), Is.False);

    [Test]
    public void AnOrderNeedsTwoDifferentSteps()
    {
        Assert.That(Of([]).Order, Is.NaN);
        Assert.That(Of([(0.1, 1)]).Order, Is.NaN);
        Assert.That(Of([(0.1, 1), (0.1, 2)]).Order, Is.NaN);
    }

    [Test]
    public void PairwiseOrdersStopAtAChangeOfSign() =>
        Assert.That(
            Of([(16, 32), (8, 8), (4, 4), (2, -2), (1, -4)]).PairwiseOrders,
            Is.EqualTo(new[] { double.NaN, 2, 1, double.NaN, -1 }).Within(1e-12)
        );

    [Test]
    public void EnvelopeIsTheMostLenientPredictionAndIgnoresTheLastError()
    {
        Assert.That(Of([(32, 4), (8, -6), (2, 100)]).Envelope(0.5), Is.EqualTo(3).Within(1e-12));
        Assert.That(Of([(32, 40), (8, -6), (2, 100)]).Envelope(0.5), Is.EqualTo(10).Within(1e-12));
        Assert.That(Of([(2, 100)]).Envelope(0.5), Is.Zero);
        Assert.That(Of([(32, double.NaN), (8, 6), (2, 1)]).Envelope(0.5), Is.NaN);
    }
}
