using System.Numerics;

namespace HeleShaw.Verification.Studies.Partitions;

/// <summary>A convex polygon. Its corners run anticlockwise, and a point (x, y) is x + iy.</summary>
internal sealed class Polygon(Complex[] corners)
{
    public ReadOnlySpan<Complex> Corners => corners;

    public double Area => Sides.Sum(side => Cross(side.From, side.To)) / 2;

    public Complex Centroid =>
        Sides.Aggregate(Complex.Zero, (sum, side) => sum + ((side.From + side.To) * Cross(side.From, side.To)))
        / (6 * Area);

    private IEnumerable<(Complex From, Complex To)> Sides =>
        corners.Select((corner, k) => (corner, corners[(k + 1) % corners.Length]));

    public static Polygon Rectangle(double width, double height) =>
        new([0, width, new Complex(width, height), new Complex(0, height)]);

    /// <summary>The part that is nearer to one point than to another.</summary>
    public Polygon NearerTo(Complex site, Complex rival)
    {
        Complex middle = (site + rival) / 2;
        Span<Complex> kept = stackalloc Complex[2 * corners.Length];
        int count = 0;
        bool cut = false;
        for (int k = 0; k < corners.Length; k++)
        {
            Complex next = corners[(k + 1) % corners.Length];
            double here = Dot(corners[k] - middle, rival - site);
            double there = Dot(next - middle, rival - site);
            if (here <= 0)
            {
                kept[count++] = corners[k];
            }

            if ((here <= 0) != (there <= 0))
            {
                kept[count++] = corners[k] + ((next - corners[k]) * (here / (here - there)));
                cut = true;
            }
        }

        return cut ? new Polygon([.. kept[..count]]) : this;
    }

    /// <summary>The share of the area that lies in a disc.</summary>
    public double ShareIn(Complex center, double radius)
    {
        if (corners.All(corner => (corner - center).Magnitude <= radius))
        {
            return 1;
        }

        // The sectors of a polygon outside the disc cancel only to rounding.
        double share = Sides.Sum(side => Swept(side.From - center, side.To - center, radius)) / Area;
        return share < 1e-9 ? 0 : Math.Min(1, share);
    }

    /// <summary>The signed area that a triangle with a corner at the origin shares with a disc around it.</summary>
    private static double Swept(Complex from, Complex to, double radius)
    {
        Complex side = to - from;
        double length = Dot(side, side);
        if (length == 0)
        {
            return 0;
        }

        double nearest = -Dot(from, side) / length;
        double half = Math.Sqrt(Math.Max(0, (nearest * nearest) + (((radius * radius) - Dot(from, from)) / length)));
        Complex enters = from + (side * Math.Clamp(nearest - half, 0, 1));
        Complex leaves = from + (side * Math.Clamp(nearest + half, 0, 1));
        return (Cross(enters, leaves) + (radius * radius * (Angle(from, enters) + Angle(leaves, to)))) / 2;
    }

    // Adding 0 turns −0 into 0, for which the angle at the origin is 0 and not π.
    private static double Angle(Complex a, Complex b) => Math.Atan2(Cross(a, b), Dot(a, b) + 0.0);

    private static double Dot(Complex a, Complex b) => (a.Real * b.Real) + (a.Imaginary * b.Imaginary);

    private static double Cross(Complex a, Complex b) => (a.Real * b.Imaginary) - (a.Imaginary * b.Real);
}
