using HeleShaw.References;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;
using MathNet.Numerics.Integration;
using static MathNet.Numerics.SpecialFunctions;

namespace HeleShaw.Verification.Studies.Models;

/// <summary>The exact solutions that the reference for any model is held to.</summary>
internal static class ExactModels
{
    private const Inputs DensityAndNutrient = Inputs.Density | Inputs.Nutrient;

    private static readonly Law Fed = new((in Local at) => at.C, Inputs.Nutrient);

    public static IReadOnlyList<ExactModel> All { get; } =
    [
        Ball("constant-2d", "G = 2", 2, _ => 2) with
        {
            Order = null,
        },
        Ball("cubic-1d", "G = 4(1 − p)₊³", 1, p => 4 * Math.Pow(Math.Max(1 - p, 0), 3)),
        Ball("arctan-2d", "G = (10/π) arctan 4(1 − p)₊", 2, p => 10 / Math.PI * Math.Atan(4 * Math.Max(1 - p, 0))),
        Ball("power-10-3d", "G = 4(1 − p)₊¹⁰", 3, p => 4 * Math.Pow(Math.Max(1 - p, 0), 10)),
        // In fewer cells or steps, its errors of different origins cancel.
        FedBall(1) with
        {
            Coarsest = (256, 32),
        },
        FedBall(2),
        Barenblatt(1, new PowerLaw(3, 0.5), peak: 2, side: 8),
        Barenblatt(2, new PowerLaw(0.5, 1), peak: 3000, side: 250) with
        {
            Coarsest = (16, 4),
        },
        Barenblatt(3, new PowerLaw(1.5, 2), peak: 1, side: 4),
        TravellingFront(4),
        Logistic(),
        Conserved(),
        Starved(),
        .. TransportModels.All,
    ];

    private static double Norm(double[] x) => Math.Sqrt(x.Sum(part => part * part));

    private static (int, int) Coarsest(int dimension) =>
        dimension switch
        {
            1 => (64, 4),
            2 => (12, 3),
            _ => (4, 2),
        };

    /// <summary>A full ball that grows from one radius to another, with a front of known speed.</summary>
    private static ExactModel Front(
        string id,
        string title,
        Equations equations,
        int dimension,
        double side,
        Func<double, double> speed
    )
    {
        // The integrand is analytic well beyond this range, so 5 nodes give eight digits.
        const double From = 0.3;
        const double To = 0.47;
        Lazy<double> time = new(() => GaussLegendreRule.Integrate(radius => 1 / speed(radius), From, To, 5));
        return new(id, title, equations, dimension, side, time)
        {
            Coarsest = Coarsest(dimension),
            InitialRadius = From,
            Radius = To,
        };
    }

    /// <summary>−μΔp = G(p) in the ball, whose front moves at −μp′.</summary>
    private static ExactModel Ball(string id, string law, int dimension, Func<double, double> growth)
    {
        const double Mobility = 0.7;
        GrowthLawBall At(double radius) => new(dimension, radius, p => growth(p) / Mobility);
        var equations = new Equations(Law.OfPressure(growth), Mobility);
        ExactModel model = Front(id, $"a ball with {law}", equations, dimension, 0.6, r => Mobility * At(r).FrontSpeed);
        Lazy<GrowthLawBall> end = new(() => At(model.Radius!.Value));
        return model with { Pressure = x => end.Value.PressureAt(Norm(x)) };
    }

    /// <summary>G = c, with 0 = Δc − α²ρc + β²(1 − ρ)(1 − c). In 2-D the far walls change c by e^(−β), or 2e-9.</summary>
    private static ExactModel FedBall(int dimension)
    {
        const double Alpha = 5;
        const double Beta = 20;
        double Resistance(double r) =>
            dimension == 1
                ? (1 / Math.Tanh(Alpha * r)) + (Alpha / Beta / Math.Tanh(Beta * (1 - r)))
                : (BesselI0(Alpha * r) / BesselI1(Alpha * r))
                    + (Alpha / Beta * BesselK0(Beta * r) / BesselK1(Beta * r));
        var reaction = new Law(
            (in Local at) => (Beta * Beta * (1 - at.Rho) * (1 - at.C)) - (Alpha * Alpha * at.Rho * at.C),
            DensityAndNutrient
        );
        var equations = new Equations(Fed, Nutrient: new NutrientLaw(1, reaction, Steady: true));
        string title = "a ball that a steady nutrient feeds";
        return Front($"nutrient-{dimension}d", title, equations, dimension, 1, r => 1 / (Alpha * Resistance(r)));
    }

