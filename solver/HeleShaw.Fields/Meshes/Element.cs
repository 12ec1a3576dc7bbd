namespace HeleShaw.Fields.Meshes;

/// <summary>A point of the plane, in units of the grid's cells.</summary>
internal readonly record struct Vertex(double X, double Y)
{
    public static Vertex operator +(Vertex a, Vertex b) => new(a.X + b.X, a.Y + b.Y);

    public static Vertex operator -(Vertex a, Vertex b) => new(a.X - b.X, a.Y - b.Y);

    public static Vertex operator *(double factor, Vertex a) => new(factor * a.X, factor * a.Y);

    public double Cross(Vertex other) => (X * other.Y) - (Y * other.X);
}

/// <summary>
/// A function on a triangle or a convex quadrilateral: linear on the first, and on the second bilinear in the
/// coordinates (s, t) of the unit square, which x = origin + s·alongS + t·alongT + s·t·twist maps onto it.
/// </summary>
internal readonly struct Element
{
    // Newton's method converges quadratically from the middle of a convex element, and at once on a parallelogram.
    private const int NewtonSteps = 12;
    private const double NewtonTolerance = 1e-8;

    private readonly Vertex origin;
    private readonly Vertex alongS;
    private readonly Vertex alongT;
    private readonly Vertex twist;
    private readonly double value;
    private readonly double valueAlongS;
    private readonly double valueAlongT;
    private readonly double valueTwist;

    public Element(ReadOnlySpan<Vertex> corners, ReadOnlySpan<double> values)
    {
        origin = corners[0];
        alongS = corners[1] - origin;
        alongT = corners[^1] - origin;
        value = values[0];
        valueAlongS = values[1] - value;
        valueAlongT = values[^1] - value;
        Least = Math.Min(Math.Min(value, values[1]), Math.Min(values[2], values[^1]));
        Greatest = Math.Max(Math.Max(value, values[1]), Math.Max(values[2], values[^1]));
        if (corners.Length == 3)
        {
            Area = Math.Abs(alongS.Cross(alongT)) / 2;
            Integral = Area * (value + ((valueAlongS + valueAlongT) / 3));
            return;
        }

        twist = corners[2] - corners[1] - alongT;
        valueTwist = values[2] - values[1] - valueAlongT;

        // The Jacobian is j + s·js + t·jt, and these are its moments against 1, s, t and st.
        double j = alongS.Cross(alongT);
        double js = alongS.Cross(twist);
        double jt = twist.Cross(alongT);
        double area = j + ((js + jt) / 2);
        double integral =
            (value * area)
            + (valueAlongS * ((j / 2) + (js / 3) + (jt / 4)))
            + (valueAlongT * ((j / 2) + (js / 4) + (jt / 3)))
            + (valueTwist * ((j / 4) + ((js + jt) / 6)));
        Area = Math.Abs(area);
        Integral = area < 0 ? -integral : integral;
    }

    public double Area { get; }

    /// <summary>The exact integral of the function.</summary>
    public double Integral { get; }

    public double Least { get; }

    public double Greatest { get; }

    /// <summary>The value at a point, which on a sliver may be any between the least and the greatest.</summary>
    public double At(Vertex point)
    {
        double s = 0.5;
        double t = 0.5;
        for (int step = 0; step < NewtonSteps && Least < Greatest; step++)
        {
            Vertex byS = alongS + (t * twist);
            Vertex byT = alongT + (s * twist);
            Vertex miss = point - origin - (s * byS) - (t * alongT);
            double jacobian = byS.Cross(byT);
            double ds = miss.Cross(byT) / jacobian;
            double dt = byS.Cross(miss) / jacobian;
            s += ds;
            t += dt;
            if (twist == default || Math.Abs(ds) + Math.Abs(dt) < NewtonTolerance)
            {
                break;
            }
        }

        double result = value + (s * valueAlongS) + (t * valueAlongT) + (s * t * valueTwist);
        return double.IsNaN(result) ? Least : Math.Clamp(result, Least, Greatest);
    }
}
