using System.Runtime.Intrinsics;
using System.Text.Json;
using HeleShaw.Solver.Machine;
using HeleShaw.Solver.Partitions;

namespace HeleShaw.Tests.Partitions;

internal sealed class PartitionStepTests
{
    private static readonly PartitionEngine Engine = new(new SolverOptions { Threads = 1 });
    private static readonly StepParameters Parameters = new(1, 0.05, 0.001);

    [Test]
    public void MatchesTheIndependentSolver([Values(1, 2)] int dimension)
    {
        JsonElement row = Repository
            .ReferenceData("soft-steps.json")
            .Single(each => each.TryGetProperty("points", out var points) && points[0].GetArrayLength() == dimension);
        double[] Array(string key) => row.GetProperty(key).Deserialize<double[]>()!;
        double Number(string key) => row.GetProperty(key).GetDouble();
        var partition = new Partition(row.GetProperty("points").Deserialize<double[][]>()!, Array("volumes"));

        StepResult step = Engine.Solve(
            partition,
            Array("initial"),
            new StepParameters(Number("lambda"), Number("tau"), Number("epsilon"))
        );

        // A residual of 1e-8 in each of a hundred cells can add up to 1e-6 at the front.
        Assert.That(step.Density, Is.EqualTo(Array("density")).Within(1e-6));
        Assert.That(step.Pressure, Is.EqualTo(Array("pressure")).Within(1e-6));
        Assert.That(step.History[^1].Residual, Is.EqualTo(step.Residual).And.AtMost(1e-8));
    }

    // The properties compare the two on small grids, where the tree is shallow and the ladder short.
    [TestCase(1, 2000, 1)]
    [TestCase(2, 64, 0.3)]
    [TestCase(3, 14, 1)]
    public void EqualsTheStepOfALargeGrid(int dimension, int cells, double width)
    {
        var grid = new Grid([.. Enumerable.Repeat(cells, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);
        double[][] points =
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell => Enumerable.Range(0, dimension).Select(axis => grid.Center(cell, axis)).ToArray()),
        ];
        var partition = new Partition(points, [.. points.Select(_ => grid.CellVolume)]);
        var parameters = new StepParameters(1, 0.1, width * grid.Spacing * grid.Spacing);

        StepResult step = Engine.Solve(partition, Ball(points), parameters);
        StepResult expected = new NewtonEngine().Solve(new StepProblem(new Domain(grid), Ball(points), parameters));

        Assert.That(expected.Pressure.Max(), Is.GreaterThan(0.01));
        Assert.That(step.Density, Is.EqualTo(expected.Density).Within(1e-6));
        Assert.That(step.Pressure, Is.EqualTo(expected.Pressure).Within(1e-6));
    }

