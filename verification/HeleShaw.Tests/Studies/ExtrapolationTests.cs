using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Richardson;

namespace HeleShaw.Tests.Studies;

internal sealed class ExtrapolationTests
{
    [Test]
    public void ReproducesTheThreeMeshExample()
    {
        (int Cells, double Value)[] meshes = [(4500, 5.863), (8000, 5.972), (18000, 6.063)];

        var lengths = new Trend("length", [.. meshes.Select(mesh => (1 / Math.Sqrt(mesh.Cells), mesh.Value))]);
        var series = new QuantitySeries(lengths, 2, 0);

        Assert.That(series.Finest.Order, Is.EqualTo(1.53).Within(0.005));
        Assert.That(series.Finest.Limit, Is.EqualTo(6.17).Within(0.005));
        Assert.That(series.Index, Is.EqualTo(0.0217).Within(0.00005));
        Assert.That(series.Failure, Is.Null);
    }

    [Test]
    public void RecoversAPowerLawFromUnequalRatios(
        [Values(0.3, 1, 2, 4)] double order,
        [Values(0.8, 0.5, 0.25)] double middle
    )
    {
        double[] steps = [1, middle, 0.2];

        var estimate = Extrapolation.Of([.. steps.Select(h => (h, 3 - Math.Pow(h, order)))], order, 0);

        Assert.That(estimate.Behaviour, Is.EqualTo(Behaviour.Asymptotic));
        Assert.That(estimate.Order, Is.EqualTo(order).Within(1e-8));
        Assert.That(estimate.Limit, Is.EqualTo(3).Within(1e-7));
        Assert.That(estimate.Uncertainty, Is.EqualTo(1.25 * Math.Pow(0.2, order)).Within(1e-7));
    }

    [Test]
    public void TheBandHoldsTheLimitWhenAHigherTermRaisesTheObservedOrder([Values(0.05, 0.08)] double second)
    {
        double[] steps = [1, 0.5, 0.25];
        double Error(double h) => h + (second * h * h * h * h) + (second * h * h);

        var estimate = Extrapolation.Of([.. steps.Select(h => (h, 3 + Error(h)))], 1, 0);

        Assert.That(estimate.Behaviour, Is.EqualTo(Behaviour.Asymptotic));
        Assert.That(estimate.Order, Is.GreaterThan(1.1));
        Assert.That(estimate.Uncertainty, Is.EqualTo(1.25 * (Error(0.5) - Error(0.25))).Within(1e-12));
        Assert.That(estimate.Uncertainty, Is.GreaterThan(Error(0.25)));
    }

    [TestCase(1.4, 0.8, 1.1, "is oscillating", 0.9)]
    [TestCase(1.1, 0.8, 1.4, "is diverging", null)]
    [TestCase(1.0, 1.1, 1.3, "is diverging", null)]
    [TestCase(1.0, 2.0, 3.0, "is diverging", null)]
    [TestCase(1.0, 1.0, 1.1, "is diverging", null)]
    [TestCase(1.0, 1.5, 1.9, "is non-asymptotic", 4.8)]
    [TestCase(1.0, 1.8, 1.9, "is non-asymptotic", 1.2)]
    [TestCase(1.0, 1.8, 1.8, "is non-asymptotic", 1.2)]
    public void NamesSequencesThatCannotBeTrusted(
        double coarse,
        double middle,
        double fine,
        string name,
        double? uncertainty
    )
    {
        var series = new QuantitySeries(new Trend("mass", [(4, coarse), (2, middle), (1, fine)]), 1, 1e-9);

        Assert.That(series.Failure, Does.Contain(name));
        Assert.That(series.Finest.Uncertainty ?? -1, Is.EqualTo(uncertainty ?? -1).Within(1e-7));
        Assert.That(series.Measurements(null).Any(measurement => !measurement.Holds));
    }

    [Test]
    public void ChangesThatShrinkOnlyBecauseTheRatioDoesAreDiverging() =>
        Assert.That(Extrapolation.Of([(8, 0), (2, 1), (1, 1.6)], 1, 0).Behaviour, Is.EqualTo(Behaviour.Diverging));

    [Test]
    public void NoiseHasNoOrder() =>
        Assert.That(
            Extrapolation.Of([(4, 1), (2, 1 + 1e-12), (1, 1 - 1e-11)], 1, 1e-9).Behaviour,
            Is.EqualTo(Behaviour.Unchanged)
        );
}
