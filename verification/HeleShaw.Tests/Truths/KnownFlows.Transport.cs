using static System.FormattableString;

namespace HeleShaw.Tests.Truths;

/// <summary>The families with a drift, a pressure formula or open walls.</summary>
internal sealed partial class KnownFlows
{
    private const string Linear = """, "pressure": "log(rho)" """;

    // Under p = D log ρ and v = −kx, a Gaussian stays one.
    private KnownFlow Gaussian()
    {
        (int dimension, double k, double time) = (OneOf(1, 1, 2), Between(0.5, 4), Between(0.1, 0.5));
        (double first, double last) = (Math.Pow(Between(0.06, 0.16), 2), Math.Pow(Between(0.06, 0.16), 2));
        double variance = last + ((first - last) * Math.Exp(-2 * k * time));
        string Bell(double s) =>
            Invariant($"{Math.Pow(first / s, dimension / 2.0)} * exp(-{Square(dimension)} / {2 * s})");
        string rest = Invariant(
            $""", "pressure": "{k * last} * log(rho)", "potential": "{k / 2} * {Square(dimension)}" """
        );
        return new(dimension, Model("0", rest), Bell(first), time, Bell(variance));
    }

    // Tissue that no pressure reaches moves with a uniform velocity, however that varies in time.
    private KnownFlow Carried()
    {
        (string pulse, double integral) = OneOf(("1", 1), Feature("t", 1e-3));
        (double shift, double rate, int kind) = (Between(0.05, 0.3), Between(0, 0.6), random.Next(3));
        (double density, double radius) = (Between(0.1, 0.5), Between(0.08, 0.2));
        string Lump(double at)
        {
            string u = Invariant($"((x - {at}) / {radius})");
            return Invariant($"{density} * {(kind == 0 ? $"(abs({u}) < 1)" : $"max(1 - {u}^2, 0)^{kind}")}");
        }

        string model = Model(Invariant($"{rate}"), Invariant($""", "velocity": "{shift / integral} * {pulse}" """));
        return new(1, model, Lump(0.3), 1, Invariant($"{Math.Exp(rate)} * {Lump(0.3 + shift)}"));
    }

    // Under the hard constraint, v = −kx packs a dilute ball onto a full one.
    private KnownFlow Jam()
    {
        (int dimension, double k, double dilute) = (OneOf(1, 1, 2), Between(0.5, 2), Between(0.1, 0.3));
        (double core, double time) = (Between(0.15, 0.3), Between(0.1, 0.35) / k);
        double packed = dilute * Math.Exp(dimension * k * time);
        double radius = core * Math.Pow((1 - dilute) / (1 - packed), 1.0 / dimension);
        string Balls(double full, double density, double outer) =>
            Invariant($"max({Square(dimension)} < {full * full}, {density} * ({Square(dimension)} < {outer * outer}))");
        string model = Model("0", Invariant($""", "potential": "{k / 2} * {Square(dimension)}" """));
        return new(dimension, model, Balls(core, dilute, 0.9), time, Balls(radius, packed, 0.9 * Math.Exp(-k * time)))
        {
            Pressure = x => Math.Max(0, k * ((radius * radius) - Math.Pow(Radius(x), 2)) / 2),
        };
    }

