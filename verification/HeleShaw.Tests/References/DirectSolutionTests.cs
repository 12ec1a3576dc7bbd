using HeleShaw.Benchmarks;
using HeleShaw.References;
using HeleShaw.References.Direct;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.References;

/// <summary>
/// What the suite's own checks of the direct solution leave out: large grids, extremes and bad input.
/// </summary>
internal sealed class DirectSolutionTests
{
    private static readonly Grid Square = Workloads.Cube(40, 40);

    private static IEnumerable<string> HardCases => DirectWorkloads.Hard.Select(hard => hard.Name);

    [Test]
    public void ThePapersDiscOnAMillionCells()
    {
        Grid grid = Workloads.Cube(1024, 1024);
        BesselBall exact = new BesselBall(2, 1, DirectWorkloads.Radius).After(DirectWorkloads.Time);

        DirectSolution solution = DirectWorkloads.Ball(1024, 1024).Solve(DirectWorkloads.Time);

        ImmutableArray<double> pressure = grid.Sample(x => exact.PressureAt(double.Hypot(x[0] - 0.5, x[1] - 0.5)));
        double radius = Math.Sqrt(grid.Mass(solution.Density.AsSpan()) / Math.PI);
        Assert.That(radius / exact.Radius, Is.EqualTo(1).Within(1e-7));
        Assert.That(
            Verification.Studies.Fields.WorstDifference(solution.Pressure, pressure) / exact.PressureAt(0),
            Is.Zero.Within(1e-3)
        );
        Assert.That(solution.Residual, Is.AtMost(1e-11));

        // 64² takes 32 cycles: the work for a cell hardly grows with the grid.
        Assert.That(solution.LinearIterations, Is.AtMost(48));
    }

    [Test]
    public void ALineTooLongForSinglePrecisionTakesFewSolves()
    {
        BesselBall exact = new BesselBall(1, 1, DirectWorkloads.Radius).After(DirectWorkloads.Time);

        DirectSolution solution = DirectWorkloads.Ball(1_200_000).Solve(DirectWorkloads.Time);

        Assert.That(solution.Density.Average() / 2, Is.EqualTo(exact.Radius).Within(1e-11));
        Assert.That(solution.Pressure.Max(), Is.EqualTo(exact.PressureAt(0)).Within(1e-6), "one cell's slope");
        Assert.That(solution.Iterations, Is.AtMost(12));
    }

    [TestCaseSource(nameof(HardCases))]
    public void HardDataTakeFewCyclesAndGiveTheSameBitsOnAnyThreads(string name)
    {
        // Large enough to be shared among three threads.
        DirectProblem problem = DirectWorkloads.Hard.Single(hard => hard.Name == name).Create(392);

        DirectSolution alone = problem.Solve(DirectWorkloads.Time);
        DirectSolution shared = problem.Solve(DirectWorkloads.Time, threads: 3);

        Assert.That(alone.LinearIterations, Is.AtMost(160), "four times the disc's");
        Assert.That(shared.Density.SequenceEqual(alone.Density));
        Assert.That(shared.Pressure.SequenceEqual(alone.Pressure));
    }

    [Test]
    public void AnEmptyDomainStaysEmptyAndAFullOneHasThePressureLambda(
        [Values(0, 1)] double density,
        [Values(0, 0.1, 1000, 1e300)] double time
    )
    {
        DirectSolution solution = Solve(Square, [.. Enumerable.Repeat(density, Square.CellCount)], time, lambda: 3);

        Assert.That(solution.Density, Has.All.EqualTo(density));
        Assert.That(solution.Pressure, Has.All.EqualTo(3 * density).Within(1e-6));
    }

    [Test]
    public void AtTimeZeroTheDataComeBackWithTheirPressure()
    {
        double[] disc = DirectWorkloads.Centred(Square).CellAverages(Square);
        var exact = new BesselBall(2, 1, DirectWorkloads.Radius);

        DirectSolution solution = Solve(Square, disc, 0);

        Assert.That(solution.Density, Is.EqualTo(disc));

        // With no past to average over, the front is known to half a cell.
        Assert.That(
            solution.Pressure.Max(),
            Is.EqualTo(exact.PressureAt(0)).Within(exact.FrontSpeed * Square.Spacing / 2)
        );
    }

    [Test]
    public void SealedPocketsKeepToThemselves([Values(0.1, 1000)] double time)
    {
        double[] density = [1, 1, 0, 0, 0, 0, 0.25, 0, 1e-300];
        bool[] blocked = [false, false, true, false, false, true, false, true, false];
        double growth = Math.Exp(4 * time);

        DirectSolution solution = new DirectProblem([9], [1], 1, density, blocked).Solve(time);

        double[] expected = [1, 1, 0, 0, 0, 0, Math.Min(1, 0.25 * growth), 0, Math.Min(1, 1e-300 * growth)];
        Assert.That(solution.Density, Is.EqualTo(expected).Within(1e-12).Percent);
        Assert.That(solution.Pressure, Is.EqualTo(expected.Select(Math.Floor)).Within(1e-6));
    }

