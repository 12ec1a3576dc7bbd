using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Studies;

/// <summary>The studies on solvers like a user's: small, of either scheme, right and wrong.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class SmallSolverTests
{
    [Test]
    public void EntropicSolverPassesAtAnySize(
        [Range(1, 3)] int dimension,
        [Values(64, 100, 150, 257, 400, 1000)] int maxCells
    ) => AssertStatus($"sized/{dimension}d", new Entropic(maxCells), CheckStatus.Pass);

    [TestCase(1, 1.005)]
    [TestCase(1, 0.995)]
    [TestCase(2, 1.03)]
    [TestCase(3, 1.1)]
    public void EntropicSolverWithAWrongLambdaFails(int dimension, double factor) =>
        AssertStatus($"sized/{dimension}d", new Entropic(400, factor), CheckStatus.Fail);

    [Test]
    public void SolverTooSmallForAShapeIsSkipped() => AssertStatus("sized/3d", new Entropic(8), CheckStatus.Skip);

    [Test]
    public void FrontTrackerPassesWithOrWithoutATimeError(
        [Range(1, 3)] int dimension,
        [Values(100, 400, 5000)] int maxCells,
        [Values] bool euler
    ) => AssertStatus($"sized/{dimension}d", new FrontTracker(maxCells, euler), CheckStatus.Pass);

    [Test]
    public void FrontTrackerWithAWrongSpeedFails([Values(0.98, 1.02)] double speed, [Values] bool euler) =>
        AssertStatus("sized/1d", new FrontTracker(400, euler, Speed: speed), CheckStatus.Fail);

    [Test]
    public void FrontTrackerWithAWrongPressureFails([Values(0, 0.95, 1.05)] double pressure, [Values] bool euler) =>
        AssertStatus("sized/1d", new FrontTracker(400, euler, Pressure: pressure), CheckStatus.Fail);

    [Test]
    public void FrontTrackerThatReturnsNaNGetsTheCause()
    {
        CheckResult result = Run("sized/1d", new FrontTracker(400, Euler: false, Pressure: double.NaN));

        Assert.That(result.Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(result.Message, Does.Contain("NaN"));
    }

    [TestCase("paper/convergence-1d-1024", CheckStatus.Pass)]
    [TestCase("joint/1d", CheckStatus.Pass)]
    [TestCase("paper/convergence-1d-1024-debiased", CheckStatus.Skip)]
    [TestCase("paper/convergence-2d-2e-5", CheckStatus.Skip)]
    [TestCase("paper/single-step", CheckStatus.Skip)]
    [TestCase("paper/splitting", CheckStatus.Skip)]
    public void FrontTrackerGetsTheStudiesThatHoldForAnyMethod(string id, CheckStatus status) =>
        AssertStatus(id, new FrontTracker(5000, Euler: true), status);

    [Test]
    public void WrongSolverCannotMoveItsPointsOutOfTheFit()
    {
        static IEnumerable<string?> Labels(CheckResult result) =>
            result.Findings.Tables[0].Rows.Select(row => row[^1].Text);
        CheckResult right = Run("paper/convergence-1d-1024", new Entropic(1024));
        CheckResult wrong = Run("paper/convergence-1d-1024", new Entropic(1024, 0.99));

        Assert.That(wrong.Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(Labels(wrong), Is.EqualTo(Labels(right)));
        Assert.That(Labels(right), Does.Contain("time (fitted)").And.Contain("bias"));
    }

    private static CheckResult Run(string id, IStepSolver solver) => Rig.Run(Rig.Study(id), solver);

    private static void AssertStatus(string id, IStepSolver solver, CheckStatus status)
    {
        CheckResult result = Run(id, solver);
        Assert.That(result.Status, Is.EqualTo(status), result.Message);
    }

    private sealed record Entropic(int MaxCells, double LambdaFactor = 1) : IStepSolver
    {
        public SolverInfo Info => new("small", SolverScheme.Entropic, [1, 2, 3], MaxCells);

        public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
        {
            Assert.That(problem.Density, Has.Length.AtMost(MaxCells));
            return Rig.Sound.Solve(problem.With(lambda: problem.Parameters.Lambda * LambdaFactor));
        }
    }

    /// <summary>
    /// Moves the rim of one ball, free in 1-D or in the corner at the origin, exactly or by an explicit Euler step.
    /// </summary>
    private sealed record FrontTracker(int MaxCells, bool Euler, double Speed = 1, double Pressure = 1) : IStepSolver
    {
        public SolverInfo Info => new("front tracker", SolverScheme.Other, [1, 2, 3], MaxCells);

        public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
        {
            Grid grid = problem.Domain.Grid;
            double mass = grid.Mass(problem.Density.AsSpan());
            double tau = Speed * problem.Parameters.Tau;
            double[] center = new double[grid.Dimension];
            double radius = Math.Pow(
                mass / new[] { 1, Math.PI / 4, Math.PI / 6 }[grid.Dimension - 1],
                1.0 / grid.Dimension
            );
            if (problem.Density[0] == 0)
            {
                (int first, double fill) = problem.Density.Index().First(cell => cell.Item > 0);
                radius = mass / 2;
                center[0] = ((first + 1 - fill) * grid.Spacing) + (mass / 2);
            }

            var old = new BesselBall(grid.Dimension, problem.Parameters.Lambda, radius);
            var moved = Euler
                ? new BesselBall(old.Dimension, old.Lambda, radius + (tau * old.FrontSpeed))
                : old.After(tau);
            return new StepOutput(
                [.. new BallShape([.. center], moved.Radius).CellAverages(grid)],
                grid.Sample(x =>
                    Pressure * (Euler ? old : moved).PressureAt(MathNet.Numerics.Distance.Euclidean(x, center))
                )
            );
        }
    }
}
