using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>
/// The scales of a model under a pressure law, found along the density. They serve where none can be found along the
/// pressure: p = log ρ has no least value, and some tissue does not grow at p = 0.
/// </summary>
internal static class DensityScales
{
    // The densities of any system of units lie between this and its inverse.
    private const double Least = 1e-100;
    private const double Spacing = 1.1;

    // Near enough to a pole for the law to be far from linear, and far enough to leave a solver room.
    private const double ShareOfPole = 0.8;

    /// <summary>The density that studies start with, the rate of growth there, and whether it is where growth stops.</summary>
    /// <param name="law">The pressure.</param>
    /// <param name="growth">G at a density, and the pressure that goes with it.</param>
    public static (double Density, double Rate, bool HasFeedback) Of(PressureLaw law, Func<double, double> growth)
    {
        double top = Math.Min(law.DensityAt(double.PositiveInfinity), 1 / Least);
        double[] densities =
        [
            .. Enumerable.Range(0, 5000).Select(k => Least * Math.Pow(Spacing, k)).TakeWhile(density => density < top),
            (1 - 1e-9) * top,
        ];
        double first = growth(Least);
        double Fastest(double below) => Enumerable.Range(1, 20).Max(k => growth(below * k / 20));
        double? FallsTo(double level) =>
            densities
                .Zip(densities.Skip(1))
                .FirstOrDefault(pair => growth(pair.First) > level && growth(pair.Second) <= level)
                is (> 0 and var low, var high)
                ? Bisect(low, high, density => growth(density) <= level)
                : null;

        if (FallsTo(0) is double zero && growth(0.99 * zero) > Scales.Tail * Math.Max(first, Fastest(zero)))
        {
            return (zero, Fastest(zero), true);
        }

        if (first > 0 && FallsTo(first / 2) is double half)
        {
            return (half, first, true);
        }

        // A law that only overflows has no pole.
        bool hasPole = top < 1 / Least && law.At(densities[^1]) < 1 / Least;
        double unit = hasPole ? ShareOfPole * top : 1;
        while (!hasPole && 2 * unit < top && !(MeanPressure(law, unit) > 0))
        {
            unit *= 2;
        }

        return (unit, Fastest(unit) > 0 ? Fastest(unit) : growth(unit), false);
    }

    /// <summary>(1/ρ)∫₀^ρ s p′(s) ds, which is finite for p = log ρ too, and does not see a constant in p.</summary>
    public static double MeanPressure(PressureLaw law, double density)
    {
        const int Pieces = 1024;
        double At(int knot) => law.At(density * knot / Pieces);
        return Enumerable.Range(1, Pieces - 1).Sum(k => (k + 0.5) / Pieces * (At(k + 1) - At(k)));
    }

    /// <summary>ρp′(ρ), which times the mobility is the diffusivity.</summary>
    public static double Diffusivity(PressureLaw law, double density) =>
        law is PowerLaw power
            ? power.Exponent * power.At(density)
            : (law.At(density) - law.At((1 - 1e-4) * density)) / 1e-4;

    /// <summary>m for a power, and for another law the m of a power that is as stiff at this density.</summary>
    public static double Exponent(PressureLaw law, double density) =>
        law is PowerLaw power ? power.Exponent : (Diffusivity(law, density) / MeanPressure(law, density)) - 1;

    /// <summary>
    /// The factor on a density that multiplies its pressure by another. Under a formula it is the mean pressure, and
    /// the density changes by no larger a factor, since that of log ρ never changes.
    /// </summary>
    public static double Factor(PressureLaw law, double density, double ofPressure)
    {
        if (law is PowerLaw power)
        {
            return Math.Pow(ofPressure, 1 / power.Exponent);
        }

        double wanted = ofPressure * MeanPressure(law, density);
        double most = Math.Min(Math.Max(1, ofPressure), law.DensityAt(double.PositiveInfinity) / density);
        return Bisect(Math.Min(1, ofPressure), most, factor => !(MeanPressure(law, factor * density) < wanted));
    }

    /// <summary>Where a condition starts to hold, to within 10⁻¹² of the range; an end of it if that is nowhere inside.</summary>
    private static double Bisect(double low, double high, Func<double, bool> holds)
    {
        for (int halving = 0; halving < 40; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return low;
    }
}
