using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>The model's and the scheme's constants for one time step.</summary>
public sealed record StepParameters
{
    /// <summary>The largest <see cref="Stiffness"/>.</summary>
    public const double MostStiffness = 1e4;

    /// <summary>Creates parameters. All three numbers are positive, and 2τλ is below 1.</summary>
    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public StepParameters(double lambda, double tau, double epsilon, bool debias = false)
    {
        Lambda = Guard.Positive(lambda, nameof(lambda));
        Tau = Guard.Positive(tau, nameof(tau));
        Epsilon = Guard.Positive(epsilon, nameof(epsilon));
        Debias = debias;
        if (2 * tau * lambda >= 1)
        {
            throw Guard.Bad(
                nameof(tau),
                $"2·tau·lambda is {2 * tau * lambda}; a step exists only below 1. Take tau below {0.5 / lambda}."
            );
        }
    }

    /// <summary>The pressure λ at which growth stops.</summary>
    public double Lambda { get; }

    /// <summary>The time step τ.</summary>
    public double Tau { get; }

    /// <summary>The entropic regularization ε, a squared length.</summary>
    public double Epsilon { get; }

    /// <summary>Whether ε log Z is added to the cost, with Z = Σ w exp(−c/ε) over the unbounded lattice.</summary>
    public bool Debias { get; }

    /// <summary>
    /// The exponent m of the pressure law p = ρᵐ, from 1 to 10⁴, under which a density may exceed 1. Null, the default,
    /// is the hard constraint ρ ≤ 1, its limit.
    /// </summary>
    /// <exception cref="ArgumentException">It is outside that range.</exception>
    public double? Stiffness
    {
        get;
        init =>
            field = value is null or (>= 1 and <= MostStiffness)
                ? value
                : throw Guard.Bad(
                    "stiffness",
                    $"stiffness is {value}; it must be from 1 to {MostStiffness}, or absent for the hard constraint."
                );
    }

    /// <summary>κ = 1 − 2τλ, in (0, 1).</summary>
    public double Kappa => 1 - (2 * Tau * Lambda);

    /// <summary>The most that a cell may hold.</summary>
    internal double MostDensity => Stiffness is null ? 1 : double.PositiveInfinity;

    /// <exception cref="ArgumentException">There is a stiffness.</exception>
    internal void RequireHardConstraint(string scheme)
    {
        if (Stiffness is not null)
        {
            throw Guard.Bad(
                "stiffness",
                $"{scheme} keeps ρ ≤ 1, and has no stiffness. Leave it out, or use the gradient flow on a grid."
            );
        }
    }
}
