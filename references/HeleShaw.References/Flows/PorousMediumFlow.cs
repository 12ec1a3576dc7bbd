using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Porous;

/// <summary>
/// The flow ∂ρ/∂t − ∇·(ρ∇p) = 4(λ − p)ρ with p = ρᵐ at one time, by implicit finite volumes. It uses no transport plan
/// and no regularization. Fields are in C order, and 0 on obstacles.
/// </summary>
public sealed class PorousMediumFlow
{
    /// <summary>Solves the flow.</summary>
    /// <param name="data">The grid, λ, the initial density and the obstacles.</param>
    /// <param name="stiffness">m, at least 1.</param>
    /// <param name="time">Above 0.</param>
    /// <param name="steps">At least 1. To estimate the error, double them together with the cells.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">A value is out of range.</exception>
    /// <exception cref="ArithmeticException">A step did not converge.</exception>
    public PorousMediumFlow(
        DirectProblem data,
        double stiffness,
        double time,
        int steps,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        Require.That(stiffness >= 1, stiffness, nameof(stiffness), "at least 1");
        Require.Positive(time, nameof(time));
        Require.Positive(steps, nameof(steps));
        (Medium medium, Feedback line) = (data.Medium, data.Law);
        var equations = new Equations(Law.OfPressure(p => line.Rate - (line.Slope * p)), 1, new PowerLaw(1, stiffness));
        double[] size = [.. medium.Cells.Select(count => count * medium.Spacing)];
        var start = new FlowStart(medium.Cells, size, data.Density) { Obstacles = medium.Obstacles };
        (Density, Pressure, _, _) = new ModelFlow(equations, start, 1, cancellationToken).InSteps(time, steps);
    }

    /// <summary>The average density of each cell.</summary>
    public ImmutableArray<double> Density { get; }

    /// <summary>ρᵐ, which stands for the pressure at each cell's centre.</summary>
    public ImmutableArray<double> Pressure { get; }
}
