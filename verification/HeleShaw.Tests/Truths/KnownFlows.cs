using HeleShaw.References;
using MathNet.Numerics;
using static System.FormattableString;

namespace HeleShaw.Tests.Truths;

/// <summary>Random flows whose answers are known. A new family is a method, and a line in <see cref="Families"/>.</summary>
internal sealed partial class KnownFlows(Random random)
{
    public static IReadOnlyList<(string Name, Func<KnownFlows, KnownFlow> Draw)> Families { get; } =
    [
        ("uniform tissue under G(t)", flows => flows.Uniform()),
        ("dilute tissue under G(x, t)", flows => flows.Dilute()),
        ("a full segment under G(x)", flows => flows.Segment()),
        ("a ball under G(p)", flows => flows.BallUnderPressure()),
        ("a ball under G(ρ, t)", flows => flows.FreeBall()),
        ("Barenblatt's profile", flows => flows.Barenblatt()),
        ("a nutrient from a source", flows => flows.Source()),
        ("growth on a decaying nutrient", flows => flows.Decay()),
        ("a Gaussian in a well", flows => flows.Gaussian()),
        ("dilute tissue, carried", flows => flows.Carried()),
        ("a jam", flows => flows.Jam()),
        ("diffusion over a barrier", flows => flows.Barrier()),
        ("inflow through a wall", flows => flows.Inflow()),
        ("a segment at an exit", flows => flows.Exit()),
        ("a strip of nutrient", flows => flows.Strip()),
    ];

    private static string Model(string growth, string rest = "") =>
        $$""" "model": { "growth": "{{growth}}"{{rest}} }""";

    private static string PowerLaw(double exponent) => Invariant($$""", "pressure": { "exponent": {{exponent}} }""");

    /// <summary>The square of the distance from the corner at 0.</summary>
    private static string Square(int dimension) => $"({string.Join(" + ", "xyz"[..dimension].Select(x => $"{x}^2"))})";

    private static double Radius(double[] point) => Math.Sqrt(point.Sum(x => x * x));

    private double Between(double low, double high) => Math.Round(double.Lerp(low, high, random.NextDouble()), 4);

    private double Scale(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 7);

    private T OneOf<T>(params T[] items) => items[random.Next(items.Length)];

    /// <summary>A peak, a plateau, a tent or a step of height 1, with its integral from 0 to 1.</summary>
    private (string Formula, double Integral) Feature(string x, double narrowest)
    {
        (double at, double width) = (Between(0.25, 0.75), Scale(narrowest, 0.2));
        string u = Invariant($"(({x} - {at}) / {width})");
        double erf = SpecialFunctions.Erf((1 - at) / width) + SpecialFunctions.Erf(at / width);
        return OneOf(
            ($"exp(-{u}^2)", width * Math.Sqrt(Math.PI) * erf / 2),
            ($"(abs({u}) < 1)", 2 * width),
            ($"max(1 - abs({u}), 0)", width),
            ($"({u} > 0)", 1 - at)
        );
    }

    private KnownFlow Uniform()
    {
        (string pulse, double integral) = Feature("t", 1e-4);
        (double rate, double dose, double density) = (Between(-1, 1), Between(-2, 1), Between(0.01, 0.1));
        string growth = Invariant($"{rate} + {dose / integral} * {pulse}");
        string model = Model(growth, OneOf("", PowerLaw(OneOf(1, 2, 5))));
        return new(1, model, Invariant($"{density}"), 1, Invariant($"{density * Math.Exp(rate + dose)}"));
    }

    private KnownFlow Dilute()
    {
        int dimension = OneOf(1, 1, 2);
        string x = dimension == 1 ? "x" : OneOf("y", "(0.6 * x + 0.4 * y)", "sqrt(x^2 + y^2)");
        string growth = Invariant($"({Between(-1, 1)} * x + {Between(-3, 4)} * {Feature(x, 1e-4).Formula})");
        string start = OneOf("0.001", "0.001 * (1.5 + cos(5 * x))", $"0.002 * {Feature("x", 0.01).Formula}");
        (string pulse, double integral) = OneOf(("1", 1), ("2 * t", 1), Feature("t", 0.01));
        return new(
            dimension,
            Model(Invariant($"{growth} * {pulse} / {integral}")),
            start,
            1,
            $"{start} * exp({growth})"
        );
    }

    // With no feedback, the front moves as fast as all the tissue behind it grows.
    private KnownFlow Segment()
    {
        (double rate, double radius, double time) = (Between(0.1, 0.5), Between(0.42, 0.5), Between(0.3, 0.8));
        (string vessel, double integral) = Feature("(x / 0.3)", 1e-3);
        double supply = Between(0.01, 0.1);
        string growth = Invariant($"{rate} + {supply / (0.3 * integral)} * {vessel} * (x < 0.3)");
        double end = ((radius + (supply / rate)) * Math.Exp(rate * time)) - (supply / rate);
        return new(1, Model(growth), Invariant($"x < {radius}"), time, Invariant($"x < {end}"));
    }

