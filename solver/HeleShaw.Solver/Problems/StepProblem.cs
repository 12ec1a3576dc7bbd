using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>One time step to solve: where, from which density, and with which constants.</summary>
public sealed class StepProblem
{
    /// <summary>Creates a problem, with its own copy of the density.</summary>
    /// <param name="domain">The grid and its obstacles.</param>
    /// <param name="density">
    /// The old density α: at least 0, at most 1 unless there is a stiffness, and 0 on blocked cells.
    /// </param>
    /// <param name="parameters">λ, τ and ε.</param>
    /// <exception cref="ArgumentException">The density does not fit the domain.</exception>
    public StepProblem(Domain domain, ReadOnlySpan<double> density, StepParameters parameters)
    {
        ArgumentNullException.ThrowIfNull(domain);
        ArgumentNullException.ThrowIfNull(parameters);
        Guard.Density(domain, density, parameters.MostDensity, nameof(density));
        Domain = domain;
        Density = [.. density];
        Parameters = parameters;
    }

    /// <summary>
    /// Hands a solver its own last density back as it is. That of another method may leave [0, 1] a little, and cutting
    /// it off at every step would change the mass.
    /// </summary>
    internal StepProblem(StepParameters parameters, Domain domain, ImmutableArray<double> ownDensity)
    {
        Domain = domain;
        Density = ownDensity;
        Parameters = parameters;
    }

    /// <summary>The grid and its obstacles.</summary>
    public Domain Domain { get; }

    /// <summary>The old density α.</summary>
    public ImmutableArray<double> Density { get; }

    /// <summary>λ, τ and ε.</summary>
    public StepParameters Parameters { get; }
}
