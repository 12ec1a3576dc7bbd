using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Properties.Dense;

/// <summary>
/// Bounds Ŵ² by a slow route that shares nothing with the library's: multiplicative updates of a dense plan.
/// With K = cos² min(|x − y|, π/2), Ŵ² = m + m′ − 2F. F is the largest Σ √(a b K) over the ways of splitting each
/// cell's mass into parts a or b among the pairs, and 2F is the least Σ mass · weight over weights with x y ≥ K for all
/// pairs.
/// </summary>
internal static class DenseDistance
{
    public static (double Lower, double Upper) Squared(DistanceCase item, int sweeps)
    {
        int[] sources = Occupied(item.First);
        int[] targets = Occupied(item.Second);
        double[] a = [.. sources.Select(cell => item.First[cell])];
        double[] b = [.. targets.Select(cell => item.Second[cell])];
        double[][] kernel = [.. sources.Select(i => targets.Select(j => Kernel(item.Separation(i, j))).ToArray())];
        double[][] received = [.. sources.Select(_ => b.Select(mass => mass / a.Length).ToArray())];
        double[] x = new double[a.Length];
        double[] y = new double[b.Length];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Sweep(a, b, kernel, received, x, y);
        }

        // Each target weighs what its worst pair demands. A source that nothing reaches in floating point takes weight
        // 1.
        double overlap = b.Select((mass, j) => Math.Sqrt(mass) * Math.Sqrt(y[j])).Sum();
        x = [.. x.Select((weight, i) => weight > 0 || kernel[i].All(k => k == 0) ? weight : 1)];
        double weighted =
            a.Zip(x, (mass, weight) => mass * weight).Sum()
            + b.Select(
                    (mass, j) =>
                        mass
                        * x.Select((weight, i) => kernel[i][j] > 0 ? kernel[i][j] / weight : 0).DefaultIfEmpty().Max()
                )
                .Sum();
        double total = a.Sum() + b.Sum();
        return (Math.Max(0, total - weighted) * item.Grid.CellVolume, (total - (2 * overlap)) * item.Grid.CellVolume);
    }

    public static double Cosine(double separation) => separation < Math.PI / 2 ? Math.Cos(separation) : 0;

    private static double Kernel(double separation) => Math.Pow(Cosine(separation), 2);

    private static int[] Occupied(ImmutableArray<double> density) =>
        [.. Enumerable.Range(0, density.Length).Where(cell => density[cell] > 0)];

    // By Cauchy–Schwarz the best split of a source is proportional to K times the targets' parts, and the other way
    // round.
    private static void Sweep(double[] a, double[] b, double[][] kernel, double[][] parts, double[] x, double[] y)
    {
        Array.Clear(y);
        for (int i = 0; i < a.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < b.Length; j++)
            {
                sum += parts[i][j] *= kernel[i][j];
            }

            x[i] = Math.Sqrt(sum) / Math.Sqrt(a[i]);
            for (int j = 0; j < b.Length && sum > 0; j++)
            {
                y[j] += parts[i][j] = a[i] * (parts[i][j] / sum) * kernel[i][j];
            }
        }

        foreach (double[] row in parts)
        {
            for (int j = 0; j < b.Length; j++)
            {
                // Parts that have died away are dropped before they become subnormal, which is slow.
                row[j] = row[j] > 1e-100 * y[j] ? b[j] * (row[j] / y[j]) : 0;
            }
        }
    }
}
