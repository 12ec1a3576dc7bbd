using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>The model's and the scheme's constants for one time step.</summary>
public sealed record StepParameters
{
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

    /// <summary>κ = 1 − 2τλ, in (0, 1).</summary>
    public double Kappa => 1 - (2 * Tau * Lambda);
}