    // Between two walls of given density, ρ e^V rises with the integral of e^V. That state is steady.
    // The time is short, since a steep potential takes many steps.
    private KnownFlow Barrier()
    {
        (double at, double width, double height) = (Between(0.3, 0.7), Scale(3e-3, 0.2), Between(0.5, 3));
        string u = Invariant($"((x - {at}) / {width})");
        string Clamped(int low, int high) => Invariant($"min(max({u}, {low}), {high})");
        double top = Math.Exp(height);
        string rising = Invariant($"exp({height} * (1 + {Clamped(-1, 0)})) - 1");
        string falling = Invariant($"{top} - exp({height} * (1 - {Clamped(0, 1)}))");
        (string bump, string excess, double whole) = OneOf(
            (
                $"max(1 - abs({u}), 0)",
                Invariant($"(({rising} + {falling}) / {height} - {Clamped(-1, 1)} - 1)"),
                (2 * (top - 1) / height) - 2
            ),
            ($"(abs({u}) < 1)", Invariant($"{top - 1} * ({Clamped(-1, 1)} + 1)"), 2 * (top - 1))
        );
        string steady = Invariant(
            $"exp(-{height} * {bump}) * (0.2 + (x + {width} * {excess}) / {1 + (width * whole)})"
        );
        string walls = """ "boundary": { "xmin": { "density": 0.2 }, "xmax": { "density": 1.2 } }""";
        return new(
            1,
            Model("0", Invariant($"""{Linear}, "potential": "{height} * {bump}", {walls}""")),
            steady,
            0.01,
            steady
        )
        {
            MostRefinement = 4,
        };
    }

    // Under p = ρᵐ/m, a front that enters through a wall moves at the speed 1.
    private KnownFlow Inflow()
    {
        (double m, double time) = (OneOf(1, 2, 3), Between(0.3, 0.8));
        string rest = Invariant(
            $$""", "pressure": "rho^{{m}} / {{m}}", "boundary": { "xmin": { "density": "({{m}} * t)^{{1 / m}}" } }"""
        );
        return new(1, Model("0", rest), "0", time, Invariant($"({m} * max({time} - x, 0))^{1 / m}"))
        {
            Pressure = x => Math.Max(0, time - x[0]),
        };
    }

    // With the pressure q on the wall behind it, a full segment grows by R′ = aR/2 + q/R.
    private KnownFlow Exit()
    {
        (double a, double q, double radius) = (Between(0.2, 1), OneOf(0, Between(0.01, 0.1)), Between(0.15, 0.4));
        double end = Math.Sqrt((((radius * radius) + (2 * q / a)) * Math.Exp(a)) - (2 * q / a));
        string model = Model(Invariant($"{a}"), Invariant($$""", "boundary": { "xmin": { "pressure": {{q}} } }"""));
        return new(1, model, Invariant($"x < {radius}"), 1, Invariant($"x < {end}"))
        {
            Pressure = x => Math.Max(0, end - x[0]) * ((q / end) + (a * x[0] / 2)),
        };
    }

    // A strip of nutrient spreads from the start, or enters through a window in one wall. Both are cosine series.
    private KnownFlow Strip()
    {
        (double at, double width, double time) = (Between(0.25, 0.75), Scale(1e-3, 0.2), Between(0.005, 0.05));
        string Window(string x) => Invariant($"1 + {0.2 / width} * (abs({x} - {at}) < {width})");
        double Series(double x, Func<double, double> decay) =>
            (1.4 * decay(1e-9))
            + Enumerable
                .Range(1, 300)
                .Select(n => n * Math.PI)
                .Sum(k => 0.8 / (k * width) * Math.Sin(k * width) * Math.Cos(k * at) * Math.Cos(k * x) * decay(k));
        if (random.Next(2) == 0)
        {
            string spreading = $$""", "nutrient": { "diffusion": 1, "reaction": 0, "initial": "{{Window("x")}}" }""";
            return new(1, Model("0", spreading), "0.1", time, "0.1")
            {
                Nutrient = x => Series(x[0], k => Math.Exp(-k * k * time)),
            };
        }

        string entering = $$"""
            , "nutrient": { "diffusion": 1, "reaction": "-c", "steady": true }, "boundary": { "xmin": { "nutrient": "{{Window(
                "y"
            )}}" } }
            """;
        static double Depth(double k, double x) => (Math.Exp(-k * x) + Math.Exp(-k * (2 - x))) / (1 + Math.Exp(-2 * k));
        return new(2, Model("0", entering), "0.1", time, "0.1")
        {
            Nutrient = x => Series(x[1], k => Depth(double.Hypot(k, 1), x[0])),
        };
    }
}
