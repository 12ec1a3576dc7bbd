namespace HeleShaw.Tests.Verdicts;

/// <summary>The open faces of a domain, and linear diffusion across them.</summary>
internal sealed class Mesh(Domain domain)
{
    /// <summary>In the order of their lower cells.</summary>
    public (int Lower, int Upper)[] Faces { get; } = [.. Verification.Studies.Fields.Faces(domain).Order()];

    public double H => domain.Grid.Spacing;

    public int Dimension => domain.Grid.Dimension;

    /// <summary>The conductance of each face, for a diffusivity times a step.</summary>
    public double[] Weights(double spread) => [.. Faces.Select(_ => spread / (H * H))];

    /// <summary>The same for each axis, with 0 on the faces of the others.</summary>
    public IEnumerable<double[]> AlongEachAxis(double spread) =>
        from stride in Faces.Select(face => face.Upper - face.Lower).Distinct()
        select Array.ConvertAll(Faces, face => face.Upper - face.Lower == stride ? spread / (H * H) : 0);

    public double[] Inflow(double[] weights, double[] x)
    {
        var inflow = new double[x.Length];
        for (int face = 0; face < Faces.Length; face++)
        {
            (int lower, int upper) = Faces[face];
            double flux = weights[face] * (x[upper] - x[lower]);
            inflow[lower] += flux;
            inflow[upper] -= flux;
        }

        return inflow;
    }

    /// <summary>Solves diagonal · x − Inflow(x) = load by conjugate gradients, with an incomplete Cholesky factor.</summary>
    public double[] Solve(double[] diagonal, double[] weights, double[] load)
    {
        double[] pivots = Pivots(diagonal, weights);
        (double[] x, double[] residual, double[] way) = (new double[load.Length], [.. load], new double[load.Length]);
        for (double first = 0, last = 1; ; )
        {
            double[] guess = Precondition(pivots, weights, residual);
            double energy = Dot(guess, residual);
            first = Math.Max(first, energy);
            if (!(energy > 1e-14 * first))
            {
                return x;
            }

            for (int i = 0; i < x.Length; i++)
            {
                way[i] = guess[i] + (energy / last * way[i]);
            }

            double[] image = Inflow(weights, way);
            for (int i = 0; i < x.Length; i++)
            {
                image[i] = (diagonal[i] * way[i]) - image[i];
            }

            double step = (last = energy) / Dot(way, image);
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += step * way[i];
                residual[i] -= step * image[i];
            }
        }
    }

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    private double[] Pivots(double[] diagonal, double[] weights)
    {
        double[] pivots = [.. diagonal];
        foreach ((int face, (int lower, int upper)) in Faces.Index())
        {
            pivots[lower] += weights[face];
            pivots[upper] += weights[face];
        }

        foreach ((int face, (int lower, int upper)) in Faces.Index())
        {
            pivots[upper] -= weights[face] * weights[face] / pivots[lower];
        }

        return pivots;
    }

    private double[] Precondition(double[] pivots, double[] weights, double[] residual)
    {
        double[] x = [.. residual];
        for (int face = 0; face < Faces.Length; face++)
        {
            x[Faces[face].Upper] += weights[face] * x[Faces[face].Lower] / pivots[Faces[face].Lower];
        }

        for (int i = 0; i < x.Length; i++)
        {
            x[i] /= pivots[i];
        }

        for (int face = Faces.Length - 1; face >= 0; face--)
        {
            x[Faces[face].Lower] += weights[face] * x[Faces[face].Upper] / pivots[Faces[face].Lower];
        }

        return x;
    }
}
