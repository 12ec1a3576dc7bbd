using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Models;

/// <summary>
/// All terms together, by the method of manufactured solutions: ρ and c are chosen, and G and R make up what their
/// equations lack. Both fields are level, and v is 0, across the faces of the obstacle and the closed walls.
/// </summary>
internal static class ManufacturedModel
{
    private const double Mobility = 0.2;
    private const double Linear = 0.2;
    private const double Diffusion = 0.3;
    private const double Time = 0.5;
    private const Inputs PlaceAndTime = Inputs.Place | Inputs.Time;

    public static ExactModel In(int dimension)
    {
        double Density(in Local at) => DensityOf(at, dimension).Value;
        double Nutrient(in Local at) => NutrientOf(at, dimension).Value;
        double Growth(in Local at)
        {
            Field rho = DensityOf(at, dimension);
            double drift = (rho.X * Ramp(at.X).Slope) + (rho.Y * Hump(at.Y).Slope);
            drift = Speed(at.T) * (drift + (rho.Value * (Ramp(at.X).Bend + Hump(at.Y).Bend)));
            double steepness = (rho.X * rho.X) + (rho.Y * rho.Y) + (rho.Z * rho.Z);
            double spread = (((2 * rho.Value * rho.Value) + Linear) * rho.Laplacian) + (4 * rho.Value * steepness);
            double needed = (rho.Rate + drift - (Mobility * spread)) / rho.Value;
            return needed + (at.C - Nutrient(at)) - (at.P - Pressure(rho.Value));
        }

        double Reaction(in Local at)
        {
            Field c = NutrientOf(at, dimension);
            return c.Rate - (Diffusion * c.Laplacian) + (Density(at) * c.Value) - (at.Rho * at.C);
        }

        Law[] velocity =
        [
            new((in Local at) => Speed(at.T) * Ramp(at.X).Slope, PlaceAndTime),
            new((in Local at) => Speed(at.T) * Hump(at.Y).Slope, PlaceAndTime),
            Law.Constant(0),
        ];
        var equations = new Equations(
            new Law(Growth, PlaceAndTime | Inputs.Pressure | Inputs.Nutrient),
            Mobility,
            new PressureFormula(new Law((in Local at) => Pressure(at.Rho), Inputs.Density)),
            new NutrientLaw(
                Diffusion,
                new Law(Reaction, PlaceAndTime | Inputs.Density | Inputs.Nutrient),
                Steady: false
            )
            {
                Profile = new Law(Nutrient, Inputs.Place),
                Boundary = Boundary.Closed.With("ymin", new Law(Nutrient, PlaceAndTime)),
            }
        )
        {
            Drift = new DriftLaw.Velocity([.. velocity[..dimension]]),
            Boundary = Boundary.Closed.With("xmin", new Law(Density, PlaceAndTime)),
        };
        PointValue At(double t, Rate field) =>
            x => x.All(part => part > 0.5) ? 0 : field(new Local(0, 0, 0, x[0], x[1], dimension == 3 ? x[2] : 0, t));
        string title = "all terms together beside an obstacle, with tissue on one wall and a nutrient on another";
        return TransportModels.Model("all-terms", title, equations, dimension, 1, Time) with
        {
            Coarsest = (dimension == 2 ? 8 : 4, dimension == 2 ? 4 : 2),
            IsDeepOnly = dimension == 3,
            Obstacles = [new BoxShape([.. Enumerable.Repeat(0.5, dimension)], [.. Enumerable.Repeat(1.0, dimension)])],
            Initial = At(0, Density),
            Density = At(Time, Density),
            Nutrient = At(Time, Nutrient),
        };
    }

    private static double Speed(double time) => 0.3 * (1 + time);

    private static double Pressure(double density) => (density * density) + (Linear * Math.Log(density));

    private static Field DensityOf(in Local at, int dimension) =>
        Field.Of(0.6, 1 + at.T, 1, Ramp(at.X), Hump(at.Y), dimension == 3 ? Hump(at.Z) : default);

    private static Field NutrientOf(in Local at, int dimension) =>
        Field.Of(1, 2 - (at.T * at.T), -2 * at.T, Hump(at.X), Ramp(at.Y), dimension == 3 ? Hump(at.Z) : default);

    /// <summary>It is level at ½ and 1, and not at 0.</summary>
    private static Curve Ramp(double s) =>
        new(s * (1 + (s * ((2 * s / 3) - 1.5))), (1 - (2 * s)) * (1 - s), (4 * s) - 3);

    /// <summary>It is level at 0, ½ and 1.</summary>
    private static Curve Hump(double s) =>
        new(2 * s * s * (1 - s) * (1 - s), 4 * s * (1 - s) * (1 - (2 * s)), 4 - (24 * s * (1 - s)));

    /// <summary>A function of one coordinate, with its first two derivatives.</summary>
    private readonly record struct Curve(double Value, double Slope, double Bend);

    /// <summary>A field at one point, with its derivatives in time and along each axis.</summary>
    private readonly record struct Field(double Value, double Rate, double X, double Y, double Z, double Laplacian)
    {
        /// <summary>level + size · (x + y + z), where the size changes at a rate.</summary>
        public static Field Of(double level, double size, double rate, Curve x, Curve y, Curve z)
        {
            double sum = x.Value + y.Value + z.Value;
            double bend = x.Bend + y.Bend + z.Bend;
            return new(level + (size * sum), rate * sum, size * x.Slope, size * y.Slope, size * z.Slope, size * bend);
        }
    }
}
