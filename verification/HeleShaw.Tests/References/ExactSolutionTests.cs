using HeleShaw.References;
using MathNet.Numerics;

namespace HeleShaw.Tests.References;

/// <summary>
/// Each exact solution by a second route: the equation that it should solve, a closed form, or another solution.
/// </summary>
internal sealed class ExactSolutionTests
{
    private const double Lambda = 1.5;

    // Central differences with this step are good to about 1e-7.
    private const double Delta = 1e-4;

    [Test]
    public void SegmentFollowsTheHyperbolicSine(
        [Values(1e-6, 0.3, 20)] double radius,
        [Values(0, 1e-9, 0.2, 5)] double time
    ) =>
        Assert.That(
            new BesselBall(1, Lambda, radius).After(time).Radius,
            Is.EqualTo(Math.Asinh(Math.Exp(4 * Lambda * time) * Math.Sinh(2 * radius)) / 2).Within(1e-10).Percent
        );

    [Test]
    public void BallSolvesTheFreeBoundaryProblem([Range(1, 3)] int dimension)
    {
        var start = new BesselBall(dimension, Lambda, 0.3);
        var ball = start.After(0.1);

        Assert.That(
            Laplacian(ball.PressureAt, 0.2, dimension),
            Is.EqualTo(-4 * (Lambda - ball.PressureAt(0.2))).Within(1e-5)
        );
        Assert.That(Derivative(t => start.After(t).Radius, 0.1), Is.EqualTo(ball.FrontSpeed).Within(1e-6));
        Assert.That(OneSidedSlope(ball.PressureAt, ball.Radius, -Delta), Is.EqualTo(-ball.FrontSpeed).Within(1e-6));
    }

    [Test]
    public void ExactStepAccountsForAllTheOldMass(
        [Range(1, 3)] int dimension,
        [Values(0.01, 0.5, 0.95)] double twoTauLambda
    )
    {
        double tau = twoTauLambda / (2 * Lambda);
        var step = new SteppedBall(new BesselBall(dimension, Lambda, 0.4), tau);
        double Source(double s) =>
            Math.Pow(1 - (2 * tau * (Lambda - step.PressureAt(s))), 2)
            + Math.Pow(tau * OneSidedSlope(step.PressureAt, s, -1e-3 * s), 2);

        double oldVolume = Integrate.GaussLegendre(
            s => dimension * Math.Pow(s, dimension - 1) * Source(s),
            0,
            step.Radius,
            64
        );

        Assert.That(oldVolume, Is.EqualTo(Math.Pow(0.4, dimension)).Within(1e-3).Percent);
    }

    [Test]
    public void ExactStepsConvergeToTheBallAtFirstOrder([Range(1, 3)] int dimension)
    {
        var start = new BesselBall(dimension, Lambda, 0.4);
        double Error(int steps) =>
            Enumerable
                .Range(1, steps - 1)
                .Aggregate(new SteppedBall(start, 0.02 / steps), (ball, _) => ball.Next())
                .Radius - start.After(0.02).Radius;

        Assert.That(Math.Log2(Error(4) / Error(8)), Is.EqualTo(1).Within(0.02));
    }

    [Test]
    public void DiluteBallThickensAndThenSpreads()
    {
        var support = new BesselBall(2, Lambda, 0.3);
        var dilute = new DiluteBall(support, 0.25);
        double doubling = Math.Log(2) / (4 * Lambda);

        Assert.That(dilute.After(doubling).Density, Is.EqualTo(0.5).Within(1e-14));
        Assert.That(dilute.After(doubling).Support.Radius, Is.EqualTo(0.3));
        Assert.That(dilute.After(doubling).PressureAt(0), Is.Zero);
        Assert.That(
            dilute.After((2 * doubling) + 0.1).PressureAt(0),
            Is.EqualTo(support.After(0.1).PressureAt(0)).Within(1e-13)
        );
    }

