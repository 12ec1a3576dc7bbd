using MathNet.Numerics.RootFinding;

namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>What three values of one quantity, at ever smaller steps, do.</summary>
internal enum Behaviour
{
    /// <summary>They converge from one side, at about the expected order.</summary>
    Asymptotic,

    /// <summary>They converge from one side, but at another order.</summary>
    NonAsymptotic,

    /// <summary>The changes alternate in sign and shrink.</summary>
    Oscillating,

    /// <summary>The changes do not shrink as they must for any positive order.</summary>
    Diverging,

    /// <summary>They agree to within the noise.</summary>
    Unchanged,
}

/// <summary>Richardson extrapolation from three values. What the behaviour does not support is null.</summary>
/// <param name="Behaviour">What the values do.</param>
/// <param name="Order">The p for which value = limit + C·stepᵖ passes through all three.</param>
/// <param name="Limit">That limit.</param>
/// <param name="Uncertainty">
/// A band around the finest value that should hold the true limit, in the quantity's own unit.
/// </param>
internal sealed record Extrapolation(
    Behaviour Behaviour,
    double? Order = null,
    double? Limit = null,
    double? Uncertainty = null
)
{
    // Roache's factors of safety, for an order that three runs confirm and for one that they do not.
    private const double Safety = 1.25;
    private const double WideSafety = 3;

    // A change that is 2⁻⁶⁴ of the one before is below rounding, so no higher order can be told from this one.
    private const double HighestOrder = 64;

    /// <param name="points">
    /// Three steps in falling order, with their values. The ratios between the steps may differ.
    /// </param>
    /// <param name="expectedOrder">The order that theory gives.</param>
    /// <param name="noise">Changes no larger than this mean nothing.</param>
    public static Extrapolation Of(ReadOnlySpan<(double Step, double Value)> points, double expectedOrder, double noise)
    {
        double earlier = points[1].Value - points[0].Value;
        double later = points[2].Value - points[1].Value;
        if (Math.Abs(earlier) <= noise && Math.Abs(later) <= noise)
        {
            return new Extrapolation(Behaviour.Unchanged, null, points[2].Value, noise);
        }

        if (Math.Sign(earlier) * Math.Sign(later) < 0)
        {
            return Math.Abs(later) < Math.Abs(earlier)
                ? new Extrapolation(Behaviour.Oscillating, Uncertainty: WideSafety * Math.Abs(earlier) / 2)
                : new Extrapolation(Behaviour.Diverging);
        }

        // A power law makes the ratio of the two changes a rising function of p, so there is one order or none.
        double coarse = points[0].Step / points[1].Step;
        double fine = points[1].Step / points[2].Step;
        double Mismatch(double p) => ((Math.Pow(coarse, p) - 1) / (1 - Math.Pow(fine, -p))) - Math.Abs(earlier / later);
        const double LowestOrder = 1e-6;
        if (Mismatch(LowestOrder) >= 0)
        {
            return new Extrapolation(Behaviour.Diverging);
        }

        double order =
            Mismatch(HighestOrder) > 0
                ? Bisection.FindRoot(p => Math.Atan(Mismatch(p)), LowestOrder, HighestOrder, 1e-10)
                : HighestOrder;
        double Remainder(double p) => later / (Math.Pow(fine, p) - 1);
        double limit = points[2].Value + Remainder(order);

        // An observed order above the expected one falls back to it on finer runs, and would promise too small an
        // error.
        double band = Safety * Math.Abs(Remainder(Math.Min(order, expectedOrder)));
        return Math.Abs(order - expectedOrder) <= Trend.OrderSlack * expectedOrder
            ? new Extrapolation(Behaviour.Asymptotic, order, limit, band)
            : new Extrapolation(Behaviour.NonAsymptotic, order, limit, Wide());

        // An order above the expected one is taken for errors that cancel by chance: the band then rests on the earlier
        // change.
        double Wide() =>
            WideSafety
            * Math.Abs(
                order < expectedOrder
                    ? Remainder(order)
                    : earlier / ((Math.Pow(coarse, expectedOrder) - 1) * Math.Pow(fine, expectedOrder))
            );
    }
}
