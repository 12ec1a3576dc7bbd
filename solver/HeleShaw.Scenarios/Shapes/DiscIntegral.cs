namespace HeleShaw.Scenarios.Shapes;

/// <summary>
/// A disc or a sphere that has the value <paramref name="Weight"/>, placed relative to the corner of a cell.
/// </summary>
internal readonly record struct PlacedBall(double X, double Y, double Z, double Radius, double Weight)
{
    /// <summary>Half the chord that lies <paramref name="offset"/> from the centre; 0 if there is none.</summary>
    public double HalfChord(double offset) => Math.Sqrt(Math.Max(0, (Radius - offset) * (Radius + offset)));
}

/// <summary>
/// Integrates the greatest of some discs over a rectangle, in closed form. The rectangle is cut into strips in which no
/// rims cross each other or an edge; each part of a strip is then a trapezoid plus circular segments, which are small
/// and lose no digits.
/// </summary>
internal static class DiscIntegral
{
    public static double Over(double width, double height, ReadOnlySpan<PlacedBall> discs)
    {
        int most = 2 + (discs.Length * (discs.Length + 5));
        var cuts = new Cuts(most <= 64 ? stackalloc double[most] : new double[most], width);
        for (int i = 0; i < discs.Length; i++)
        {
            PlacedBall disc = discs[i];
            cuts.AddPair(disc.X, disc.Radius);
            cuts.AddPair(disc.X, disc.HalfChord(disc.Y));
            cuts.AddPair(disc.X, disc.HalfChord(disc.Y - height));
            foreach (PlacedBall other in discs[..i])
            {
                double dx = other.X - disc.X;
                double dy = other.Y - disc.Y;
                double apart = double.Hypot(dx, dy);
                if (Crossing(disc, other, apart) is double along)
                {
                    cuts.AddPair(disc.X + (along * dx / apart), disc.HalfChord(along) * dy / apart);
                }
            }
        }

        ReadOnlySpan<double> sorted = cuts.Sorted();
        double sum = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            sum += sorted[i] > sorted[i - 1] ? Strip(sorted[i - 1], sorted[i], height, discs) : 0;
        }

        return sum;
    }

    /// <summary>How far from the first centre, towards the second, two rims cross; null if they do not.</summary>
    public static double? Crossing(PlacedBall first, PlacedBall second, double apart) =>
        apart > Math.Abs(first.Radius - second.Radius) && apart <= first.Radius + second.Radius
            ? (apart + ((first.Radius - second.Radius) * (first.Radius + second.Radius) / apart)) / 2
            : null;

    private static double Strip(double left, double right, double height, ReadOnlySpan<PlacedBall> discs)
    {
        // Rims keep their order within a strip, so their mean heights can stand for them.
        Span<(double Low, double High)> spans =
            discs.Length <= 16 ? stackalloc (double, double)[discs.Length] : new (double, double)[discs.Length];
        for (int i = 0; i < discs.Length; i++)
        {
            double half = MeanHalfChord(discs[i], left, right);
            spans[i] = (Math.Clamp(discs[i].Y - half, 0, height), Math.Clamp(discs[i].Y + half, 0, height));
        }

        double sum = 0;
        for (double y = 0, next; y < height; y = next)
        {
            next = height;
            double weight = 0;
            for (int i = 0; i < spans.Length; i++)
            {
                (double low, double high) = spans[i];
                next = Math.Min(
                    next,
                    low > y ? low
                        : high > y ? high
                        : height
                );
                weight = low <= y && y < high ? Math.Max(weight, discs[i].Weight) : weight;
            }

            sum += weight * (next - y);
        }

        return sum * (right - left);
    }

    private static double MeanHalfChord(PlacedBall disc, double left, double right)
    {
        if (Math.Abs(((left + right) / 2) - disc.X) >= disc.Radius)
        {
            return 0;
        }

        double first = disc.HalfChord(left - disc.X);
        double last = disc.HalfChord(right - disc.X);
        double width = right - left;
        double chord = Math.Sqrt((width * width) + ((last - first) * (last - first)));
        double x = ((left + right) / 2) - disc.X;
        double y = (first + last) / 2;
        double angle = 2 * Math.Atan2(chord / 2, Math.Sqrt((x * x) + (y * y)));
        return y + (disc.Radius * disc.Radius * AngleLessSine(angle) / (2 * width));
    }

    // θ − sin θ cancels for small θ, where six terms of its series are exact to rounding.
    private static double AngleLessSine(double angle)
    {
        double s = angle * angle;
        return angle > 0.25
            ? angle - Math.Sin(angle)
            : angle * s / 6 * (1 - (s / 20 * (1 - (s / 42 * (1 - (s / 72 * (1 - (s / 110 * (1 - (s / 156))))))))));
    }
}

/// <summary>The points at which an interval from 0 is cut, with its two ends.</summary>
internal ref struct Cuts
{
    private readonly Span<double> points;
    private int count = 2;

    public Cuts(Span<double> storage, double length)
    {
        points = storage;
        points[0] = 0;
        points[1] = length;
    }

    /// <summary>Cuts on both sides of <paramref name="middle"/>, where that falls inside the interval.</summary>
    public void AddPair(double middle, double offset)
    {
        foreach (double point in (ReadOnlySpan<double>)[middle - offset, middle + offset])
        {
            if (point > 0 && point < points[1])
            {
                points[count++] = point;
            }
        }
    }

    public readonly ReadOnlySpan<double> Sorted()
    {
        points[..count].Sort();
        return points[..count];
    }
}