    [Test]
    public void FrontInABackgroundObeysTheJumpCondition([Range(1, 3)] int dimension)
    {
        var start = new BallInBackground(new BesselBall(dimension, Lambda, 0.3), 0.2);
        var now = start.After(0.1);

        Assert.That(
            Derivative(t => start.After(t).Core.Radius, 0.1) * (1 - now.Background),
            Is.EqualTo(now.Core.FrontSpeed).Within(1e-6)
        );
        Assert.That(
            Derivative(t => start.After(t).Background, 0.1),
            Is.EqualTo(4 * Lambda * now.Background).Within(1e-6)
        );
    }

    [Test]
    public void SegmentsMergeAsTrackedFrontsDo()
    {
        (double Left, double Right)[] start = [(0.5, 0.8), (0, 0.1), (0.2, 0.4)];
        var tracked = start.Order().ToList();
        const double step = 1e-6;
        for (int i = 0; i < 150_000; i++)
        {
            tracked =
            [
                .. from s in tracked
                let move = step * 2 * Lambda * Math.Tanh(s.Right - s.Left)
                select (s.Left - move, s.Right + move),
            ];
            if (
                Enumerable.Range(1, tracked.Count - 1).FirstOrDefault(k => tracked[k].Left <= tracked[k - 1].Right)
                is > 0
                    and int met
            )
            {
                tracked[met - 1] = (tracked[met - 1].Left, tracked[met].Right);
                tracked.RemoveAt(met);
            }
        }

        var merged = new Segments(Lambda, start).After(0.15);

        Assert.That(merged.Intervals, Has.Length.EqualTo(1));
        Assert.That(merged.Intervals[0], Is.EqualTo(tracked.Single()).Within(1e-5));
        Assert.That(
            new Segments(Lambda, start).PressureAt(0.3),
            Is.EqualTo(Lambda * (1 - (1 / Math.Cosh(0.2)))).Within(1e-14)
        );
    }

    [Test]
    public void AnnulusSolvesTheFreeBoundaryProblem()
    {
        var start = new Annulus(Lambda, 0.2, 0.35);
        var ring = start.After(0.05);

        Assert.That(Laplacian(ring.PressureAt, 0.3, 2), Is.EqualTo(-4 * (Lambda - ring.PressureAt(0.3))).Within(1e-5));
        Assert.That(
            Derivative(t => start.After(t).InnerRadius, 0.05),
            Is.EqualTo(-OneSidedSlope(ring.PressureAt, ring.InnerRadius, Delta)).Within(1e-5)
        );
        Assert.That(
            Derivative(t => start.After(t).OuterRadius, 0.05),
            Is.EqualTo(-OneSidedSlope(ring.PressureAt, ring.OuterRadius, -Delta)).Within(1e-5)
        );
    }

    [Test]
    public void AnnulusGoesOnAsADiscOnceItsHoleHasClosed()
    {
        var start = new Annulus(Lambda, 0.1, 0.35);
        var closed = start.After(0.2);
        var disc = new BesselBall(2, Lambda, closed.OuterRadius);

        Assert.That(closed.InnerRadius, Is.Zero);
        Assert.That(closed.PressureAt(0), Is.EqualTo(disc.PressureAt(0)));
        Assert.That(start.After(0.3).OuterRadius, Is.EqualTo(disc.After(0.1).Radius).Within(1e-9));
    }

    [TestCase(64, 2.5e-4)]
    [TestCase(64, 1e-9)]
    [TestCase(400, 1e-3)]
    public void LobesOfATinyDiscDecayAsAPowerOfItsRadius(int mode, double radius)
    {
        var later = new PerturbedDisc(new BesselBall(2, 1, radius), mode, radius / 1000).After(0.01);

        // Iₙ(2r) = rⁿ/n! (1 + r²/(n + 1) + …), so the power is right to r².
        double power = radius / 1000 * Math.Pow(later.Mean.Radius / radius, 1 - mode);
        Assert.That(later.Amplitude / power, Is.EqualTo(1).Within((radius * radius) + 1e-11));
    }

