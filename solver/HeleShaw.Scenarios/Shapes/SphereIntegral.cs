using MathNet.Numerics.Integration;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>
/// Integrates the greatest of some spheres over a box: exact slices, summed by Gauss quadrature between their kinks.
/// </summary>
internal static class SphereIntegral
{
    private const int MaxHalvings = 14;

    private static readonly (double At, double Weight)[] Four = Rule(4);
    private static readonly (double At, double Weight)[] Five = Rule(5);
    private static readonly (double At, double Weight)[] Ten = Rule(10);
    private static readonly (double At, double Weight)[] Fourteen = Rule(14);

    /// <summary>
    /// Slices across the axis along which the first rim is flattest, far from its poles, where few points are needed.
    /// </summary>
    public static double Over(Point size, PlacedBall[] spheres)
    {
        var centre = new Point(spheres[0].X, spheres[0].Y, spheres[0].Z);
        int normal = Enumerable.Range(0, 3).MinBy(axis => Math.Abs(centre[axis] - (size[axis] / 2)));
        Point Turn(Point point) => point.With(normal, point.Z).With(2, point[normal]);
        return AlongZ(Turn(size), Array.ConvertAll(spheres, sphere =>
            {
                (double x, double y, double z) = Turn(new Point(sphere.X, sphere.Y, sphere.Z));
                return sphere with { X = x, Y = y, Z = z };
            }));
    }

    private static double AlongZ(Point size, PlacedBall[] spheres)
    {
        var cuts = new Cuts(new double[2 + (spheres.Length * (spheres.Length + 17))], size.Z);
        for (int i = 0; i < spheres.Length; i++)
        {
            // A slice's area has a kink where its rim passes a corner or touches a side, and where two rims first meet.
            PlacedBall sphere = spheres[i];
            foreach (double x in (ReadOnlySpan<double>)[0, sphere.X, sphere.X - size.X])
            {
                foreach (double y in (ReadOnlySpan<double>)[0, sphere.Y, sphere.Y - size.Y])
                {
                    cuts.AddPair(sphere.Z, sphere.HalfChord(double.Hypot(x, y)));
                }
            }

            foreach (PlacedBall other in spheres.AsSpan(0, i))
            {
                double across = double.Hypot(other.X - sphere.X, other.Y - sphere.Y);
                double dz = other.Z - sphere.Z;
                double apart = double.Hypot(across, dz);
                if (DiscIntegral.Crossing(sphere, other, apart) is double along)
                {
                    cuts.AddPair(sphere.Z + (along * dz / apart), sphere.HalfChord(along) * across / apart);
                }
            }
        }

        var discs = new PlacedBall[spheres.Length];
        double Slice(double z)
        {
            for (int i = 0; i < discs.Length; i++)
            {
                discs[i] = spheres[i] with { Radius = spheres[i].HalfChord(z - spheres[i].Z) };
            }

            return DiscIntegral.Over(size.X, size.Y, discs);
        }

        // A slice is itself only known to the rounding of the radius.
        double tolerance = 2e-15 * Math.Max(4, spheres.Max(sphere => sphere.Radius));
        ReadOnlySpan<double> sorted = cuts.Sorted();
        double sum = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            sum += sorted[i] > sorted[i - 1] ? Between(Slice, sorted[i - 1], sorted[i] - sorted[i - 1], tolerance) : 0;
        }

        return sum;
    }

    private static double Between(Func<double, double> f, double start, double length, double tolerance)
    {
        // Where the plain rule is not enough, z = a + (b − a)(3t² − 2t³) makes half-integer powers at both ends smooth.
        double plain = Sum(Five, f, start, length);
        return Math.Abs(plain - Sum(Four, f, start, length)) <= tolerance
            ? plain
            : Adapt(t => 6 * t * (1 - t) * length * f(start + (length * t * t * (3 - (2 * t)))), 0, 1, tolerance, 0);
    }

    private static double Adapt(Func<double, double> f, double start, double length, double tolerance, int halvings)
    {
        double fine = Sum(Fourteen, f, start, length);
        return halvings == MaxHalvings || Math.Abs(fine - Sum(Ten, f, start, length)) <= tolerance
            ? fine
            : Adapt(f, start, length / 2, tolerance, halvings + 1)
                + Adapt(f, start + (length / 2), length / 2, tolerance, halvings + 1);
    }

    private static double Sum((double At, double Weight)[] rule, Func<double, double> f, double start, double length)
    {
        double sum = 0;
        foreach ((double at, double weight) in rule)
        {
            sum += weight * f(start + (at * length));
        }

        return sum * length;
    }

    private static (double At, double Weight)[] Rule(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }
}
