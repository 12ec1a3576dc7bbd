using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;
using MathNet.Numerics.Integration;

namespace HeleShaw.Verification.Studies.Models;

/// <summary>Exact solutions with a drift, a pressure formula or open walls. Terms differ from axis to axis where they can.</summary>
internal static class TransportModels
{
    // A limited slope of second order smears a jump that no pressure sharpens over h^(2/3).
    private const double SmearedJump = 2.0 / 3;

    private static readonly Law NoGrowth = Law.Constant(0);

    private static readonly DriftLaw Bowl = new DriftLaw.Potential(
        new Law((in Local at) => ((at.X * at.X) + (at.Y * at.Y) + (at.Z * at.Z)) / 2, Inputs.Place)
    );

    public static IReadOnlyList<ExactModel> All { get; } =
    [
        .. ((int[])[1, 2, 3]).Select(Confined),
        .. ((int[])[1, 2, 3]).Select(Jam),
        .. ((int[])[1, 2]).Select(Carried),
        .. ((int[])[1, 2]).Select(Inflow),
        .. ((int[])[1, 2]).Select(Settling),
        .. ((int[])[1, 2]).Select(FishersWave),
        .. ((int[])[1, 2, 3]).Select(Gaussian),
        .. ((int[])[1, 2, 3]).Select(Exit),
        .. ((int[])[2, 3]).Select(ManufacturedModel.In),
    ];

    /// <summary>A flow on three grids. Its steps are cut further where the drift needs that.</summary>
    public static ExactModel Model(
        string id,
        string title,
        Equations equations,
        int dimension,
        double side,
        double time
    ) =>
        new($"{id}-{dimension}d", $"{title}, in {dimension}-D", equations, dimension, side, new(time))
        {
            Coarsest = Coarsest(dimension),
            Runs = 3,
            Parts = dimension switch
            {
                1 => 16,
                2 => 4,
                _ => 2,
            },
        };

    private static (int Cells, int Steps) Coarsest(int dimension) =>
        dimension switch
        {
            1 => (64, 16),
            2 => (12, 4),
            _ => (4, 2),
        };

    private static double Square(double[] x) => x.Sum(part => part * part);

    /// <summary>The distance along a direction that is parallel to no wall of a square.</summary>
    private static double Along(double x, double y, int dimension) => dimension == 1 ? x : (0.8 * x) + (0.6 * y);

    private static PressureFormula Logarithm(double diffusion) =>
        new(new Law((in Local at) => diffusion * Math.Log(at.Rho), Inputs.Density));

    private static DriftLaw.Velocity Uniform(IEnumerable<double> velocity) => new([.. velocity.Select(Law.Constant)]);

    /// <summary>A plane wave, whose own density stands on every wall.</summary>
    private static ExactModel Wave(ExactModel model, Func<double, double, double> density)
    {
        int d = model.Dimension;
        var onWalls = new Law((in Local at) => density(Along(at.X, at.Y, d), at.T), Inputs.Place | Inputs.Time);
        Boundary walls = Boundary.Names.Take(2 * d).Aggregate(Boundary.Closed, (all, side) => all.With(side, onWalls));
        return model with
        {
            // No drift shortens the steps, and the wave crosses many cells.
            Coarsest = (model.Coarsest.Cells, 4 * model.Coarsest.Steps),
            Equations = model.Equations with { Boundary = walls },
            Initial = x => density(Along(x[0], x[^1], d), 0),
            Density = x => density(Along(x[0], x[^1], d), model.Time.Value),
        };
    }

