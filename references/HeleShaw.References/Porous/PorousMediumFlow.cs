using HeleShaw.References.Direct;

namespace HeleShaw.References.Porous;

/// <summary>
/// The flow ∂ρ/∂t − ∇·(ρ∇p) = 4(λ − p)ρ with p = ρᵐ at one time, by implicit finite volumes. It uses no transport plan
/// and no regularization. Fields are in C order, and 0 on obstacles.
/// </summary>
/// <remarks>
/// With Φ = m/(m + 1) ρ^(m+1), the model is ∂(e^(−4λt) ρ)/∂t = e^(−4λt) (Δ − 4(m + 1)/m) Φ. The two-step backward
/// difference formula is applied to that form, so its error in the density vanishes as m grows, and what is left is the
/// direct solution. The steps end at times that rise like squares, since a density that starts with a jump or at 1
/// first changes very fast.
/// </remarks>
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
        var equation = new ImplicitStep(new Faces(data), stiffness, data.Spacing, [.. data.Density]);
        double[] older = [.. data.Density];
        var load = new double[older.Length];
        double lastLength = 0;
        for (int step = 0; step < steps; step++)
        {
            // The first step has no history, and is one of backward Euler.
            double length = time * ((2.0 * step) + 1) / ((double)steps * steps);
            double ratio = step == 0 ? 0 : length / lastLength;
            double memory = ratio * ratio / (1 + (2 * ratio));
            double growth = Math.Exp(4 * data.Lambda * length);
            double lastGrowth = Math.Exp(4 * data.Lambda * lastLength);
            for (int cell = 0; cell < load.Length; cell++)
            {
                double now = equation.Density[cell];
                load[cell] = growth * (now + (memory * (now - (lastGrowth * older[cell]))));
                older[cell] = now;
            }

            equation.Solve(load, length * (1 + ratio) / (1 + (2 * ratio)), cancellationToken);
            lastLength = length;
        }

        Density = [.. equation.Density.Select(density => Math.Max(0, density))];
        Pressure = [.. Density.Select(density => Math.Pow(density, stiffness))];
    }

    /// <summary>The average density of each cell.</summary>
    public ImmutableArray<double> Density { get; }

    /// <summary>ρᵐ, which stands for the pressure at each cell's centre.</summary>
    public ImmutableArray<double> Pressure { get; }
}