    private KnownFlow BallUnderPressure()
    {
        (int dimension, double lambda, double radius) = (OneOf(1, 1, 2, 2, 3), Between(0.5, 2), Between(0.15, 0.4));
        double time = Between(0.05, 0.2) * dimension / lambda;
        string Ball(double r) => Invariant($"{Square(dimension)} < {r * r}");
        if (dimension < 3 && random.Next(2) == 0)
        {
            double power = OneOf(0.5, 2, 3);
            double end = new GrowthLawBall(dimension, radius, p => 4 * lambda * Math.Pow(Math.Max(1 - p, 0), power))
                .After(time)
                .Radius;
            return new(
                dimension,
                Model(Invariant($"{4 * lambda} * max(1 - p, 0)^{power}")),
                Ball(radius),
                time,
                Ball(end)
            );
        }

        BesselBall ball = new BesselBall(dimension, lambda, radius).After(time);
        return new(dimension, Invariant($"\"lambda\": {lambda}"), Ball(radius), time, Ball(ball.Radius))
        {
            Pressure = x => ball.PressureAt(Radius(x)),
        };
    }

    // Full tissue sees G at ρ = 1 alone, so the ball's volume grows by the exponential of that rate's integral.
    private KnownFlow FreeBall()
    {
        (int dimension, double radius, double gain) = (OneOf(1, 1, 2), Between(0.15, 0.4), Between(0.2, 0.8));
        (string pulse, double integral) = OneOf(("1", 1), Feature("t", 1e-3));
        string crowding = OneOf("1", "(2 - rho)", "(1.5 - rho^2) * 2", "(0.5 + 0.5 * rho)");
        string Ball(double r) => Invariant($"{Square(dimension)} < {r * r}");
        string growth = Invariant($"{gain * dimension / integral} * {pulse} * {crowding}");
        return new(dimension, Model(growth), Ball(radius), 1, Ball(radius * Math.Exp(gain)));
    }

    // p = ρᵐ = (A − B r²)₊ keeps its form under a constant G.
    private KnownFlow Barenblatt()
    {
        (int dimension, double m, double rate) = (OneOf(1, 1, 2), OneOf(0.5, 1, 2, 4), Between(0.2, 2));
        (double peak, double radius) = (Between(0.3, 1), Between(0.25, 0.45));
        double curvature = peak / (radius * radius);
        double a = (dimension * m) + 2;
        double time = Between(0.2, 2) / (2 * a * curvature);
        double steady = 2 * a / (m * rate);
        double b = 1 / (steady + (((1 / curvature) - steady) * Math.Exp(-m * rate * time)));
        double top = peak * Math.Pow(b / curvature, dimension * m / a) * Math.Exp(2 * m * rate * time / a);
        string Profile(double high, double bend) => Invariant($"max({high} - {bend} * {Square(dimension)}, 0)^{1 / m}");
        return new(dimension, Model(Invariant($"{rate}"), PowerLaw(m)), Profile(peak, curvature), time, Profile(top, b))
        {
            Pressure = x => Math.Max(0, top - (b * Math.Pow(Radius(x), 2))),
            IsFromValues = random.Next(2) == 0,
        };
    }

    // c″ = k²c − s, with a source of one strength on a strip, and the walls at 1.
    private KnownFlow Source()
    {
        (double k, double at, double width) = (Scale(1, 30), Between(0.25, 0.75), Scale(1e-4, 0.2));
        double strength = OneOf(0, 1, 1) * Between(0.5, 2) * k / width;
        string reaction = Invariant($"{strength} * (abs(x - {at}) < {width}) - {k * k} * c");
        double Exact(double x)
        {
            double middle = Math.Clamp(x, at - width, at + width);
            double left = Math.Sinh(k * (1 - x)) * (Math.Cosh(k * middle) - Math.Cosh(k * (at - width)));
            double right = Math.Sinh(k * x) * (Math.Cosh(k * (1 - middle)) - Math.Cosh(k * (1 - at - width)));
            return (Math.Cosh(k * (x - 0.5)) / Math.Cosh(k / 2)) + (strength * (left + right) / (k * k * Math.Sinh(k)));
        }

        string nutrient =
            $$""", "nutrient": { "diffusion": 1, "reaction": "{{reaction}}", "steady": true, "walls": 1 }""";
        return new(1, Model("0", nutrient), "0.1", 1, "0.1") { Nutrient = x => Exact(x[0]) };
    }

    // c = e^(−kt), and G = (c − threshold)₊ has a kink where the nutrient runs low.
    private KnownFlow Decay()
    {
        (double k, double rate, double threshold) = (Scale(0.5, 20), Between(0.5, 3), OneOf(0, Between(0.1, 0.6)));
        double until = Math.Min(1, -Math.Log(threshold) / k);
        double gain = rate * (((1 - Math.Exp(-k * until)) / k) - (threshold * until));
        string nutrient = Invariant($$""", "nutrient": { "diffusion": 1, "reaction": "-{{k}} * c" }""");
        string model = Model(Invariant($"{rate} * max(c - {threshold}, 0)"), OneOf("", PowerLaw(2)) + nutrient);
        return new(1, model, "0.05", 1, Invariant($"{0.05 * Math.Exp(gain)}")) { Nutrient = _ => Math.Exp(-k) };
    }
}
