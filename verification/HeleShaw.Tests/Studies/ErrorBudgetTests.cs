using HeleShaw.References;
using HeleShaw.Scenarios;
using HeleShaw.Verification.Embedded;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Tests.Studies;

internal sealed class ErrorBudgetTests
{
    [Test]
    public void PartitionFunctionIsTheSumOverTheLattice([Values(0.01, 0.3, 0.33, 1, 50)] double ratio)
    {
        var grid = new Grid([10, 10], [1, 1]);
        double line = Enumerable.Range(-100, 201).Sum(k => 0.1 * Math.Exp(-k * k / ratio));

        Assert.That(ErrorBudget.LogPartition(grid, ratio * 0.01), Is.EqualTo(2 * Math.Log(line)).Within(1e-12));
    }

    /// <summary>
    /// On the fine grid nothing but the bias is left, so radii from another program test its formula.
    /// </summary>
    [Test]
    public void PredictedBiasIsThatOfTheReferenceRadii([Values(32, 64)] int steps, [Values] bool debias)
    {
        double radius = Repository
            .ReferenceData("paper-study.json")
            .Single(row =>
                row.GetProperty("cells").GetInt32() == 4096
                && row.GetProperty("steps").GetInt32() == steps
                && row.GetProperty("debias").GetBoolean() == debias
            )
            .GetProperty("radius")
            .GetDouble();
        Scenario run = EmbeddedFiles.Scenario("paper-ball-1d").InSteps(steps).OnCells(4096) with { Debias = debias };
        var start = new BesselBall(1, 1, 0.4);
        double exactSteps = Enumerable
            .Range(1, steps - 1)
            .Aggregate(new SteppedBall(start, run.Tau), (ball, _) => ball.Next())
            .Radius;

        double bias = new ErrorBudget(run, start, entropic: true).ForLength(0.05 * start.After(0.05).FrontSpeed).Bias;

        Assert.That(bias, Is.EqualTo(radius - exactSteps).Within(4).Percent);
    }
}
