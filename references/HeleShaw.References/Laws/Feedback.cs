namespace HeleShaw.References.Laws;

/// <summary>The line G = a − bp through a growth law at p = 0 and where half of that growth is lost.</summary>
/// <param name="Rate">a.</param>
/// <param name="Slope">b, at least 0; 0 if the law never loses half.</param>
/// <param name="IsExact">Whether the law is this line, everywhere and at all pressures that a flow can reach.</param>
internal readonly record struct Feedback(double Rate, double Slope, bool IsExact)
{
    /// <summary>Two values of a law that differ by less than this, relatively, are equal but for rounding.</summary>
    public const double Rounding = 1e-12;

    // The pressures of any system of units lie between this and its inverse.
    private const double LeastPressure = 1e-60;
    private const int Samples = 257;

    /// <summary>The pressure at which the line's growth stops; infinite if it never does, or never starts.</summary>
    public double Halting => Rate > 0 ? Rate / Slope : double.PositiveInfinity;

    /// <summary>Samples a law from p = 0 up to where growth stops, which no pressure can pass.</summary>
    /// <param name="growth">G.</param>
    /// <param name="at">The values of its other inputs.</param>
    /// <param name="initialPressure">The largest pressure at the start, which may lie beyond.</param>
    /// <exception cref="LawException">The law rises with p, or is no number at p = 0.</exception>
    public static Feedback Of(Law growth, Local at, double initialPressure)
    {
        double At(double pressure) => growth.At(at with { P = pressure });
        double rate = growth.Finite(at with { P = 0 });
        double slope = 0;
        List<double> samples = [];
        for (double p = LeastPressure; p < 1 / LeastPressure && growth.UsesAny(Inputs.Pressure); p *= 2)
        {
            samples.Add(p);
            double value = At(p);

            // Far enough above rounding for the message to show the rise.
            if (value - Math.Min(rate, At(p / 2)) > 1e-3 * Math.Abs(rate))
            {
                throw growth.Rises(at with { P = value > rate ? 0 : p / 2 }, at with { P = p });
            }

            if (slope == 0 && double.IsFinite(value) && rate - value > Math.Abs(rate) / 2)
            {
                slope = (rate - value) / p;
            }

            if (!(value > 0) && slope > 0 && p >= initialPressure)
            {
                break;
            }
        }

        if (slope > 0)
        {
            double highest = Math.Max(rate / slope, initialPressure);
            samples.RemoveAll(p => p > highest);
            samples.AddRange(Enumerable.Range(0, Samples).Select(k => highest * k / Samples));
        }

        bool IsOnLine(double p) => Math.Abs(At(p) - (rate - (slope * p))) <= Rounding * (Math.Abs(rate) + (slope * p));
        return new Feedback(rate, slope, !growth.UsesAny(~Inputs.Pressure) && samples.All(IsOnLine));
    }
}