    [Test]
    public void ADomainOfAnySizeFillsInTheEnd([Values(1e-9, 1e-4, 30)] double side)
    {
        var density = new double[12 * 12];
        density[0] = 0.5;

        DirectSolution solution = new DirectProblem([12, 12], [side, side], 1, density).Solve(1000);

        Assert.That(solution.Density, Has.All.EqualTo(1));
        Assert.That(solution.Pressure, Has.All.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void ThePressureIsNotAveragedAcrossTheJumpWhenSegmentsMeet([Values(-1e-3, 1e-3)] double delay)
    {
        // The cell is chosen so that the window reaches across the jump, and the grid's own meeting is not in doubt.
        Grid grid = Workloads.Cube(100);
        var start = new Segments(1, [(0.1, 0.45), (0.55, 0.9)]);
        double meeting = Numerics.Root(t => new BesselBall(1, 1, 0.175).After(t).Radius - 0.225, 0, 1);
        double[] density = Raster.Averages(grid, [new BoxShape([0.1], [0.45]), new BoxShape([0.55], [0.9])]);

        DirectSolution solution = Solve(grid, density, meeting + delay);

        // The peak jumps from 0.09 to 0.3, and one cell's slope is at most 0.015.
        Segments exact = start.After(meeting + delay);
        Assert.That(solution.Pressure, Is.EqualTo(grid.Sample(x => exact.PressureAt(x[0]))).Within(0.015));
    }

    [Test]
    public void ADilutePatchHasNoPressureUntilItFills()
    {
        Grid grid = Workloads.Cube(100);
        double[] density = Raster.Averages(grid, [new BoxShape([0.1], [0.2]), new BoxShape([0.5], [0.9], 0.5)]);

        DirectSolution solution = Solve(grid, density, (Math.Log(2) / 4) - 1e-4);

        // Its pressure is about to jump to 0.075.
        Assert.That(solution.Pressure.Skip(45), Has.All.Zero);
    }

    [Test]
    public void MomentsGrowFreely([Values(0, 1, 2)] double angle)
    {
        Grid grid = Workloads.Cube(128, 128);
        Shape[] shapes = [new BallShape([0.4, 0.5], 0.2), new BoxShape([0.5, 0.3], [0.8, 0.45], 0.7)];
        double[] density = Raster.Averages(grid, shapes);
        var moment = ConservedMoment.Exponential([3 * Math.Cos(angle), 3 * Math.Sin(angle)]);

        double[] later = [.. Solve(grid, density, 0.1).Density];

        double lattice =
            moment.OnLattice(grid.Cells, grid.Size, later) / moment.OnLattice(grid.Cells, grid.Size, density);
        double integral = moment.Of(grid.Cells, grid.Size, later) / moment.Of(grid.Cells, grid.Size, density);
        Assert.That(lattice, Is.EqualTo(Math.Exp(0.4)).Within(2e-11));
        Assert.That(integral, Is.EqualTo(Math.Exp(0.4)).Within(grid.Spacing * grid.Spacing / 6));
    }

    [Test]
    public void AMomentIsTheExactIntegral()
    {
        double[] ones = [1, 1, 1, 1, 1, 1];

        Assert.That(
            ConservedMoment.Exponential([0, -1]).Of([2, 3], [2, 3], ones),
            Is.EqualTo(1 - Math.Exp(-6)).Within(1e-14)
        );
        Assert.That(ConservedMoment.Mirrored([1]).Of([6], [1], ones), Is.EqualTo(Math.Sinh(2) / 2).Within(1e-14));
    }

    [Test]
    public void ItCanBeCancelled() =>
        Assert.That(
            () => DirectWorkloads.Ball(8, 8).Solve(1, 2, new CancellationToken(canceled: true)),
            Throws.InstanceOf<OperationCanceledException>()
        );

    [Test]
    public void BadInputIsRefusedByName()
    {
        static void Refused(string name, Func<object> create) =>
            Assert.That(() => create(), Throws.InstanceOf<ArgumentException>().With.Message.Contains(name));

        Refused("density", () => new DirectProblem([3], [1], 1, [0, 1]));
        Refused("density", () => new DirectProblem([2], [1], 1, [0, 1.1]));
        Refused("density", () => new DirectProblem([2], [1], 1, [0, double.NaN]));
        Refused("obstacles", () => new DirectProblem([2], [1], 1, [0, 1], [false, true]));
        Refused("obstacles", () => new DirectProblem([2], [1], 1, [0, 1], [false]));
        Refused("cubes", () => new DirectProblem([2, 1], [1, 1], 1, [0, 1]));
        Refused("cells", () => new DirectProblem([0], [1], 1, []));
        Refused("dimension", () => new DirectProblem([1, 1, 1, 1], [1, 1, 1, 1], 1, [0]));
        Refused("lambda", () => new DirectProblem([1], [1], -1, [0]));
        Refused("time", () => new DirectProblem([1], [1], 1, [0]).Solve(-1));
        Refused("time", () => new DirectProblem([1], [1], 1e300, [0]).Solve(1e300));
        Refused("threads", () => new DirectProblem([1], [1], 1, [0]).Solve(1, 0));
        Refused("direction", () => ConservedMoment.Exponential([0, 0]));
        Refused("direction", () => ConservedMoment.Exponential([1, 0]).Of([1], [1], [0]));
    }

    private static DirectSolution Solve(Grid grid, double[] density, double time, double lambda = 1) =>
        new DirectProblem(grid.Cells, grid.Size, lambda, density).Solve(time);
}
