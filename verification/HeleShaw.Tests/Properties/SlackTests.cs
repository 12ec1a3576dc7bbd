using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Tests.Properties;

/// <summary>Holds the slacks to their formulas, so that none widens unnoticed.</summary>
public class SlackTests
{
    [TestCase(1, 1e-2, 1.000003107e-7)]
    [TestCase(1, 1e-7, 1.300703039e-7)]
    [TestCase(1e-6, 1, 4.00010012e-10)]
    [TestCase(0, 1e-2, 1e-14)]
    public void TheResidualGrowsWithRoundingAndShrinksWithTheDensity(double peak, double epsilon, double expected) =>
        Assert.That(Slack.Residual(Problem(peak, epsilon)), Is.EqualTo(expected).Within(1e-6).Percent);

    [Test]
    public void TheOthersFollowFromTheProblem()
    {
        var problem = Problem(1, 0.01);
        double residual = Slack.Residual(problem);
        double share = 1 + 0.1 + (0.01 * (2 + Math.Log(10)));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(Slack.Mass(problem), Is.EqualTo(0.3 * residual / 0.5).Within(1e-20));
            Assert.That(Slack.Consistency(problem), Is.EqualTo(share).Within(1e-15));
            Assert.That(
                Slack.ConsistentMass(problem.With(tau: 0.0125)),
                Is.EqualTo((0.2 + (10 * (share - 1.1))) * 0.1 * 0.15).Within(1e-15)
            );
            Assert.That(
                Slack.BetweenSolves("", 0, problem, SolverScheme.Entropic).Limit,
                Is.EqualTo(0.6 * residual).Within(1e-20)
            );
            Assert.That(
                Slack.BetweenSolves("", 0, problem, SolverScheme.Other).Limit,
                Is.EqualTo(2 * share * 0.15).Within(1e-15)
            );
        }
    }

    [TestCase(1, 4, true, 0.25)]
    [TestCase(4, 4, true, 1)]
    [TestCase(-1, 4, true, 0)]
    [TestCase(0, 0, true, 0)]
    [TestCase(6, 4, false, 1.5)]
    [TestCase(1e-300, 0, false, double.PositiveInfinity)]
    [TestCase(0, -1, false, double.PositiveInfinity)]
    [TestCase(double.NaN, 4, false, double.NaN)]
    [TestCase(1, double.NaN, false, double.NaN)]
    [TestCase(1, double.PositiveInfinity, false, double.NaN)]
    [TestCase(double.NegativeInfinity, 1, false, double.NaN)]
    public void ABoundHoldsOnlyBetweenFiniteNumbers(double value, double limit, bool holds, double share)
    {
        var bound = new Bound("", value, limit, "");
        Assert.That((bound.Holds, bound.Share), Is.EqualTo((holds, share)));
    }

    private static StepProblem Problem(double peak, double epsilon) =>
        new(new Domain(Lattice.GridOf([3], 0.1)), [0, peak, peak / 2], new StepParameters(2, 0.125, epsilon));

    [TestCase(0.5, 0.1)]
    [TestCase(1, 0.01)]
    [TestCase(2, 0.01)]
    public void OnlyAnOrderBelowOneWidensASlack(double order, double slack) =>
        Assert.That(
            Slack.AtOrder(0.01, new SolverInfo("mine", SolverScheme.Other, [1]) { Order = order }),
            Is.EqualTo(slack).Within(1e-15)
        );
}
