namespace HeleShaw.Solver.Distance;

/// <summary>Functions that keep their relative accuracy near a zero, where the textbook formulas cancel.</summary>
internal static class Rounding
{
    /// <summary>2⁻⁵², the spacing of doubles at 1.</summary>
    public const double Unit = 2.220446049250313e-16;

    // double.LogP1 only computes Log(x + 1). The quotient here undoes the rounding of that sum.
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>e⁻ᵘ − 1 + u.</summary>
    public static double ExpRemainder(double u)
    {
        if (Math.Abs(u) > 0.5)
        {
            return Math.Exp(-u) - 1 + u;
        }

        double term = u * u / 2;
        double sum = term;
        for (int k = 3; Math.Abs(term) > Unit * sum; k++)
        {
            term *= -u / k;
            sum += term;
        }

        return sum;
    }

    /// <summary>The relative entropy m log(m / reference) − m + reference of two masses.</summary>
    public static double Entropy(double mass, double reference)
    {
        double ratio = mass / reference;
        return ratio is > 0.5 and < 2
            ? mass * ExpRemainder(LogOnePlus((mass - reference) / reference))
            : (ratio > 0 ? mass * Math.Log(ratio) : 0) - mass + reference;
    }
}

/// <summary>A compensated sum that also bounds its own error, and that of its terms.</summary>
internal struct EnclosedSum
{
    // Each term is a product of a few correctly rounded operations and library functions, with mild cancellation at
    // worst.
    private const double TermError = 64 * Rounding.Unit;

    private double sum;
    private double compensation;
    private double magnitude;

    public readonly double Below => sum + compensation - (TermError * magnitude);

    public readonly double Above => sum + compensation + (TermError * magnitude);

    public void Add(double term)
    {
        double next = sum + term;
        compensation += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
        sum = next;
        magnitude += Math.Abs(term);
    }
}
