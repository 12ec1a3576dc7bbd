using HeleShaw.Benchmarks;

namespace HeleShaw.Tests.Engines;

public class GuardTests
{
    private static readonly IEngine[] Both = [new NewtonEngine(), new ScalingEngine()];
    private static readonly Domain Line = new(new Grid([4], [1]));
    private static readonly StepParameters Parameters = new(1, 0.05, 1e-2);

    [TestCase(1, 0.5, 1e-3, "below 1")]
    [TestCase(double.NaN, 0.1, 1e-3, "lambda")]
    [TestCase(1, -0.1, 1e-3, "tau")]
    [TestCase(1, 0.1, 0, "epsilon")]
    public void BadParametersAreRefused(double lambda, double tau, double epsilon, string cause) =>
        Assert.That(
            () => new StepParameters(lambda, tau, epsilon),
            Throws.ArgumentException.With.Message.Contains(cause)
        );

    [Test]
    public void BadDensitiesAreRefused([Values(-1e-9, 1.0000001, double.NaN, double.PositiveInfinity)] double value) =>
        Assert.That(
            () => new StepProblem(Line, [0, 1, value, 0], Parameters),
            Throws.ArgumentException.With.Message.Contains("cell 2")
        );

    [Test]
    public void CellsMustBeCubes() =>
        Assert.That(() => new Grid([10, 10], [1, 2]), Throws.ArgumentException.With.Message.Contains("not cubes"));

    [Test]
    public void EmptyAndBlockedDomainsStayEmpty(
        [ValueSource(nameof(Both))] IEngine engine,
        [Values] bool blocked,
        [Values(1, 40)] int side
    )
    {
        var domain = new Domain(Workloads.Cube(side, side), [.. Enumerable.Repeat(blocked, side * side)], Walls.Solid);
        StepResult step = engine.Solve(
            new StepProblem(domain, new double[side * side], new StepParameters(1, 0.05, 1e-3))
        );
        Assert.That(step.Density.Concat(step.Pressure), Has.All.Zero);
    }

    [Test]
    public void AFullDomainStaysFullAtPressureLambda([ValueSource(nameof(Both))] IEngine engine)
    {
        // Debiased, and far enough from the walls that the lattice looks unbounded: ε then changes nothing.
        var problem = new StepProblem(
            new Domain(new Grid([200], [20])),
            [.. Enumerable.Repeat(1.0, 200)],
            new StepParameters(2, 0.05, 1e-2, debias: true)
        );
        StepResult step = engine.Solve(problem);
        Assert.That(step.Density, Has.All.EqualTo(1));
        Assert.That(step.Pressure[100], Is.EqualTo(2).Within(1e-6));
    }

    [Test]
    public void RunningOutOfIterationsThrows([Values] bool newton)
    {
        var options = new SolverOptions { MaxIterations = 1 };
        IEngine engine = newton ? new NewtonEngine(options) : new ScalingEngine(options);
        Assert.That(
            () => engine.Solve(Workloads.Ball(Workloads.Cube(64))),
            Throws
                .TypeOf<ConvergenceException>()
                .With.Property("Residual")
                .GreaterThan(1e-8)
                .And.Message.Contains("Try")
        );
    }

    [Test]
    public void AToleranceBelowRoundingSaysSo() =>
        Assert.That(
            () => new NewtonEngine(new SolverOptions { Tolerance = 1e-30 }).Solve(Workloads.Ball(Workloads.Cube(64))),
            Throws.TypeOf<ConvergenceException>().With.Message.Contains("Rounding")
        );

    [Test]
    public void ARunningStepCanBeCancelled()
    {
        // Uncancelled, this step takes minutes.
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.That(
            () => new ScalingEngine().Solve(Workloads.Ball(Workloads.Cube(512, 512)), source.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    [Test]
    public void TooLargeAStepIsRefusedWithTheEstimateAndTheCure()
    {
        Grid grid = Workloads.Cube(1024, 1024);
        Assert.That(() => MemoryBudget.Require(grid, 1.3e-6, grid.CellCount, 2_000_000_000), Throws.Nothing);
        Assert.That(
            () => MemoryBudget.Require(grid, 1e-2, grid.CellCount, 2_000_000_000),
            Throws.TypeOf<InsufficientMemoryException>().With.Message.Match("need about .* GB.*Lower epsilon")
        );
        Assert.That(
            () => MemoryBudget.Require(Workloads.Cube(400, 400, 400), 1e-5, 0, 2_000_000_000),
            Throws.TypeOf<InsufficientMemoryException>().With.Message.Contains("fewer cells")
        );
    }

    [Test]
    public void AFaintBackgroundStillGrows()
    {
        double[] density = [.. Enumerable.Range(0, 100).Select(i => i < 10 ? 1 : 1e-30)];
        var parameters = new StepParameters(1, 0.05, 1e-4, debias: true);
        StepResult step = new NewtonEngine().Solve(
            new StepProblem(new Domain(new Grid([100], [1])), density, parameters)
        );
        double expected = Math.Pow(1e-30 / parameters.Kappa, 1 / (1 + parameters.Epsilon)) / parameters.Kappa;
        Assert.That(step.Density[80], Is.EqualTo(expected).Within(1e-9).Percent);
    }
}