    [Test]
    public void TheDecayOfLobesIsSmoothInTheModeWhereBesselFunctionsUnderflow()
    {
        var disc = new BesselBall(2, 1, 50);
        double[] logs =
        [
            .. Enumerable.Range(300, 300).Select(n => Math.Log(new PerturbedDisc(disc, n, 1e-3).After(0.1).Amplitude)),
        ];

        // The logarithm is about −(Δr/r) √(n² + 4r²), whose third differences are at most 1.2e-8 here.
        var third = logs.SkipLast(3).Select((log, i) => log - (3 * logs[i + 1]) + (3 * logs[i + 2]) - logs[i + 3]);
        Assert.That(third, Has.All.EqualTo(0).Within(1.2e-8));
    }

    [Test]
    public void PerturbationFollowsTheLinearizedEquation([Values(1, 2, 5)] int mode)
    {
        var start = new PerturbedDisc(new BesselBall(2, Lambda, 0.3), mode, 0.01);
        var disc = start.After(0.1).Mean;
        double r = disc.Radius;
        double speed = disc.FrontSpeed;
        double rate =
            (4 * Lambda) - (speed / r) - (speed * Derivative(s => Math.Log(SpecialFunctions.BesselI(mode, 2 * s)), r));

        Assert.That(Derivative(t => Math.Log(start.After(t).Amplitude), 0.1), Is.EqualTo(rate).Within(1e-5));
    }

    [Test]
    public void LinearGrowthLawGivesTheBesselBall([Range(1, 3)] int dimension)
    {
        var ball = new GrowthLawBall(dimension, 0.3, p => 4 * Math.Max(0, Lambda - p)).After(0.1);
        var bessel = new BesselBall(dimension, Lambda, 0.3).After(0.1);

        Assert.That(ball.Radius, Is.EqualTo(bessel.Radius).Within(1e-10));
        Assert.That(ball.PressureAt(0.21), Is.EqualTo(bessel.PressureAt(0.21)).Within(1e-8));
    }

    [Test]
    public void PowerLawHasItsFirstIntegral([Values(0.01, 0.5, 10)] double exponent)
    {
        var ball = new GrowthLawBall(1, 0.4, p => 4 * Math.Pow(Math.Max(0, 1 - p), exponent));
        double work = 4 * (1 - Math.Pow(1 - ball.PressureAt(0), exponent + 1)) / (exponent + 1);

        Assert.That(ball.FrontSpeed * ball.FrontSpeed / 2, Is.EqualTo(work).Within(1e-9));
    }

    [Test]
    public void WhatHasNoSolutionIsRefused()
    {
        var ball = new BesselBall(2, 1, 0.3);
        Action[] outOfRange =
        [
            () => _ = new BesselBall(4, 1, 1),
            () => _ = new BesselBall(1, double.NaN, 1),
            () => ball.After(-1),
            () => ball.PressureAt(double.NaN),
            () => _ = new SteppedBall(ball, 0.5),
            () => _ = new DiluteBall(ball, 1.1),
            () => new BallInBackground(ball, 0.5).After(1),
            () => _ = new Segments(1, []),
            () => _ = new Annulus(1, 0.3, 0.2),
            () => _ = new PerturbedDisc(new BesselBall(3, 1, 1), 2, 0.1),
        ];

        Assert.That(outOfRange, Has.All.Matches(Throws.TypeOf<ArgumentOutOfRangeException>()));
        Assert.That(() => new SteppedBall(new BesselBall(1, 1, 40), 0.1), Throws.TypeOf<ArithmeticException>());
    }

    private static double Derivative(Func<double, double> f, double x) => (f(x + Delta) - f(x - Delta)) / (2 * Delta);

    private static double OneSidedSlope(Func<double, double> f, double x, double step) =>
        ((4 * f(x + step)) - (3 * f(x)) - f(x + (2 * step))) / (2 * step);

    private static double Laplacian(Func<double, double> f, double s, int dimension) =>
        ((f(s + Delta) - (2 * f(s)) + f(s - Delta)) / (Delta * Delta)) + ((dimension - 1) * Derivative(f, s) / s);
}
