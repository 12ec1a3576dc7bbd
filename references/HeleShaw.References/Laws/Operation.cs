using System.Runtime.CompilerServices;

namespace HeleShaw.References.Laws;

/// <summary>An operator or a function that formulas may use, with its bounds over intervals.</summary>
/// <param name="Name">As a formula writes it.</param>
/// <param name="Value">A static method of one or two numbers.</param>
/// <param name="Bounds">Holds its values over two intervals. A function of one argument ignores the second.</param>
internal sealed record Operation(string Name, Delegate Value, Func<Interval, Interval, Interval> Bounds)
{
    private const double Infinity = double.PositiveInfinity;

    public static IReadOnlyDictionary<string, Operation> Named { get; } =
        new Operation[]
        {
            OfTwo("+", Add, (a, b) => a + b),
            OfTwo("-", Subtract, (a, b) => a - b),
            OfTwo("*", Multiply, (a, b) => a * b),
            OfTwo("/", Divide, (a, b) => a / b),
            OfTwo("^", Power, Power),
            Monotone("<", Less),
            Monotone("<=", AtMost),
            Monotone(">", Greater),
            Monotone(">=", AtLeast),
            Monotone("min", Math.Min),
            Monotone("max", Math.Max),
            OfTwo("atan2", Math.Atan2, Angle),
            OfOne("abs", Math.Abs, x => x.Abs()),
            Monotone("heaviside", Heaviside),
            Monotone("sqrt", Math.Sqrt, 0),
            Monotone("exp", Math.Exp),
            Monotone("log", Math.Log, 0),
            Monotone("log10", Math.Log10, 0),
            OfOne("sin", Math.Sin, x => Wave(x, Math.Sin, Math.PI / 2)),
            OfOne("cos", Math.Cos, x => Wave(x, Math.Cos, 0)),
            OfOne("tan", Math.Tan, x => x.Meets(Math.PI / 2, Math.PI) ? Interval.All : x.Monotone(Math.Tan)),
            Monotone("asin", Math.Asin, -1, 1),
            Monotone("acos", Math.Acos, -1, 1),
            Monotone("atan", Math.Atan),
            Monotone("sinh", Math.Sinh),
            OfOne("cosh", Math.Cosh, x => x.Abs().Monotone(Math.Cosh)),
            Monotone("tanh", Math.Tanh),
            Monotone("asinh", Math.Asinh),
            Monotone("acosh", Math.Acosh, 1),
            Monotone("atanh", Math.Atanh, -1, 1),
        }.ToDictionary(operation => operation.Name);

    public int Arity => Value is Func<double, double> ? 1 : 2;

    public double At(double first, double second) =>
        Value is Func<double, double> function ? function(first) : ((Func<double, double, double>)Value)(first, second);

    private static Operation OfOne(string name, Func<double, double> f, Func<Interval, Interval> bounds) =>
        new(name, f, (x, _) => bounds(x));

    private static Operation OfTwo(
        string name,
        Func<double, double, double> f,
        Func<Interval, Interval, Interval> bounds
    ) => new(name, f, bounds);

    private static Operation Monotone(
        string name,
        Func<double, double> f,
        double least = -Infinity,
        double most = Infinity
    ) => OfOne(name, f, x => x.Clamp(least, most).Monotone(f));

    private static Operation Monotone(string name, Func<double, double, double> f) =>
        OfTwo(name, f, (a, b) => Interval.Corners(a, b, f));

    private static double Add(double a, double b) => a + b;

    private static double Subtract(double a, double b) => a - b;

    private static double Multiply(double a, double b) => a * b;

    private static double Divide(double a, double b) => a / b;

    // A comparison with NaN is NaN, so that it cannot hide a mistake in its arguments.
    private static double Less(double a, double b) => a < b ? 1 : (a >= b ? 0 : double.NaN);

    private static double AtMost(double a, double b) => 1 - Less(b, a);

    private static double Greater(double a, double b) => Less(b, a);

    private static double AtLeast(double a, double b) => 1 - Less(a, b);

    private static double Heaviside(double x) => Less(0, x);

    // The usual small powers are several times faster as products.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(double x, double exponent) =>
        exponent switch
        {
            2 => x * x,
            3 => x * x * x,
            _ => Math.Pow(x, exponent),
        };

    private static Interval Power(Interval x, Interval exponent)
    {
        if (exponent.Width != 0 || !double.IsInteger(exponent.Low))
        {
            return Interval.Corners(x.Clamp(0, Infinity), exponent, Math.Pow);
        }

        Interval powers = Interval.Corners(double.IsEvenInteger(exponent.Low) ? x.Abs() : x, exponent.Abs(), Power);
        return exponent.Low < 0 ? new Interval(1, 1) / powers : powers;
    }

    // The angle jumps along the negative x axis.
    private static Interval Angle(Interval y, Interval x) =>
        y.Contains(0) && x.Low <= 0 ? new(-Math.PI, Math.PI) : Interval.Corners(y, x, Math.Atan2);

    private static Interval Wave(Interval x, Func<double, double> f, double crest)
    {
        Interval ends = x.Monotone(f).Clamp(-1, 1);
        return new(x.Meets(crest + Math.PI, Math.Tau) ? -1 : ends.Low, x.Meets(crest, Math.Tau) ? 1 : ends.High);
    }
}
