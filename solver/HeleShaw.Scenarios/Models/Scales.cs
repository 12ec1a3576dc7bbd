using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>The sizes in a model that correspond to the paper's 4λ, λ, and units of density and length.</summary>
/// <param name="Rate">The growth rate under no pressure, with the <see cref="Nutrient"/>. It may be 0 or less.</param>
/// <param name="Pressure">That at which growth stops, if there is one. Under a formula, its mean up to the density.</param>
/// <param name="Density">The density under that pressure.</param>
/// <param name="Length">Twice the depth of a large tumour's growing rim, if it has one.</param>
/// <param name="HasFeedback">Whether pressure halts growth, or at least halves it.</param>
internal sealed record Scales(double Rate, double Pressure, double Density, double Length, bool HasFeedback)
{
    // A search doubles its way from 1/Farthest to Farthest, which covers any choice of units.
    private const double Farthest = 1e300;

    // A law such as e^(−p) reaches 0 only by rounding, and is below this share of its rate halfway there. It is scaled
    // by where it halves.
    internal const double Tail = 1e-6;

    /// <summary>The depth √(D/|∂R/∂c|) to which a nutrient enters full tissue; null if there is none.</summary>
    public double? NutrientDepth { get; private init; }

    /// <summary>The level of the nutrient at which these are taken; 0 if there is none.</summary>
    public double Nutrient { get; private init; }

    /// <param name="equations">They are taken at the point and the time 0.</param>
    /// <param name="length">The user's own choice, if any.</param>
    /// <param name="level">The nutrient's; null for the richest that it gets without a tumour.</param>
    public static Scales Of(Equations equations, double? length, double? level = null)
    {
        double DensityAt(double p) =>
            equations.Pressure is PowerLaw law ? Math.Pow(p / law.Coefficient, 1 / law.Exponent) : 1;
        double Growth(double p, double rho, double c) => equations.Growth.At(new Local(p, rho, c, 0, 0, 0, 0));
        double Free(double c) => FreeGrowth(equations, c);
        double c = level ?? (equations.Nutrient is { } supply ? Levels(supply).MaxBy(Free) : 0);

        // Under the hard constraint, tissue of any density can be free of pressure.
        double first = Free(c);
        double rate = first > 0 ? first : Growth(0, 0, c);
        double? pressure = (equations.Pressure as PowerLaw)?.Coefficient;
        double density = 1;
        bool hasFeedback = false;
        if (equations.Pressure is { } law && !(law is PowerLaw && first > 0 && double.IsFinite(first)))
        {
            (density, rate, hasFeedback) = DensityScales.Of(law, rho => Growth(law.At(rho), rho, c));
            pressure = law is PowerLaw ? law.At(density) : DensityScales.MeanPressure(law, density);
        }
        else if (first > 0 && Least(p => !(Growth(p, DensityAt(p), c) > first / 2)) is double half)
        {
            double? zero = Least(p => !(Growth(p, DensityAt(p), c) > 0));
            pressure = zero is double end && Growth(end / 2, DensityAt(end / 2), c) > Tail * first ? end : 2 * half;
            (density, hasFeedback) = (DensityAt(pressure.Value), true);
        }

        // With no growth, a model has no length of its own but its nutrient's.
        double? depth = equations.Nutrient is { } nutrient ? Depth(nutrient, density, c) : null;
        double spread = 4 * equations.Mobility / (rate > 0 || (rate < 0 && pressure is not null) ? Math.Abs(rate) : 1);
        double unit = length ?? (pressure is double p && rate != 0 ? Math.Sqrt(spread * p) : depth ?? 1);
        return new Scales(rate, pressure ?? (unit * unit / spread), density, unit, hasFeedback)
        {
            NutrientDepth = depth,
            Nutrient = c,
        };
    }

    /// <summary>G of tissue that is under the least pressure, at a level of the nutrient.</summary>
    public static double FreeGrowth(Equations equations, double c)
    {
        // Thinner than any tissue, but with a logarithm.
        double density = equations.Pressure switch
        {
            null => 1,
            PowerLaw => 0,
            _ => 1e-100,
        };
        return equations.Growth.At(new Local(equations.Pressure?.At(density) ?? 0, density, c, 0, 0, 0, 0));
    }

    /// <summary>The values that a nutrient has where there is no tumour: at first, and later.</summary>
    private static double[] Levels(NutrientLaw nutrient)
    {
        double Reaction(double c) => nutrient.Reaction.At(new Local(0, 0, c, 0, 0, 0, 0));
        double? later = nutrient.Walls ?? (Reaction(0) > 0 ? Least(c => !(Reaction(c) > 0)) : null);
        return nutrient.Steady ? [later ?? nutrient.Initial] : [nutrient.Initial, later ?? nutrient.Initial];
    }

    private static double? Depth(NutrientLaw nutrient, double density, double c)
    {
        // The mean slope from 0 to c, as an uptake that saturates has almost none at c itself.
        double Reaction(double level) => nutrient.Reaction.At(new Local(0, density, level, 0, 0, 0, 0));
        double slope = Math.Max(Math.Abs(Reaction(c) - Reaction(0)), -Reaction(c)) / Math.Abs(c);
        double depth = Math.Sqrt(nutrient.Diffusion / slope);
        return double.IsNormal(depth) ? depth : null;
    }

    /// <summary>The least positive number at which a condition starts to hold; null if there is none.</summary>
    private static double? Least(Func<double, bool> holds)
    {
        double high = 1 / Farthest;
        while (!holds(high))
        {
            high *= 2;
            if (high > Farthest)
            {
                return null;
            }
        }

        for (double step = high / 4; high - step < high; step /= 2)
        {
            high -= holds(high - step) ? step : 0;
        }

        return high;
    }
}