    [Test]
    public void TwentyThousandPointsTakeFewIterationsAndNoMatrix()
    {
        (Partition partition, double[] density) = Scattered(20_000, 2, spread: 10, new Random(1));
        long before = GC.GetAllocatedBytesForCurrentThread();

        StepResult step = Engine.Solve(partition, density, new StepParameters(1, 0.025, 1.0 / 20_000));

        // All that it ever allocates is under a byte for each pair of points.
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(20_000 * 20_000));
        Assert.That(step.Iterations, Is.AtMost(12));
        Assert.That(step.LinearIterations, Is.AtMost(250));
    }

    [Test]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        (Partition partition, double[] density) = Scattered(1500, 2, spread: 10, new Random(2));

        StepResult alone = Engine.Solve(partition, density, Parameters);
        StepResult shared = new PartitionEngine(new SolverOptions { Threads = 3 }).Solve(
            partition,
            density,
            Parameters
        );

        Assert.That(shared.Density, Is.EqualTo(alone.Density));
        Assert.That(shared.Pressure, Is.EqualTo(alone.Pressure));
    }

    [Test]
    public void RandomStepsDoNotStall([Values(3, 1e4, 1e8)] double spread)
    {
        var random = new Random(3);
        for (int k = 0; k < 300; k++)
        {
            int dimension = 1 + (k % 3);
            int count = random.Next(1, 100);
            (Partition partition, double[] density) = Scattered(count, dimension, spread, random);
            double epsilon = Math.Pow(count, -2.0 / dimension) * Math.Pow(10, -2 + (3 * random.NextDouble()));
            var parameters = new StepParameters(1, 0.475 * Math.Pow(100, -random.NextDouble()), epsilon);

            Assert.That(Engine.Solve(partition, density, parameters).Iterations, Is.AtMost(150), $"case {k}");
        }
    }

    [TestCase(1e-2, 1)]
    [TestCase(1e-5, 0)]
    public void ALargeEpsilonIsWarnedOf(double epsilon, int warnings)
    {
        (Partition partition, double[] density) = Scattered(50, 1, spread: 3, new Random(5));

        StepResult step = Engine.Solve(partition, density, new StepParameters(1, 0.05, epsilon));

        Assert.That(step.Warnings.Count(warning => warning.Kind == WarningKind.EntropicBias), Is.EqualTo(warnings));
    }

    [Test]
    public void NothingStaysNothing()
    {
        StepResult step = Engine.Solve(
            new Partition(
                [
                    [0.0],
                    [1.0],
                ],
                [1, 1]
            ),
            [0, 0],
            Parameters
        );

        Assert.That(step.Density.Concat(step.Pressure), Has.All.Zero);
    }

    [Test]
    public void AStepThatStopsShortThrows()
    {
        (Partition partition, double[] density) = Scattered(400, 2, spread: 10, new Random(4));
        var hurried = new PartitionEngine(new SolverOptions { MaxIterations = 1 });

        Assert.That(
            () => hurried.Solve(partition, density, Parameters),
            Throws.TypeOf<ConvergenceException>().With.Property("Residual").GreaterThan(1e-8)
        );
        Assert.That(
            () => Engine.Solve(partition, density, Parameters, new CancellationToken(true)),
            Throws.TypeOf<OperationCanceledException>()
        );
    }

    [Test]
    public void AKernelTooWideForTheMemoryIsRefused()
    {
        Vector256<double>[] points = [.. Enumerable.Range(0, 2000).Select(i => Vector256.CreateScalar(i / 2000.0))];
        var cloud = new Cloud(1, points, [.. points.Select(_ => 1 / 2000.0)], [.. points.Select(_ => 1.0)]);
        using var team = new Team(1, default);
        void Require(double epsilon) =>
            new CloudLadder(cloud, new StepParameters(1, 0.1, epsilon), new SolverOptions(), team).RequireMemory(
                10_000_000
            );

        Assert.That(() => Require(1e-6), Throws.Nothing);
        Assert.That(() => Require(0.1), Throws.TypeOf<InsufficientMemoryException>().With.Message.Contain("Lower"));
    }

    [TestCaseSource(nameof(Mistakes))]
    public void NamesTheCause(string cause, Action mistake) =>
        Assert.That(mistake, Throws.ArgumentException.With.Message.Contain(cause));

    private static IEnumerable<TestCaseData> Mistakes()
    {
        static TestCaseData Case(string cause, Action mistake) =>
            new TestCaseData(cause, mistake).SetArgDisplayNames(cause);
        static Action Make(double[][] points, params double[] volumes) => () => _ = new Partition(points, volumes);
        var two = new Partition(
            [
                [0.0],
                [1.0],
            ],
            [1, 1]
        );
        return
        [
            Case(
                "volumes[1] is 0;",
                Make(
                    [
                        [0],
                        [1],
                    ],
                    1,
                    0
                )
            ),
            Case(
                "volumes[0] is -1;",
                Make(
                    [
                        [0],
                        [1],
                    ],
                    -1,
                    1
                )
            ),
            Case(
                "volumes[0] is NaN",
                Make(
                    [
                        [0],
                    ],
                    double.NaN
                )
            ),
            Case(
                "volumes[0] is Infinity",
                Make(
                    [
                        [0],
                    ],
                    double.PositiveInfinity
                )
            ),
            Case(
                "points[2] repeats points[0]",
                Make(
                    [
                        [0.5, 1],
                        [1, 0.5],
                        [0.5, 1],
                    ],
                    1,
                    1,
                    1
                )
            ),
            Case(
                "points[1] repeats points[0]",
                Make(
                    [
                        [0.0],
                        [-0.0],
                    ],
                    1,
                    1
                )
            ),
            Case(
                "2 points and 1 volumes",
                Make(
                    [
                        [0],
                        [1],
                    ],
                    1
                )
            ),
            Case("at least one cell", Make([])),
            Case(
                "points[1] has 1 coordinates",
                Make(
                    [
                        [0, 0],
                        [1],
                    ],
                    1,
                    1
                )
            ),
            Case(
                "points[0] has 4 coordinates",
                Make(
                    [
                        [0, 0, 0, 0],
                    ],
                    1
                )
            ),
            Case(
                "points[1] has a coordinate that is not finite",
                Make(
                    [
                        [0],
                        [double.NaN],
                    ],
                    1,
                    1
                )
            ),
            Case("density has 3 values; the partition has 2", () => Engine.Solve(two, [0, 0, 0], Parameters)),
            Case("density has 1 values", () => two.Mass([1])),
            Case("density is 1.5 in cell 1", () => Engine.Solve(two, [0, 1.5], Parameters)),
            Case("density is NaN in cell 0", () => Engine.Solve(two, [double.NaN, 0], Parameters)),
            Case("has no stiffness", () => Engine.Solve(two, [0, 1], Parameters with { Stiffness = 2 })),
            Case("debias needs", () => Engine.Solve(two, [0, 1], new StepParameters(1, 0.1, 0.1, debias: true))),
        ];
    }

    private static double[] Ball(double[][] points) =>
        [.. points.Select(x => x.Sum(along => (along - 0.45) * (along - 0.45)) < 0.16 ? 1.0 : 0)];

    /// <summary>A ball on random points of the unit cube, whose volumes differ by up to a factor.</summary>
    private static (Partition, double[]) Scattered(int count, int dimension, double spread, Random random)
    {
        double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => Draw(dimension))];
        double[] weights = [.. Draw(count).Select(share => Math.Pow(spread, share))];
        double total = weights.Sum();
        return (new Partition(points, [.. weights.Select(weight => weight / total)]), Ball(points));
    }
}
