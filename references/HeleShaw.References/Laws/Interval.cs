namespace HeleShaw.References.Laws;

/// <summary>
/// A range that holds every value of a formula over a box of its inputs, up to rounding. It may be wider than those
/// values if an input appears twice, and it narrows with the box. Inputs at which the formula is no number are left out.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High - Low;

    /// <summary>The largest absolute value.</summary>
    public double Size => Math.Max(Math.Abs(Low), Math.Abs(High));

    public static Interval operator +(Interval a, Interval b) => Between(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a, Interval b) => Between(a.Low - b.High, a.High - b.Low);

    public static Interval operator *(Interval a, Interval b) => Corners(a, b, (x, y) => x == 0 || y == 0 ? 0 : x * y);

    public static Interval operator /(Interval a, Interval b) =>
        b switch
        {
            { Low: > 0 } or { High: < 0 } => Corners(a, b, (x, y) => x / y),
            { Low: 0, High: > 0 } => a * new Interval(1 / b.High, double.PositiveInfinity),
            _ => All,
        };

    /// <summary>From the lesser of two values to the greater; everything if one is NaN.</summary>
    public static Interval Between(double one, double other) =>
        double.IsNaN(one) || double.IsNaN(other) ? All : new(Math.Min(one, other), Math.Max(one, other));

    /// <summary>The values of a function that only rises or only falls along each of its arguments.</summary>
    public static Interval Corners(Interval a, Interval b, Func<double, double, double> f) =>
        Between(f(a.Low, b.Low), f(a.High, b.High)).Join(Between(f(a.Low, b.High), f(a.High, b.Low)));

    public bool Contains(double value) => Low <= value && value <= High;

    public Interval Join(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    public Interval Clamp(double least, double most) =>
        new(Math.Clamp(Low, least, most), Math.Clamp(High, least, most));

    /// <summary>The values of a function that only rises or only falls.</summary>
    public Interval Monotone(Func<double, double> f) => Between(f(Low), f(High));

    public Interval Abs() => Contains(0) ? new(0, Size) : Monotone(Math.Abs);

    /// <summary>Whether it holds the point, or one that is a whole number of periods from it.</summary>
    public bool Meets(double point, double period) => point + (period * Math.Ceiling((Low - point) / period)) <= High;
}
