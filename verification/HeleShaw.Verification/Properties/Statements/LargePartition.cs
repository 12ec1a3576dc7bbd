using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Properties.Large;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>The certificate of <see cref="PartitionOptimality"/>, with the plan's rows cut off.</summary>
internal sealed class LargePartition(int leastCells = 6000) : LargeProperty
{
    // A term this far below its row's own cell, as a logarithm, is far under the accepted residual.
    private const double Negligible = 30;

    public override CheckInfo Info { get; } =
        new(
            "property/large/partition",
            "The step is optimal on large partitions",
            FormattableString.Invariant($"On {leastCells:N0} ")
                + "scattered points or more, with unequal volumes, every cell has the marginal of the minimizer, a "
                + "density from 0 to 1, and a complementary pressure.",
            "Section 3.1, the discrete problem"
        );

    public override string NonTrivialIf => "it has pressure";

    protected override int LeastCells => leastCells;

    public override Observation Examine(LargeCase item, CheckContext context)
    {
        Random random = item.Choices();
        Grid grid = Lattice.GridOf(item.Cells, 1.0 / item.Cells.Max());
        double h = grid.Spacing;
        double[] ball = Lattice.Ball(grid, [.. item.Cells.Select(_ => random.NextDouble())], 0.35);
        int[] cells = [.. Enumerable.Range(0, grid.CellCount)];
        random.Shuffle(cells);
        int[][] indices = Lattice.Indices(grid);
        double[][] points =
        [
            .. cells.Select(cell => Array.ConvertAll(indices[cell], i => h * (i + (0.6 * random.NextDouble())))),
        ];
        var posed = new PartitionProblem(
            new Partition(points, [.. cells.Select(_ => grid.CellVolume * (0.5 + random.NextDouble()))]),
            [.. cells.Select(cell => ball[cell])],
            new StepParameters(1, Math.Min(0.02, 10 * h), 0.5 * h * h)
        );
        StepOutput answer = context.Solver.Library().SolveOn(posed, context.Cancellation);
        double[] received = Received(posed, points, answer.Pressure);
        var onGrid = new StepProblem(new Domain(grid), ball, posed.Parameters);
        return new(answer.Pressure.Max() > 0, PartitionOptimality.Bounds(posed, answer, j => received[j], onGrid));
    }

    /// <summary>The second marginal of the plan that a pressure determines.</summary>
    private static double[] Received(PartitionProblem posed, double[][] points, ImmutableArray<double> pressure)
    {
        (double tau, double epsilon) = (posed.Parameters.Tau, posed.Parameters.Epsilon);
        ImmutableArray<double> w = posed.Partition.Volumes;
        double[] v = [.. pressure.Select(p => -Math.Log(posed.Parameters.Kappa + (2 * tau * p)))];
        int[] alongX = [.. Enumerable.Range(0, v.Length).OrderBy(j => points[j][0])];
        double[] xs = [.. alongX.Select(j => points[j][0])];
        double highest = v.Max();
        var received = new double[v.Length];
        List<(int Cell, double Exponent)> row = [];
        foreach (int i in alongX.Where(i => posed.Density[i] > 0))
        {
            // The cost is at least the squared distance.
            double floor = v[i] - (Negligible * epsilon);
            double reach = Math.Sqrt(highest - floor);
            int found = Array.BinarySearch(xs, points[i][0] - reach);
            row.Clear();
            for (int k = found < 0 ? ~found : found; k < xs.Length && xs[k] <= points[i][0] + reach; k++)
            {
                int j = alongX[k];
                double square = SquaredDistance(points[i], points[j]);
                if (v[j] - square >= floor)
                {
                    row.Add((j, (v[j] - DenseCost.Of(Math.Sqrt(square))) / epsilon));
                }
            }

            double top = row.Max(term => term.Exponent);
            double logSum = top + Math.Log(row.Sum(term => w[term.Cell] * Math.Exp(term.Exponent - top)));
            double sent = Math.Exp((Math.Log(posed.Density[i]) + (epsilon * logSum)) / (1 + epsilon));
            row.ForEach(term => received[term.Cell] += w[i] * sent * Math.Exp(term.Exponent - logSum));
        }

        return received;
    }

    private static double SquaredDistance(double[] x, double[] y)
    {
        double sum = 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            sum += (x[axis] - y[axis]) * (x[axis] - y[axis]);
        }

        return sum;
    }
}
