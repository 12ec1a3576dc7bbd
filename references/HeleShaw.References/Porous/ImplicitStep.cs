using System.Runtime.CompilerServices;

namespace HeleShaw.References.Porous;

/// <summary>
/// Solves ρ + c(−Δ + 4(m + 1)/m)Φ(ρ) = b. Newton's method in Φ settles the long waves, but cannot raise a cell from Φ =
/// 0, where ρ(Φ) has infinite slope. So each of its steps follows a sweep that solves every cell's own equation
/// exactly.
/// </summary>
internal sealed class ImplicitStep(Faces faces, double stiffness, double spacing, double[] density)
{
    // In density. Some hundred steps leave this far below the error of any grid that fits in memory.
    private const double Tolerance = 1e-9;

    // A cell whose Φ responds less than this to its neighbours' is left to the sweeps.
    private const double LeastResponse = 1e-6;

    // Φ is kept times c/h², so that each face conducts 1.
    private readonly double[] potential = new double[density.Length];
    private readonly double[] slope = new double[density.Length];
    private readonly double absorption = 4 * spacing * spacing * (stiffness + 1) / stiffness;
    private readonly PinnedLaplacian system = new(faces, density.Length);
    private double weight;

    /// <summary>ρ. A two-step formula may leave it slightly below 0, where Φ is 0.</summary>
    public double[] Density => density;

    /// <param name="load">b.</param>
    /// <param name="length">c.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    public void Solve(double[] load, double length, CancellationToken cancellationToken)
    {
        double next = length / (spacing * spacing) * stiffness / (stiffness + 1);
        for (int cell = 0; weight > 0 && cell < potential.Length; cell++)
        {
            potential[cell] *= next / weight;
        }

        weight = next;

        // At worst the front gains one cell in each round.
        for (int round = 0; round < 100 + density.Length; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Sweep(load, backwards: round % 2 == 1);
            double residual = Linearize(load);
            if (residual <= Tolerance)
            {
                return;
            }

            if (double.IsNaN(residual))
            {
                break;
            }

            system.Correct(potential);
        }

        throw new ArithmeticException("A step of the finite-volume flow did not converge.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(double[] load, bool backwards)
    {
        for (int k = 0; k < density.Length; k++)
        {
            int cell = backwards ? density.Length - 1 - k : k;
            double supply = load[cell];
            foreach (int other in faces.Of(cell))
            {
                supply += potential[other];
            }

            Balance(cell, supply, faces.Of(cell).Length + absorption);
        }
    }

    /// <summary>Solves ρ + drain · weight · ρ^(m+1) = supply, which is convex in ρ, by Newton's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(int cell, double supply, double drain)
    {
        if (!(supply > 0))
        {
            density[cell] = supply;
            potential[cell] = 0;
            slope[cell] = 0;
            return;
        }

        double rho = density[cell] > 0 ? density[cell] : Math.Min(1, supply);
        while (true)
        {
            double scaled = weight * Math.Pow(rho, stiffness);
            double step = (rho + (drain * scaled * rho) - supply) / (1 + (drain * scaled * (stiffness + 1)));
            if (!(Math.Abs(step) * (stiffness + 1) > 1e-7 * rho))
            {
                // So short a step is taken on the tangent, which keeps digits of Φ that ρ is too coarse to hold.
                density[cell] = rho - step;
                slope[cell] = scaled * (stiffness + 1);
                potential[cell] = (scaled * rho) - (slope[cell] * step);
                return;
            }

            // From below, a long step would overshoot to where the power overflows.
            rho -= step;
            rho = -step * stiffness > 1 ? Math.Min(rho, Math.Pow(supply / (drain * weight), 1 / (stiffness + 1))) : rho;
        }
    }

    /// <summary>Sets up Newton's equations, and returns the largest residual beyond rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Linearize(double[] load)
    {
        double largest = 0;
        system.Clear();
        for (int cell = 0; cell < density.Length; cell++)
        {
            double residual = load[cell] - density[cell] - (absorption * potential[cell]);
            foreach (int other in faces.Of(cell))
            {
                residual += potential[other] - potential[cell];
            }

            largest = Math.Max(largest, Math.Abs(residual) - (1e-14 * potential[cell]));
            if (slope[cell] > LeastResponse)
            {
                system.Add(cell, absorption + (1 / slope[cell]), residual);
            }
        }

        return largest;
    }
}
