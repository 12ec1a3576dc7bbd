namespace HeleShaw.Tests.Converging;

/// <summary>How an explicit scheme takes the flux ρ∇p through a face.</summary>
internal enum Flux
{
    /// <summary>The difference of Φ = m/(m + 1) ρp.</summary>
    Potential,

    /// <summary>The density upwind, times the difference of p: first order.</summary>
    Upwind,

    /// <summary>The mean density, times the difference of p.</summary>
    Central,
}

/// <summary>
/// Euler's method for ∂ρ/∂t = ∇·(ρ∇p) + Gρ with p = κρᵐ, in any dimension, on cells or on nodes from wall to wall.
/// </summary>
/// <param name="Growth">G, given the pressure and the density.</param>
/// <param name="Kappa">κ.</param>
/// <param name="M">m.</param>
internal sealed record ExplicitScheme(Func<double, double, double> Growth, double Kappa, double M)
{
    // Of the stability limit.
    private const double Courant = 0.8;

    public Flux Flux { get; init; }

    public bool OnNodes { get; init; }

    /// <summary>Returns the density at a time, in at least as many steps as there are values along x.</summary>
    public double[] Flow(double[] start, int[] shape, bool[] blocked, double h, double time)
    {
        (int Low, int High, double ToLow, double ToHigh)[] faces = [.. Faces(shape, blocked)];
        double[] rho = [.. start];
        var p = new double[rho.Length];
        var rate = new double[rho.Length];
        for (double t = 0; t < time * (1 - 1e-12); )
        {
            for (int i = 0; i < rho.Length; i++)
            {
                p[i] = rho[i] > 0 ? Kappa * (M == 1 ? rho[i] : Math.Pow(rho[i], M)) : 0;
                rate[i] = rho[i] > 0 ? Growth(p[i], rho[i]) * rho[i] : 0;
            }

            foreach ((int low, int high, double toLow, double toHigh) in faces)
            {
                double drop = (p[low] - p[high]) / (h * h);
                double flux = Flux switch
                {
                    Flux.Potential => M / (M + 1) * ((rho[low] * p[low]) - (rho[high] * p[high])) / (h * h),
                    Flux.Upwind => (drop > 0 ? rho[low] : rho[high]) * drop,
                    _ => (rho[low] + rho[high]) / 2 * drop,
                };
                rate[low] -= toLow * flux;
                rate[high] += toHigh * flux;
            }

            double stable = Courant * h * h / (2 * shape.Length * (M + 1) * p.Max());
            double tau = Math.Min(time - t, Math.Min(stable, time / shape[0]));
            for (int i = 0; i < rho.Length; i++)
            {
                rho[i] += tau * rate[i];
            }

            t += tau;
        }

        return rho;
    }

    // A node on a wall has half a cell.
    private IEnumerable<(int, int, double, double)> Faces(int[] shape, bool[] blocked) =>
        from axis in Enumerable.Range(0, shape.Length)
        let stride = shape.Skip(axis + 1).Aggregate(1, (product, n) => product * n)
        from low in Enumerable.Range(0, blocked.Length)
        let index = low / stride % shape[axis]
        where index < shape[axis] - 1 && !blocked[low] && !blocked[low + stride]
        select (low, low + stride, OnNodes && index == 0 ? 2.0 : 1, OnNodes && index == shape[axis] - 2 ? 2.0 : 1);
}
