using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace HeleShaw.References;

/// <summary>The state of an ordinary differential equation in two unknowns.</summary>
internal readonly record struct State(double First, double Second)
{
    public double Norm => Math.Abs(First) + Math.Abs(Second);

    public static State operator +(State a, State b) => new(a.First + b.First, a.Second + b.Second);

    public static State operator -(State a, State b) => a + (-1 * b);

    public static State operator *(double factor, State a) => new(factor * a.First, factor * a.Second);
}

/// <summary>Roots, Bessel functions and an integrator, to about twelve digits.</summary>
internal static class Numerics
{
    private const double LocalError = 1e-13;

    /// <summary>e⁻ˣ I(x), which does not overflow.</summary>
    public static double ScaledI(double order, double x) => SpecialFunctions.BesselIScaled(order, x);

    /// <summary>eˣ K(x), of the second kind.</summary>
    public static double ScaledK(double order, double x) => SpecialFunctions.BesselKScaled(order, x);

    /// <summary>The zero of a function that changes sign between two points.</summary>
    public static double Root(Func<double, double> function, double low, double high)
    {
        // Asked for more digits than there are, Brent ends on its best point and reports failure; callers check the
        // residual instead.
        Brent.TryFindRoot(function, low, high, 1e-16 * (high - low), 200, out double root);
        return root;
    }

    /// <summary>
    /// The start, from 0 to <paramref name="most"/>, for which a shot by <see cref="Integrate"/> ends at 0. A miss
    /// within the integrator's own error is a hit: each shot is dear, and further ones would only follow noise.
    /// </summary>
    public static double Aim(Func<double, double> miss, double most) =>
        Root(start => miss(start) is var by && Math.Abs(by) < LocalError * most ? 0 : by, 0, most);

    /// <summary>
    /// The nodes of y′ = slope(x, y) over an interval, by Runge–Kutta steps whose size is controlled by halving.
    /// </summary>
    /// <remarks>The default number of steps keeps a cubic through the nodes good to about 1e-9.</remarks>
    public static IEnumerable<(double X, State Y)> Integrate(
        Func<double, State, State> slope,
        double from,
        double to,
        State start,
        int fewestSteps = 64
    )
    {
        var x = from;
        var y = start;
        var longest = (to - from) / fewestSteps;
        yield return (x, y);
        for (double step = longest; x < to; )
        {
            double next = Math.Min(x + step, to);
            double middle = 0.5 * (x + next);
            if (!(middle > x) && next < to)
            {
                throw new ArithmeticException("The equation of this exact solution is singular for these parameters.");
            }

            var first = slope(x, y);
            var half = Step(slope, x, middle, y, first);
            var fine = Step(slope, middle, next, half, slope(middle, half));
            var correction = 1.0 / 15 * (fine - Step(slope, x, next, y, first));
            double excess = correction.Norm / ((LocalError * y.Norm) + double.Epsilon);
            step = Math.Min(
                longest,
                (next - x) * (double.IsNaN(excess) ? 0.2 : Math.Clamp(0.9 * Math.Pow(excess, -0.2), 0.2, 4))
            );
            if (excess <= 1)
            {
                x = next;
                y = fine + correction;
                yield return (x, y);
            }
        }
    }

    /// <summary>A radial pressure from its values and slopes: flat up to the first node, and 0 from the last.</summary>
    public static Func<double, double> Profile(IEnumerable<(double Distance, double Value, double Slope)> nodes)
    {
        var all = nodes.DistinctBy(node => node.Distance).ToArray();
        var cubic = CubicSpline.InterpolateHermiteSorted(
            [.. all.Select(node => node.Distance)],
            [.. all.Select(node => node.Value)],
            [.. all.Select(node => node.Slope)]
        );
        return distance =>
            Require.NotNegative(distance, nameof(distance)) >= all[^1].Distance
                ? 0
                : Math.Max(0, cubic.Interpolate(Math.Max(distance, all[0].Distance)));
    }

    private static State Step(Func<double, State, State> slope, double from, double to, State y, State k1)
    {
        double h = to - from;
        var k2 = slope(from + (h / 2), y + (h / 2 * k1));
        var k3 = slope(from + (h / 2), y + (h / 2 * k2));
        var k4 = slope(to, y + (h * k3));
        return y + (h / 6 * (k1 + (2 * (k2 + k3)) + k4));
    }
}
