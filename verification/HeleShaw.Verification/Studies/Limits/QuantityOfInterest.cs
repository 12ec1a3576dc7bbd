namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// A smooth function of a flow's last state, such as its mass or the lowest cosine modes of a field. Its error is
/// signed, so it can be extrapolated. It has one component or several, and its size is their root mean square.
/// </summary>
/// <param name="Name">Its name in measurements.</param>
/// <param name="Error">The error of a state on any grid.</param>
/// <param name="Known">All that is known of it before a solver runs; it has no errors yet.</param>
internal sealed record QuantityOfInterest(string Name, Func<EndState, double[]> Error, QuantityErrors Known)
{
    // Along each axis. A mistake that shows only in finer detail is left to the errors in the cells.
    private const int ModesPerAxis = 4;

    /// <summary>The means of a field times cos(iπx/L) cos(jπy/L) cos(kπz/L), for i, j and k from 0 to 3.</summary>
    public static double[] CosineModes(Grid grid, double[] field)
    {
        // Each pass sums over the leading axis and puts its modes last, so that the next axis leads.
        foreach (int count in grid.Cells)
        {
            int rest = field.Length / count;
            var modes = new double[rest * ModesPerAxis];
            for (int i = 0; i < count; i++)
            {
                for (int mode = 0; mode < ModesPerAxis; mode++)
                {
                    double weight = Math.Cos(mode * Math.PI * (i + 0.5) / count) / count;
                    for (int other = 0; other < rest; other++)
                    {
                        modes[(other * ModesPerAxis) + mode] += weight * field[(i * rest) + other];
                    }
                }
            }

            field = modes;
        }

        return field;
    }
}

/// <summary>Arithmetic on the components of an error.</summary>
internal static class Components
{
    /// <summary>The root mean square.</summary>
    public static double Size(this double[] error) => Math.Sqrt(error.Dot(error));

    /// <summary>The mean of the products.</summary>
    public static double Dot(this double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Average();

    public static double[] Minus(this double[] one, double[] other) => [.. one.Zip(other, (a, b) => a - b)];

    public static double[] Times(this double[] error, double factor) => Array.ConvertAll(error, one => factor * one);
}
