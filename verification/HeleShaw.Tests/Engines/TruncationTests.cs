namespace HeleShaw.Tests.Engines;

/// <summary>
/// The properties certify small grids. These are wide enough for a deep tree of bounds, and their rows have far-apart
/// peaks.
/// </summary>
public class TruncationTests
{
    private static readonly int[][] Grids =
    [
        [700],
        [37, 53],
        [13, 9, 17],
    ];

    [Test]
    public void ASweepFromAJaggedPotentialEqualsTheDenseOne(
        [ValueSource(nameof(Grids))] int[] cells,
        [Values(0.5, 4.0)] double length,
        [Values(0.1, 2.0)] double width
    )
    {
        var random = new Random(cells[0]);
        double h = length / cells.Max();
        double epsilon = width * h * h;
        var grid = new Grid(cells, [.. cells.Select(n => n * h)]);
        bool[] blocked = [.. Enumerable.Range(0, grid.CellCount).Select(_ => random.Next(10) == 0)];
        double[] density = [.. blocked.Select(wall => wall || random.Next(3) == 0 ? 0 : random.NextDouble())];
        var parameters = new StepParameters(1, 0.3, epsilon);
        double top = -Math.Log(parameters.Kappa);

        // A slope, waves and rare spikes, so that a row's best cell may be anywhere.
        double[] v =
        [
            .. blocked.Select(
                (_, i) =>
                    top
                    - (
                        0.05
                        * length
                        * (grid.Center(i, 0) + Math.Abs(Math.Sin(9 * grid.Center(i, cells.Length - 1) / length)))
                        * (random.Next(200) == 0 ? 0.3 : 1)
                    )
            ),
        ];
        ImmutableArray<double> swept = new ScalingEngine()
            .Iterates(new StepProblem(new Domain(grid, blocked), density, parameters), [.. v])
            .First();

        int[][] indices = [.. density.Select((_, i) => cells.Select((_, axis) => grid.IndexAlong(i, axis)).ToArray())];
        double[] costs =
        [
            .. Enumerable.Range(0, cells.Sum(n => n * n)).Select(squared => Cost(h * Math.Sqrt(squared))),
        ];
        double LogSum(int cell, double[] potential)
        {
            var terms = new double[potential.Length];
            for (int other = 0; other < terms.Length; other++)
            {
                double cost = costs[SquaredOffset(indices[cell], indices[other])];
                terms[other] = blocked[other] ? double.NegativeInfinity : (potential[other] - cost) / epsilon;
            }

            double most = terms.Max();
            return double.IsFinite(most)
                ? most + Math.Log(grid.CellVolume * terms.Sum(term => Math.Exp(term - most)))
                : most;
        }

        double[] u =
        [
            .. density.Select(
                (alpha, i) =>
                    alpha > 0 ? epsilon / (1 + epsilon) * (Math.Log(alpha) - LogSum(i, v)) : double.NegativeInfinity
            ),
        ];
        double[] expected =
        [
            .. blocked.Select((wall, j) => wall ? top : Math.Min(top, -epsilon / (1 + epsilon) * LogSum(j, u))),
        ];

        // Rounding of potentials of order one; a lost entry of 1e-6 of its row would show.
        Assert.That(swept, Is.EqualTo(expected).Within(1e-13));
        Assert.That(
            expected.Count(value => value < top),
            Is.GreaterThan(grid.CellCount / 20),
            "too few cells were pressed to show anything"
        );
    }

    private static int SquaredOffset(int[] a, int[] b)
    {
        int squared = 0;
        for (int axis = 0; axis < a.Length; axis++)
        {
            squared += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }

        return squared;
    }

    private static double Cost(double distance) =>
        distance < Math.PI / 2 ? -2 * Math.Log(Math.Cos(distance)) : double.PositiveInfinity;
}
