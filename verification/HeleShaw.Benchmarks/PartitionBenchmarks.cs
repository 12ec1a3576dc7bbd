namespace HeleShaw.Benchmarks;

/// <summary>Steps on pointed partitions, on one thread.</summary>
internal static class PartitionBenchmarks
{
    private const double Tau = 0.025;

    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    /// <summary>
    /// The paper's disc on independent random points, with volumes up to nine times apart, and ε = 1/N.
    /// </summary>
    public static IEnumerable<Row> Scattered()
    {
        StepProblem square = Workloads.Ball(Workloads.Cube(141, 141), Tau, 1);
        double[] t = Clock.Medians(3, Step(20_000), Step(80_000), () => new NewtonEngine(OneThread).Solve(square));
        yield return new Row(
            "A step on 20,000 random points in 2-D",
            $"{t[0]:F2} s",
            $"{t[0] / t[2]:F0}× the step on a grid of as many cells"
        );
        yield return new Row("The same on 80,000 points", $"{t[1] / t[0]:F1}× as long", $"{t[1]:F2} s");
    }

    private static Action Step(int count)
    {
        var random = new Random(1);
        double[][] points =
        [
            .. Enumerable.Range(0, count).Select(_ => (double[])[random.NextDouble(), random.NextDouble()]),
        ];
        var partition = new Partition(points, [.. points.Select(_ => (0.2 + (1.6 * random.NextDouble())) / count)]);
        double[] disc = [.. points.Select(x => double.Hypot(x[0] - 0.5, x[1] - 0.5) < 0.4 ? 1.0 : 0)];
        return () => new PartitionEngine(OneThread).Solve(partition, disc, new StepParameters(1, Tau, 1.0 / count));
    }
}
