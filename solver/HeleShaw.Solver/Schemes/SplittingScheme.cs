using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>
/// The scheme of the paper's section 5.1, for any growth law Φ: growth at the pressure of the step before, then
/// projection on ρ ≤ 1.
/// </summary>
/// <param name="engine">Solves the projection.</param>
/// <param name="growth">Φ: the rate of growth at a pressure p ≥ 0. τΦ must stay below 1.</param>
public sealed class SplittingScheme(IEngine engine, Func<double, double> growth)
{
    private readonly IEngine engine = engine ?? throw new ArgumentNullException(nameof(engine));
    private readonly Func<double, double> growth = growth ?? throw new ArgumentNullException(nameof(growth));

    /// <summary>The paper's law Φ(p) = 4 (λ − p)₊^exponent. Exponent 1 is the gradient flow's.</summary>
    public static Func<double, double> PowerLaw(double lambda, double exponent)
    {
        Guard.Positive(lambda, nameof(lambda));
        Guard.Positive(exponent, nameof(exponent));
        return p => p < lambda ? 4 * Math.Pow(lambda - p, exponent) : 0;
    }

    /// <summary>Divides the density by 1 − τΦ(p), and projects it.</summary>
    /// <param name="problem">The density after the last projection, with τ and ε.</param>
    /// <param name="pressure">That projection's pressure; empty or zeros at the start.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">τΦ reaches 1, or Φ is not finite.</exception>
    /// <exception cref="ConvergenceException">
    /// The mass has outgrown its room, or the projection did not converge.
    /// </exception>
    public StepResult Advance(
        StepProblem problem,
        ReadOnlySpan<double> pressure,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        Grid grid = problem.Domain.Grid;
        pressure = pressure.IsEmpty ? new double[grid.CellCount] : pressure;
        Guard.Field(grid, pressure, double.PositiveInfinity, nameof(pressure));
        double tau = problem.Parameters.Tau;
        double unpressed = Factor(0, tau);
        var grown = new double[grid.CellCount];
        for (int i = 0; i < grown.Length; i++)
        {
            grown[i] = problem.Density[i] * (pressure[i] == 0 ? unpressed : Factor(pressure[i], tau));
        }

        StepResult step = engine.Project(problem.Domain, grown, problem.Parameters, cancellationToken);
        double gain = LagGain(problem.Domain, pressure, step.Pressure.AsSpan());
        return gain <= 1
            ? step
            : step.With([
                new StepWarning(
                    WarningKind.Alternation,
                    FormattableString.Invariant(
                        $"The pressure lags one step, and the growth law amplifies its change by {gain:G3} a step, so it alternates instead of settling. "
                    )
                        + "A smaller tau does not help: use the gradient flow, a flatter growth law or a "
                        + "smaller saturated region."
                ),
            ]);
    }

    private double Factor(double pressure, double tau)
    {
        double rate = growth(pressure);
        return double.IsFinite(rate) && tau * rate < 1
            ? 1 / (1 - (tau * rate))
            : throw Guard.Bad(
                "tau",
                $"The splitting scheme needs tau·Φ below 1, and Φ({pressure}) is {rate}. Take tau below {1 / rate}."
            );
    }

    /// <summary>
    /// With q the last change of pressure on the saturated set, the next is −Δ⁻¹ δΦ. The Rayleigh quotient −∫ q δΦ / ∫
    /// |∇q|² is a lower bound on how much the lag amplifies; it can pass 1 only if |Φ′| exceeds the first eigenvalue of
    /// −Δ there.
    /// </summary>
    private double LagGain(Domain domain, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        Grid grid = domain.Grid;
        double drive = 0;
        double stiffness = 0;
        for (int i = 0; i < after.Length; i++)
        {
            double change = after[i] - before[i];
            drive -= change == 0 ? 0 : change * (growth(after[i]) - growth(before[i]));
            for (
                int axis = grid.Dimension - 1, stride = 1;
                axis >= 0 && !domain.Obstacles[i];
                stride *= grid.Cells[axis--]
            )
            {
                if (
                    i + stride < after.Length
                    && after[i + stride] - before[i + stride] - change is var rise and not 0
                    && !domain.Obstacles[i + stride]
                    && grid.IndexAlong(i, axis) + 1 < grid.Cells[axis]
                )
                {
                    stiffness += rise * rise;
                }
            }
        }

        return stiffness > 0 ? drive * grid.Spacing * grid.Spacing / stiffness : 0;
    }
}
