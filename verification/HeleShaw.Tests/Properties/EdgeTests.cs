using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Snapshots;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Properties;

/// <summary>
/// What a passing run cannot show: which cases count, what is asked of a solver, and how a search ends.
/// </summary>
public class EdgeTests
{
    private static readonly StepParameters Parameters = new(1, 0.2, 0.01);

    [Test]
    public void TheBuiltInSolverIsNeverSkipped(
        [Values("thompson-contraction", "splitting", "growth-law")] string property
    ) => Rig.AssertPasses(Rig.Run(property, Rig.Sound, cases: 6));

    [TestCase(3, 1, true)]
    [TestCase(3, 0, false)]
    [TestCase(4, 1, false)]
    public void AWallCountsWithPressureBeforeItAndRoomBehindIt(int wall, double pressure, bool nonTrivial)
    {
        var domain = new Domain(
            Lattice.GridOf([5], 0.1),
            [.. Enumerable.Range(0, 5).Select(cell => cell == wall)],
            Walls.Solid
        );
        var solver = Rig.Users(_ => new([1, 1, 1, 0, 0], [pressure, 0, 0, 0, 0]));
        var observation = new ClosedWall().Examine(new(new(domain, [1, 0, 0, 0, 0], Parameters), 0), new(solver, 1));
        Assert.That((observation.NonTrivial, observation.Failure is null), Is.EqualTo((nonTrivial, true)));
    }

    [TestCase(1, 1, true)]
    [TestCase(1, 0, false)]
    [TestCase(0, 1, false)]
    public void AComparisonCountsWithPressureAndMassLeftAfterTheCut(double first, double pressure, bool nonTrivial)
    {
        var problem = new StepProblem(new Domain(Lattice.GridOf([4], 0.1)), [first, 1, 0, 0], Parameters);
        var context = new CheckContext(Rig.Users(_ => new([1, 1, 0, 0], [pressure, 0, 0, 0]), SolverScheme.Other), 1);
        var observations = Enumerable
            .Range(0, 8)
            .Select(variant => new ComparisonPrinciple().Examine(new(problem, variant), context));
        Assert.That(observations.Select(observation => observation.NonTrivial), Is.All.EqualTo(nonTrivial));
    }

    [Test]
    public void TheGrowthLawKnowsTheBallInThreeDimensions()
    {
        var grid = Lattice.GridOf([20, 20, 20], 0.05);
        var problem = new StepProblem(new Domain(grid), Lattice.Ball(grid, [0, 0, 0], 0.7), Parameters);
        var observation = new GrowthLaw().Examine(new(problem, 0), new(Rig.Faulty("no-growth"), 1));
        Assert.That(observation.Bounds[2].Value, Is.EqualTo(1 - (1.4 / Math.Sinh(1.4))).Within(0.002));
    }

    [Test]
    public void IteratesStartBelowTheCeilingAndNotFarBelow()
    {
        List<double> seen = [];
        var solver = new FaultySolver(Rig.Sound)
        {
            Sweep = (v, _) =>
            {
                seen.Add(v);
                return v;
            },
        };
        var problem = new StepProblem(new Domain(Lattice.GridOf([3], 0.1)), [1, 1, 0], Parameters);
        for (int variant = 0; variant < 10; variant++)
        {
            new ThompsonContraction().Examine(new(problem, variant), new(solver, 1));
        }

        Assert.That(seen.Select(v => -Math.Log(Parameters.Kappa) - v), Is.All.InRange(1e-9, 5));
    }

    [Test]
    public void AFlowGoesOnFromAnAnswerThatIsOutOfRange()
    {
        var problem = new StepProblem(
            new Domain(Lattice.GridOf([3], 0.1), [false, false, true]),
            [1, 1, 0],
            Parameters
        );
        Assert.That(new Step(problem, new([1.5, -1, 0.5], [0, 0, 0])).Next.Density, Is.EqualTo(new[] { 1.0, 0, 0 }));
    }

    [Test]
    public void ShrinkingKeepsToTheSolversDimensionsAndGoesOn()
    {
        var result = Rig.Run("optimality", Rig.Users(Rig.Faulty("no-growth").Solve, dimensions: [2]));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(result.Message, Does.Match(@"shrunk in [1-9]\d* steps"));
            Assert.That(result.Findings.Parameters.Single().Value, Does.Contain("2-D; Cells: 1 to 16"));
        }
    }

    [Test]
    public void ACancelledRunGivesNoResult() =>
        Assert.That(
            () =>
                Rig.Named("optimality")
                    .Check(5)
                    .Run(new(Rig.Users(Rig.Sound.Solve), 1) { Cancellation = new CancellationToken(true) }),
            Throws.InstanceOf<OperationCanceledException>()
        );

    [Test]
    public void TheFirstReasonForAWholeCaseIsTheOneReported()
    {
        var refusals = new Refusals();
        refusals.Add("a", wholeCase: false);
        refusals.Add("b", wholeCase: false);
        string options = refusals.Describe();
        refusals.Add("c", wholeCase: true);
        refusals.Add("d", wholeCase: true);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(options, Does.Contain("2 times").And.EndWith(": a"));
            Assert.That(refusals.Describe(), Does.EndWith("2 other cases, which were not tested: c"));
        }
    }

    [Test]
    public void ABrokenBoundGivesItsExcess() =>
        Assert.That(new Bound("x", 5, 2, "").Describe(), Is.EqualTo("x: 5 exceeds 2 by 3"));

    [Test]
    public void AGoldenFileMayHaveNoReason() => Assert.That(SnapshotText.Reason("@ mass 1\n1\n"), Is.Null);

    [Test]
    public void AnErrorOfZeroHasNoOrder([Values(1, -1)] double sign) =>
        Assert.That(new Trend("error", [(1, sign), (0.5, sign / 2), (0.25, 0)]).Order, Is.NaN);
}
