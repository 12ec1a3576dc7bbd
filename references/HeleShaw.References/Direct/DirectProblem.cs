using HeleShaw.References.Laws;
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
        Medium = new Medium(cells, size, obstacles, density, mostDensity: 1);
        Law = new Feedback(4 * Require.NotNegative(lambda, nameof(lambda)), Slope: 4, IsExact: true);
        Density = [.. density];
    }

    internal Medium Medium { get; }

    internal Feedback Law { get; }

    internal ImmutableArray<double> Density { get; }

    /// <summary>The density and the pressure at a time. Any number of threads gives the same bits.</summary>
    /// <param name="time">At least 0.</param>
    /// <param name="threads">The most threads to use, at least 1.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArithmeticException">The residual did not reach its tolerance.</exception>
    public DirectSolution Solve(double time, int threads = 1, CancellationToken cancellationToken = default)
    {
        Require.NotNegative(time, nameof(time));
        Require.That(double.IsFinite(Law.Rate * time), time, nameof(time), "small enough for 4λt to be finite");
        Require.Positive(threads, nameof(threads));
        var workers = new Workers(threads, cancellationToken);
        try
        {
            return new DirectSolution(Medium, Density, Law, mobility: 1, (0, time), workers);
        }
        catch (ArithmeticException error) when (Medium.Spacing < FinestSafeSpacing)
        {
            throw new ArithmeticException(
                Invariant($"{error.Message} Cells of side {Medium.Spacing:G3} are too small for a region that is all ")
                    + "full. Lengths are in the model's unit, in which a tumour's rim is ½ thick.",
                error
            );
        }
    }
}
