using HeleShaw.Solver.Machine;

namespace HeleShaw.Tests.Engines;

public class LanesTests
{
    private static unsafe double Exp2(double x)
    {
        double result;
        Lanes.Exp2(new ScalarLanes(x)).Store(&result);
        return result;
    }

    [Test]
    public void ThePowerOfTwoIsGoodToTwoRoundings()
    {
        var random = new Random(1);
        double[] powers =
        [
            .. Enumerable.Range(0, 20_000).Select(k => (random.NextDouble() - 0.5) * (k % 2 == 0 ? 2 : 2000)),
        ];

        Assert.That(powers.Select(Exp2), Is.EqualTo(powers.Select(x => Math.Pow(2, x))).Within(2).Ulps);
    }

    [TestCase(0, 1)]
    [TestCase(-1074, double.Epsilon)]
    [TestCase(-1100, 0)]
    [TestCase(double.NegativeInfinity, 0)]
    [TestCase(1100, double.PositiveInfinity)]
    [TestCase(double.NaN, double.NaN)]
    public void ThePowerOfTwoKeepsItsEnds(double x, double expected) => Assert.That(Exp2(x), Is.EqualTo(expected));
}
