namespace HeleShaw.References.Direct;

/// <summary>
/// ∫ρφ for a φ with Δφ = 4φ. From any data it grows exactly as e^(4λt), until the pressure reaches a wall or an
/// obstacle through which φ has a flux.
/// </summary>
public sealed class ConservedMoment
{
    private readonly double[] direction;
    private readonly Func<double, double> profile;

    private ConservedMoment(IReadOnlyList<double> direction, Func<double, double> profile)
    {
        ArgumentNullException.ThrowIfNull(direction);
        Require.Dimension(direction.Count);
        double length = Require.Positive(Math.Sqrt(direction.Sum(n => n * n)), nameof(direction));
        this.direction = [.. direction.Select(n => n / length)];
        this.profile = profile;
    }

    /// <summary>φ = exp(2 n·x), which has no flux through walls that are parallel to n.</summary>
    /// <param name="direction">n, with an entry for each axis. It is scaled to length 1.</param>
    public static ConservedMoment Exponential(IReadOnlyList<double> direction) => new(direction, Math.Exp);

    /// <summary>φ = Π cosh(2nₐxₐ), which also has no flux through the walls that meet at the origin.</summary>
    /// <param name="direction">n, with an entry for each axis. It is scaled to length 1.</param>
    public static ConservedMoment Mirrored(IReadOnlyList<double> direction) => new(direction, Math.Cosh);

    /// <summary>The exact integral for a density that is constant on each cell.</summary>
    /// <param name="cells">Cells along each axis of a box with a corner at the origin.</param>
    /// <param name="size">The length of each axis.</param>
    /// <param name="density">A value for each cell, in C order.</param>
    public double Of(IReadOnlyList<int> cells, IReadOnlyList<double> size, ReadOnlySpan<double> density)
    {
        double h = Medium.SpacingOf(cells, size, density.Length);
        return Sum(cells, density, (n, x) => profile(2 * n * x) * (n == 0 ? h : Math.Sinh(n * h) / n), h);
    }

    /// <summary>
    /// The sum with a φ that solves Δφ = 4φ for the (2d + 1)-point Laplacian. It is within O(h²) of <see cref="Of"/>,
    /// and the direct solution conserves it to its residual.
    /// </summary>
    /// <inheritdoc cref="Of" path="/param"/>
    public double OnLattice(IReadOnlyList<int> cells, IReadOnlyList<double> size, ReadOnlySpan<double> density)
    {
        double h = Medium.SpacingOf(cells, size, density.Length);
        return Sum(cells, density, (n, x) => profile(2 * Math.Asinh(n * h) / h * x) * h, h);
    }

    /// <summary>φ is a product over the axes, of a weight that depends on n's entry and the cell's centre.</summary>
    private double Sum(
        IReadOnlyList<int> cells,
        ReadOnlySpan<double> density,
        Func<double, double, double> weight,
        double spacing
    )
    {
        Require.That(cells.Count == direction.Length, cells.Count, "dimension", "that of the moment's direction");
        for (int axis = cells.Count - 1; axis >= 0; axis--)
        {
            double n = direction[axis];
            double[] weights = [.. Enumerable.Range(0, cells[axis]).Select(i => weight(n, (i + 0.5) * spacing))];
            var sums = new double[density.Length / weights.Length];
            for (int cell = 0; cell < density.Length; cell++)
            {
                (int line, int i) = Math.DivRem(cell, weights.Length);

                // Far from the origin φ may overflow, which matters only where there is mass.
                sums[line] += density[cell] == 0 ? 0 : density[cell] * weights[i];
            }

            density = sums;
        }

        return density[0];
    }
}