    /// <summary>With p = ρ², v = −x and a constant G, the pressure stays a paraboloid (A − Br²)₊.</summary>
    private static ExactModel Confined(int dimension)
    {
        const double Growth = 0.5;
        const double Time = 0.5;
        double a = (2 * dimension) + 2;
        double lambda = a + (2 * Growth);
        PointValue At(double t)
        {
            double b = 1 / ((2 * a / lambda) + ((0.5 - (2 * a / lambda)) * Math.Exp(-lambda * t)));
            double peak = 0.5 * Math.Pow(b / 2, 2 * dimension / a) * Math.Exp(4 * Growth * t / a);
            return x => Math.Sqrt(Math.Max(0, peak - (b * Square(x))));
        }

        var equations = new Equations(Law.Constant(Growth), 1, new PowerLaw(1, 2)) { Drift = Bowl };
        return Model(
            "confined",
            "tissue with p = ρ² that grows in a bowl",
            equations,
            dimension,
            dimension == 3 ? 0.8 : 1,
            Time
        ) with
        {
            Order = 1.5,
            Initial = At(0),
            Density = At(Time),
        };
    }

    /// <summary>Under v = −x, a thin crowd shrinks and thickens, and piles up on the full ball at its centre.</summary>
    private static ExactModel Jam(int dimension)
    {
        double time = 0.45 / dimension;
        ImmutableArray<double> centre = [.. new double[dimension]];
        double Thin(double t) => 0.4 * Math.Exp(dimension * t);
        double Radius(double t) => 0.2 * Math.Pow((1 - Thin(0)) / (1 - Thin(t)), 1.0 / dimension);
        ImmutableArray<Shape> At(double t) =>
            [new BallShape(centre, Radius(t)), new BallShape(centre, 0.9 * Math.Exp(-t), Thin(t))];
        return Model("jam", "a crowd that jams in a bowl", new(NoGrowth) { Drift = Bowl }, dimension, 1, time) with
        {
            Order = SmearedJump,
            MomentOrder = 1,
            Shapes = (At(0), At(time)),
            Pressure = x => Math.Max(0, Math.Pow(Radius(time), 2) - Square(x)) / 2,
        };
    }

    private static ExactModel Carried(int dimension)
    {
        const double Time = 0.5;
        double[] velocity = ((double[])[0.25, -0.125])[..dimension];
        ImmutableArray<Shape> At(double t) =>
            [new BallShape([.. velocity.Select(v => 0.5 + (v * (t - (Time / 2))))], 0.25 * Math.Exp(t / dimension))];
        var equations = new Equations(Law.Constant(1)) { Drift = Uniform(velocity) };
        return Model("carried", "a full ball that is carried as it grows", equations, dimension, 1, Time) with
        {
            Order = 1,
            Shapes = (At(0), At(Time)),
        };
    }

    private static ExactModel Inflow(int dimension)
    {
        var equations = new Equations(NoGrowth, 1, new PowerLaw(1.0 / 3, 3));
        ExactModel model = Model(
            "inflow",
            "an empty box that fills from its walls, with p = ρ³/3",
            equations,
            dimension,
            1,
            0.6
        );
        return Wave(model with { Order = 4.0 / 3 }, (s, t) => Math.Cbrt(3 * Math.Max(0, t - s)));
    }

    /// <summary>The equation is linear, so the solution is a product over the axes.</summary>
    private static ExactModel Settling(int dimension)
    {
        const double Time = 0.1;
        double[] gravity = ((double[])[1, -0.5])[..dimension];
        static double Profile(double x, double g, double t) =>
            (
                Math.Exp((g * x / 2) - (((Math.PI * Math.PI) + (g * g / 4)) * t))
                * ((Math.PI * double.CosPi(x)) + (g / 2 * double.SinPi(x)))
            ) + (Math.PI * Math.Exp(g * (x - 0.5)));
        PointValue At(double t) =>
            x => Profile(x[0], gravity[0], t) * (dimension == 1 ? 1 : Profile(x[1], gravity[1], t));
        var equations = new Equations(NoGrowth, 1, Logarithm(1)) { Drift = Uniform(gravity) };
        return Model("settling", "settling against closed walls, with p = log ρ", equations, dimension, 1, Time) with
        {
            Initial = At(0),
            Density = At(Time),
        };
    }