    /// <summary>Barenblatt's solution with G = 1, which starts with this peak on a third of the side.</summary>
    private static ExactModel Barenblatt(int dimension, PowerLaw law, double peak, double side)
    {
        const double Time = 0.5;
        double m = law.Exponent;
        double beta = 1 / ((dimension * m) + 2);
        double spread = beta * m / (2 * (m + 1));
        double first = spread * Math.Pow(side / 3, 2) / Math.Pow(peak, m);
        double At(double[] x, double t)
        {
            double s = 1 + (law.Coefficient * (Math.Exp(m * t) - 1) / ((m + 1) * first));
            double inside = 1 - Math.Pow(Norm(x) * 3 / side / Math.Pow(s, beta), 2);
            return peak * Math.Exp(t) * Math.Pow(s, -dimension * beta) * Math.Pow(Math.Max(inside, 0), 1 / m);
        }

        string title = FormattableString.Invariant($"Barenblatt's solution with G = 1 and p = {law.Coefficient}ρ^{m}");
        return new($"barenblatt-{dimension}d", title, new(Law.OfPressure(_ => 1), 1, law), dimension, side, new(Time))
        {
            Coarsest = Coarsest(dimension),

            // The density leaves its front as the power 1/m of the distance.
            Order = Math.Min(2, 1 + (1 / m)),
            Initial = x => At(x, 0),
            Density = x => At(x, Time),
        };
    }

    /// <summary>At the near wall, 16 behind the front, the pressure's slope is under 1e-6.</summary>
    private static ExactModel TravellingFront(double m)
    {
        const double Time = 2;
        double k = Math.Sqrt(m / (m + 1));
        double At(double[] x, double t) => Math.Pow(Math.Max(0, 1 - Math.Exp(k * (x[0] - (k * t)))), 1 / m);
        var equations = new Equations(Law.OfPressure(p => 1 - p), 1, new PowerLaw(1, m));
        return new("travelling-front", "a travelling front with G = 1 − p and p = ρ⁴", equations, 1, 19, new(Time))
        {
            Corner = -16,
            Coarsest = (128, 16),
            Order = 1 + (1 / m),
            Initial = x => At(x, 0),
            Density = x => At(x, Time),
        };
    }

    // The models with a nutrient start from many steps. In fewer, the third-order error of extrapolating it cancels a
    // part of the second-order one, and no order can be fitted.
    /// <summary>G = c and R = −ρc, so that what the nutrient loses, the tumour gains.</summary>
    private static Equations Consuming(double diffusion) =>
        new(
            Fed,
            Nutrient: new(diffusion, new Law((in Local at) => -at.Rho * at.C, DensityAndNutrient), Steady: false, 0.7)
        );

    private static ExactModel Logistic()
    {
        const double Time = 3;
        double end = 0.8 / (1 + (7 * Math.Exp(-0.8 * Time)));
        return new("logistic", "uniform tissue that uses up a nutrient", Consuming(1), 1, 1, new(Time))
        {
            Coarsest = (2, 64),
            Initial = _ => 0.1,
            Density = _ => end,
            Nutrient = _ => 0.8 - end,
        };
    }

    private static ExactModel Conserved() =>
        new(
            "conserved-2d",
            "∫ρ + c, for a disc that uses up a nutrient beside an obstacle",
            Consuming(0.05),
            2,
            1,
            new(1.0)
        )
        {
            Coarsest = (8, 24),
            InitialRadius = 0.45,
            Obstacles = [new BoxShape([0.5, 0], [0.625, 0.25])],
            ConservesTotal = true,
        };

    /// <summary>
    /// With 0 = Δc − 4c and c = 1 at the walls, thin tissue grows at G = c − 0.8 + xt − ρ, which is below 0 inside.
    /// Then 1/ρ solves a linear equation in each cell.
    /// </summary>
    private static ExactModel Starved()
    {
        static double Nutrient(double[] x) => Math.Cosh(2 * x[0]) / Math.Cosh(2);
        static double Gain(double[] x, double t) => Math.Exp(((Nutrient(x) - 0.8) * t) + (x[0] * t * t / 2));
        var growth = new Law(
            (in Local at) => at.C - 0.8 + (at.X * at.T) - at.Rho,
            DensityAndNutrient | Inputs.Place | Inputs.Time
        );
        var nutrient = new NutrientLaw(1, new Law((in Local at) => -4 * at.C, Inputs.Nutrient), Steady: true, Walls: 1);
        return new(
            "starved",
            "thin tissue that is fed from the walls, and shrinks inside",
            new(growth, Nutrient: nutrient),
            1,
            2,
            new(1.0)
        )
        {
            Corner = -1,
            Coarsest = (16, 4),
            Initial = _ => 0.4,
            Density = x => Gain(x, 1) / ((1 / 0.4) + GaussLegendreRule.Integrate(t => Gain(x, t), 0, 1, 8)),
            Nutrient = Nutrient,
        };
    }
}
