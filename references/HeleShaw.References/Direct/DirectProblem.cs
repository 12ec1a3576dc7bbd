using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>
/// The flow ∂ρ/∂t − ∇·(ρ∇p) = 4(λ − p)ρ from any density, with no flux through the box's walls or obstacles. Its state
/// at any time is one linear complementarity problem, so it has no time step and no regularization.
/// </summary>
/// <remarks>
/// With w = ∫₀ᵗ e^(−4λs) p ds, the model is e^(−4λt) ρ = ρ₀ + Δw − 4w, with w ≥ 0, ρ ≤ 1 and w(1 − ρ) = 0. Δ is the
/// (2d + 1)-point Laplacian on cell averages, and the only source of error.
/// </remarks>
public sealed class DirectProblem
{
    // Keeps every index of a field with its margins within an int.
    private const int MostCells = 1 << 28;

    // With no front, only the absorption 4h² keeps the equations regular, and single precision loses it below this.
    private const double FinestSafeSpacing = 1e-6;

    /// <summary>Creates a problem on a box with a corner at the origin, cut into equal cubes.</summary>
    /// <param name="cells">Cells along each of 1, 2 or 3 axes.</param>
    /// <param name="size">The length of each axis; size / cells must be the same for all.</param>
    /// <param name="lambda">The pressure λ at which growth stops, at least 0.</param>
    /// <param name="density">
    /// The initial average of each cell, from 0 to 1, in C order: the last index varies fastest.
    /// </param>
    /// <param name="obstacles">True on blocked cells, which must hold no density; empty for none.</param>
    /// <exception cref="ArgumentException">A value is out of range, or the lengths do not agree.</exception>
    public DirectProblem(
        IReadOnlyList<int> cells,
        IReadOnlyList<double> size,
        double lambda,
        ReadOnlySpan<double> density,
        ReadOnlySpan<bool> obstacles = default
    )
    {
        Spacing = SpacingOf(cells, size, density.Length);
        if (!obstacles.IsEmpty && obstacles.Length != density.Length)
        {
            throw new ArgumentException(
                Invariant($"obstacles has {obstacles.Length} values; the grid has {density.Length} cells."),
                nameof(obstacles)
            );
        }

        for (int cell = 0; cell < density.Length; cell++)
        {
            double most = !obstacles.IsEmpty && obstacles[cell] ? 0 : 1;
            if (!(density[cell] >= 0 && density[cell] <= most))
            {
                throw new ArgumentException(
                    Invariant(
                        $"density is {density[cell]} in cell {cell}; it must be from 0 to 1, and 0 on obstacles."
                    ),
                    nameof(density)
                );
            }
        }

        Cells = [.. cells];
        Lambda = Require.NotNegative(lambda, nameof(lambda));
        Density = [.. density];
        Obstacles = [.. obstacles];
    }

    internal ImmutableArray<int> Cells { get; }

    internal double Spacing { get; }

    internal double Lambda { get; }

    internal ImmutableArray<double> Density { get; }

    internal ImmutableArray<bool> Obstacles { get; }

    /// <summary>The density and the pressure at a time. Any number of threads gives the same bits.</summary>
    /// <param name="time">At least 0.</param>
    /// <param name="threads">The most threads to use, at least 1.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArithmeticException">The residual did not reach its tolerance.</exception>
    public DirectSolution Solve(double time, int threads = 1, CancellationToken cancellationToken = default)
    {
        Require.NotNegative(time, nameof(time));
        Require.That(double.IsFinite(4 * Lambda * time), time, nameof(time), "small enough for 4λt to be finite");
        Require.Positive(threads, nameof(threads));
        try
        {
            return new DirectSolution(this, time, new Workers(threads, cancellationToken));
        }
        catch (ArithmeticException error) when (Spacing < FinestSafeSpacing)
        {
            throw new ArithmeticException(
                Invariant($"{error.Message} Cells of side {Spacing:G3} are too small for a region that is all full. ")
                    + "Lengths are in the model's unit, in which a tumour's rim is ½ thick.",
                error
            );
        }
    }

    /// <summary>The side of a cell, after checking the grid, and that a density has a value for each cell.</summary>
    internal static double SpacingOf(IReadOnlyList<int> cells, IReadOnlyList<double> size, int values)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(size);
        Require.Dimension(cells.Count);
        double count = cells.Aggregate(1.0, (product, n) => product * Require.Positive(n, nameof(cells)));
        Require.That(count <= MostCells, count, nameof(cells), Invariant($"at most {MostCells} in all"));
        if (size.Count != cells.Count || values != count)
        {
            throw new ArgumentException(
                Invariant(
                    $"cells is [{string.Join(", ", cells)}], so size needs {cells.Count} entries and density {count}; "
                ) + Invariant($"they have {size.Count} and {values}.")
            );
        }

        double spacing = Require.Positive(size[0], nameof(size)) / cells[0];
        foreach ((int n, double length) in cells.Zip(size))
        {
            // A size such as 0.3333333333 passes as a third.
            bool isCube = Math.Abs((length / n) - spacing) <= 1e-9 * spacing;
            Require.That(isCube, length, nameof(size), Invariant($"{n * spacing}, for the cells to be cubes"));
        }

        return spacing;
    }
}
