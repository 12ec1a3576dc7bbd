namespace HeleShaw.Tests.Geodesics;

/// <summary>What the random properties would meet too rarely.</summary>
internal sealed class GeodesicTests
{
    [Test]
    public void EqualAtomsJustNearerThanAQuarterTurnMeetHalfway()
    {
        var path = Geodesic.Between(new Grid([3], [1.5 * 1.57]), [4, 0, 0], [0, 0, 4]);

        Assert.That(path.DensityAt(0.5), Is.EqualTo(new[] { 0, 2 * (1 + Math.Cos(1.57)), 0 }).Within(1e-14));
    }

    [Test]
    public void AtomsJustFartherFadeAndAppearInPlace()
    {
        var path = Geodesic.Between(new Grid([3], [1.5 * 1.571]), [4, 0, 0], [0, 0, 16]);

        Assert.That(path.DensityAt(0.25), Is.EqualTo(new[] { 2.25, 0, 1 }));
    }

    [Test]
    public void MultiplesAndEqualDensitiesStayInPlace([Values(0, 1, 9)] double factor)
    {
        double[] first = [1, 0.25, 0, 4];
        var path = Geodesic.Between(new Grid([2, 2], [1, 1]), first, [.. first.Select(x => factor * x)]);

        double scale = Math.Pow((1 + Math.Sqrt(factor)) / 2, 2);
        Assert.That(path.DensityAt(0.5), Is.EqualTo(first.Select(x => scale * x)).Within(1e-14));
    }

    [Test]
    public void TheEndsAndTheDistanceAreExactlyTheGivenOnes()
    {
        var grid = new Grid([5], [1]);
        double[] first = [1, 1, 0.3, 1e-200, 0];
        double[] second = [0, 0.1, 0.7, 1, 1];
        var path = Geodesic.Between(grid, first, second);

        Assert.That(path.DensityAt(0), Is.EqualTo(first));
        Assert.That(path.DensityAt(1), Is.EqualTo(second));
        Assert.That(path.SquaredDistance, Is.EqualTo(TransportGrowthDistance.Squared(grid, first, second)));
    }

    [Test]
    public void ATimeOutsideTheEndsIsRefused([Values(-0.1, 1.1, double.NaN)] double time) =>
        Assert.That(
            () => Geodesic.Between(new Grid([1], [1]), [1], [2]).DensityAt(time),
            Throws.ArgumentException.With.Message.Contain("from 0 to 1")
        );

    [Test]
    public void FieldsOfUnequalShapeAreRefused() =>
        Assert.That(
            () => Geodesic.Between(new Grid([2], [1]), [1, 0], [0, 0, 1]),
            Throws.ArgumentException.With.Message.Contain("second has 3 values; the grid has 2")
        );
}
