namespace HeleShaw.Solver.Kernels;

/// <summary>The cost between cells, in bits: c / (ε ln 2), so that the kernel is 2 to the minus this.</summary>
/// <param name="Spacing">The side of a cell.</param>
/// <param name="Epsilon">The regularization.</param>
/// <param name="Quadratic">True for |x − y|²; false for −2 log cos min(|x − y|, π/2).</param>
internal sealed record Cost(double Spacing, double Epsilon, bool Quadratic)
{
    public const double Ln2 = 0.6931471805599453;

    private readonly double longest = Quadratic
        ? Grid.MaxCellCount
        : Math.Min(Grid.MaxCellCount, Math.PI / 2 / Spacing);

    /// <summary>The quadratic cost of one cell. No cost is below this times the squared offset.</summary>
    public double Unit { get; } = Spacing * Spacing / (Epsilon * Ln2);

    public double At(double squaredOffset)
    {
        if (Quadratic)
        {
            return Unit * squaredOffset;
        }

        // −log cos² = log(1 + tan²), in a form that keeps its digits at short range.
        double distance = Math.Sqrt(squaredOffset) * Spacing;
        double tan = Math.Tan(distance);
        double square = tan * tan;
        double cost = square < 1 ? 2 * Math.Atanh(square / (2 + square)) : Math.Log(1 + square);
        return distance < Math.PI / 2 ? cost / (Epsilon * Ln2) : double.PositiveInfinity;
    }

    /// <summary>
    /// A line below the cost as a function of the squared offset, close to it at <paramref name="squaredOffset"/>.
    /// </summary>
    public (double Intercept, double Slope) Minorant(double squaredOffset)
    {
        // Every Taylor coefficient of the cost in s = |x − y|² is positive, so a tangent to the first four terms lies
        // below it.
        double s = Quadratic ? 0 : squaredOffset * Spacing * Spacing;
        double slope = 1 + (s * ((1.0 / 3) + (s * ((2.0 / 15) + (s * 17 / 315)))));
        double intercept = -s * s * ((1.0 / 6) + (s * ((4.0 / 45) + (s * 17 / 420))));
        return (intercept / (Epsilon * Ln2), slope * Unit);
    }

    /// <summary>The longest offset along an axis that can cost less than <paramref name="bits"/>.</summary>
    public int Reach(double bits) => (int)Math.Min(Math.Sqrt(Math.Max(bits, 0) / Unit), longest);

    /// <summary>log Z, where Z = Σ w exp(−c/ε) over the unbounded lattice.</summary>
    public double LogLatticeSum(int dimension)
    {
        // Beyond this reach the terms are under 2⁻⁶⁴. A kernel that spans many cells is sampled at every few of them:
        // with 40 samples to its reach, the sum has converged to the same integral to rounding.
        int reach = Reach(64);
        double stride =
            Epsilon < 0.03
                ? Math.Max(1, reach / 40)
                : Math.Max(
                    1,
                    reach
                        / (
                            dimension switch
                            {
                                1 => 1_000_000,
                                2 => 1000,
                                _ => 100,
                            }
                        )
                );
        int n = (int)(reach / stride);
        double sum = 0;
        for (int x = 0; x <= (dimension > 2 ? n : 0); x++)
        {
            for (int y = 0; y <= (dimension > 1 ? n : 0); y++)
            {
                for (int z = 0; z <= n; z++)
                {
                    int copies = (x > 0 ? 2 : 1) * (y > 0 ? 2 : 1) * (z > 0 ? 2 : 1);
                    sum += copies * Math.Exp(-Ln2 * At(stride * stride * ((x * x) + (y * y) + ((double)z * z))));
                }
            }
        }

        return Math.Log(sum) + (dimension * Math.Log(stride * Spacing));
    }
}
