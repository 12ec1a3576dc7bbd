using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Figures;

/// <summary>
/// A mark on an axis, in the axis's coordinate. A minor one has no label; a power of ten has a raised exponent.
/// </summary>
internal sealed record Tick(double At, string? Label = null, string? Exponent = null);

/// <summary>
/// An axis's range and marks. Its coordinate is the value, or on a logarithmic axis the value's logarithm.
/// </summary>
internal sealed record Scale(double Min, double Max, IReadOnlyList<Tick> Ticks)
{
    // Beyond this, a range's width could overflow.
    private const double Largest = 1e300;
    private const double Padding = 0.05;

    /// <summary>NaN for a value that the axis cannot show.</summary>
    public static double Coordinate(double value, bool log)
    {
        if (!(Math.Abs(value) <= Largest) || (log && value <= 0))
        {
            return double.NaN;
        }

        return log ? Math.Log10(value) : value;
    }

    /// <summary>A scale that holds the coordinates, with a little room on each side.</summary>
    public static Scale Around(IReadOnlyList<double> coordinates, bool log)
    {
        var (min, max) = Widened(coordinates.DefaultIfEmpty().Min(), coordinates.DefaultIfEmpty().Max(), log);
        double room = Padding * (max - min);
        min = min - room;
        max = max + room;
        return log ? new Scale(min, max, [.. LogTicks(coordinates, min, max)]) : Between(min, max);
    }

    /// <summary>A linear scale with exactly these ends, and about <paramref name="count"/> marks.</summary>
    public static Scale Between(double min, double max, int count = 6)
    {
        (min, max) = Widened(min, max, log: false);
        return new Scale(min, max, [.. RoundValues(min, max, count).Select(value => new Tick(value, Label(value)))]);
    }

    /// <summary>
    /// A scale on which 1, 2, 3 and so on have names. As many are marked as fit into a width in pixels.
    /// </summary>
    public static Scale Named(IReadOnlyList<string> names, double width)
    {
        const int LongestName = 16;
        const double Gap = 12;
        string[] labels = [.. names.Select(name => name.Length > LongestName ? name[..LongestName] + "…" : name)];
        double widest = labels.Max(Svg.TextWidth);
        int span = Math.Max(1, labels.Length - 1);

        // Both ends have a mark, and room for half a label beyond it.
        double unit = (width - widest) / span;
        int gaps = Math.Max(1, span / (int)Math.Ceiling((widest + Gap) / unit));
        var marked = Enumerable.Range(0, gaps + 1).Select(k => k * (labels.Length - 1) / gaps).Distinct();
        double room = widest / (2 * unit);
        return new Scale(
            1 - room,
            labels.Length + room,
            [.. marked.Select(index => new Tick(index + 1, labels[index]))]
        );
    }

    /// <summary>0 at the low end and 1 at the high end.</summary>
    public double Fraction(double coordinate) => (coordinate - Min) / (Max - Min);

    private static (double Min, double Max) Widened(double min, double max, bool log)
    {
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        if (!(size <= 2 * Largest) || min > max)
        {
            return (0, 1);
        }

        double half = log || size < 1 / Largest ? 0.5 : 0.1 * size;
        return max - min > Math.Max(1e-9 * (log ? Math.Max(size, 1) : size), 1 / Largest)
            ? (min, max)
            : (min - half, max + half);
    }

    private static IEnumerable<double> RoundValues(double min, double max, int count)
    {
        double rough = (max - min) / (count + 1);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
            unit
            * (rough / unit) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        for (double k = Math.Ceiling((min / step) - 1e-6); k <= (max / step) + 1e-6; k++)
        {
            yield return (k * step) + 0.0;
        }
    }

    private static IEnumerable<Tick> LogTicks(IReadOnlyList<double> coordinates, double min, double max)
    {
        if (Counts(coordinates, max - min) is { } counts)
        {
            return counts;
        }

        if (max - min < 0.8)
        {
            return RoundValues(Math.Pow(10, min), Math.Pow(10, max), 5)
                .Select(value => new Tick(Math.Log10(value), Label(value)));
        }

        int stride = (int)Math.Ceiling((max - min) / 8);
        return from power in Enumerable.Range((int)Math.Floor(min), (int)(Math.Ceiling(max) - Math.Floor(min)) + 1)
            from digit in Enumerable.Range(1, stride == 1 ? 9 : 1)
            let at = power + Math.Log10(digit)
            where at >= min && at <= max && power % stride == 0
            select TickAt(at, digit, power);

        Tick TickAt(double at, int digit, int power)
        {
            if (max - min < 2 && digit is 1 or 2 or 5)
            {
                return new Tick(at, Label(digit * Math.Pow(10, power)));
            }

            return digit == 1 ? new Tick(at, "10", Label(power)) : new Tick(at);
        }
    }

    /// <summary>A few well-spaced whole numbers, such as 1, 2, 4 and 8 steps, are their own best marks.</summary>
    private static Tick[]? Counts(IReadOnlyList<double> coordinates, double span)
    {
        double[] distinct = [.. coordinates.Distinct().Order()];
        bool suitable =
            distinct.Length >= 3
            && distinct
                .Select(at => Math.Pow(10, at))
                .All(value => value is > 0.5 and < 1e5 && Math.Abs(value - Math.Round(value)) < 1e-9 * value)
            && distinct.Zip(distinct.Skip(1)).All(pair => pair.Second - pair.First > span / 12);
        return suitable ? [.. distinct.Select(at => new Tick(at, Label(Math.Round(Math.Pow(10, at)))))] : null;
    }

    private static string Label(double value) =>
        Display
            .Number(value, value != 0 && Math.Abs(value) is < 0.99e-3 or >= 1e6 ? "0.###########e0" : "G12")
            .Replace('-', '−');
}