    /// <summary>Ablowitz and Zeppetella's solution of Fisher's equation.</summary>
    private static ExactModel FishersWave(int dimension)
    {
        var equations = new Equations(new Law((in Local at) => 1 - at.Rho, Inputs.Density), 1, Logarithm(1));
        (double corner, double side, double time) = dimension == 1 ? (-15, 40, 4) : (-4, 12, 2);
        ExactModel model = Model("fisher", "a wave of Fisher's equation", equations, dimension, side, time);
        return Wave(model with { Corner = corner }, (s, t) =>
            Math.Pow(1 + Math.Exp((s / Math.Sqrt(6)) - (5 * t / 6)), -2)
        );
    }

    /// <summary>The far walls are five standard deviations away, and over six in 1-D, where the grids are finest.</summary>
    private static ExactModel Gaussian(int dimension)
    {
        const double Diffusion = 0.02;
        const double Time = 0.25;
        double[] pull = [1, 1.5, 2];
        PointValue At(double t)
        {
            double[] variances = Array.ConvertAll(pull, k =>
                (Diffusion / k) + ((0.04 - (Diffusion / k)) * Math.Exp(-2 * k * t))
            );
            return x =>
                x.Zip(variances, (s, v) => Math.Exp(-s * s / (2 * v)) / Math.Sqrt(v)).Aggregate((a, b) => a * b);
        }

        Law[] velocity =
        [
            new((in Local at) => -pull[0] * at.X, Inputs.Place),
            new((in Local at) => -pull[1] * at.Y, Inputs.Place),
            new((in Local at) => -pull[2] * at.Z, Inputs.Place),
        ];
        var equations = new Equations(NoGrowth, 1, Logarithm(Diffusion))
        {
            Drift = new DriftLaw.Velocity([.. velocity[..dimension]]),
        };
        return Model(
            "gaussian",
            "a Gaussian that narrows in a bowl, with p = D log ρ",
            equations,
            dimension,
            dimension == 1 ? 1.25 : 1,
            Time
        ) with
        {
            Initial = At(0),
            Density = At(Time),
        };
    }

    /// <summary>
    /// A full layer on the lower wall of the last axis, where p = q. With G = a, its depth follows R′ = aR/2 + q/R.
    /// Beyond 1-D it lies in a channel beside an obstacle. In 3-D a drift along the channel adds to that speed.
    /// </summary>
    private static ExactModel Exit(int dimension)
    {
        const double Growth = 2;
        const double Held = 0.05;
        const double From = 0.25;

        // On every grid the front ends a third of a cell from a face, so that its error has a steady order.
        double to = 0.5 + (1.0 / 3 / Coarsest(dimension).Cells);
        double drift = dimension == 3 ? 0.1 : 0;
        double time = GaussLegendreRule.Integrate(r => 1 / ((Growth * r / 2) + (Held / r) + drift), From, to, 8);
        var equations = new Equations(Law.Constant(Growth))
        {
            Drift = drift == 0 ? null : Uniform([.. new double[dimension - 1], drift]),
            Boundary = Boundary.Closed.With(Boundary.Names[2 * (dimension - 1)], Law.Constant(Held)),
        };
        double[] ones = [.. Enumerable.Repeat(1.0, dimension - 1)];
        double[] across = [.. ones.Select((_, axis) => axis == 0 ? 0.75 : 1)];
        ImmutableArray<Shape> Layer(double depth) => [new BoxShape([.. new double[dimension]], [.. across, depth])];
        return Model("exit", "a growing layer on a wall that holds a pressure", equations, dimension, 1, time) with
        {
            Order = drift == 0 ? 2 : 1,
            Shapes = (Layer(From), Layer(to)),
            Obstacles = dimension == 1 ? [] : [new BoxShape([0.75, .. new double[dimension - 1]], [1, .. ones])],
            Pressure = x =>
                dimension > 1 && x[0] > 0.75 ? 0 : Math.Max(0, to - x[^1]) * ((Held / to) + (Growth * x[^1] / 2)),
        };
    }
}
