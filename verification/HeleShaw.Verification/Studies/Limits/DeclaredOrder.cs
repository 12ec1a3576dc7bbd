using MathNet.Numerics.RootFinding;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Holds a solver to the order that it declares. It reads the changes from run to run, which a model error leaves
/// alone.
/// </summary>
internal static class DeclaredOrder
{
    // Ten times what a hundred steps leave at the usual tolerance of 1e-8.
    private const double Noise = 1e-5;

    // Changes below this may be rounding, or the digits of a file.
    private const double Rounding = 1e-9;

    // The orders from the coarser and the finer three runs of a clean series agree this well.
    private const double Clean = 0.2;

    /// <summary>None unless the series has a mass, and enforces the order.</summary>
    public static Measurement[] Of(Trend? mass, ErrorSeries series) =>
        mass is null || series.Pace is not double pace
            ? []
            :
            [
                LastChange(mass, series.Order, series.Cell, pace),
                Shortfall(mass, series.Order, series.Quantities[0].ReferenceError + series.ModelError),
            ];

    /// <summary>
    /// The order at which the changes of four runs fall; NaN unless both triples give nearly the same.
    /// </summary>
    public static double Measured(Trend errors, double within = 0.5)
    {
        double finer = OfChanges(errors.Last(3));
        return Math.Abs(finer - OfChanges(errors.Over(..3))) <= within ? finer : double.NaN;
    }

    /// <summary>How far the order of a clean series is below the declared one; 0 for any other series.</summary>
    public static Measurement Shortfall(Trend errors, double order, double lasting)
    {
        double shortfall = order - OfCleanSeries(errors, lasting);
        return new Measurement(
            "mass: shortfall of the order",
            shortfall > 0 ? shortfall : 0,
            MeasurementKind.Margin
        ).AtMost(
            order - Least(order),
            Invariant($"errors that follow one power of τ do so at order {Least(order)} or more")
        );
    }

    /// <param name="errors">Those of three or more runs.</param>
    /// <param name="order">The declared order.</param>
    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="pace">Its 4τλ.</param>
    public static Measurement LastChange(Trend errors, double order, double cell, double pace)
    {
        var runs = errors.Points;
        double Change(int i) => Math.Abs(runs[i].Value - runs[i - 1].Value);
        double Span(int i) => Math.Pow(runs[i - 1].Step, Least(order)) - Math.Pow(runs[i].Step, Least(order));
        int last = runs.Length - 1;
        double predicted = Enumerable.Range(1, last - 1).Max(i => Change(i) * Span(last) / Span(i));

        // Errors in time and in space may cancel on the coarser runs, so a change of the size that the order gives them
        // passes too. Noise may put each of the last two runs a cell of its own off, in opposite directions.
        double usual = Noise + (2 * (Math.Pow(cell, order) + Math.Pow(pace, order)));
        return new Measurement("mass: last change", Change(last), MeasurementKind.Margin).AtMost(
            Math.Max(predicted, usual),
            Invariant(
                $"at the declared order {order}, changes fall at order {Least(order)} or more from some coarser run, "
            ) + "or are as small as that order makes them"
        );
    }

    /// <summary>
    /// The order of errors that follow one power of τ down to 0, which noise does not imitate; or NaN.
    /// </summary>
    /// <param name="errors">Those of four runs.</param>
    /// <param name="lasting">What may be left of them in the limit.</param>
    private static double OfCleanSeries(Trend errors, double lasting)
    {
        double order = Measured(errors, Clean);
        ((double coarser, double before), (double finest, double last)) = (errors.Points[^2], errors.Points[^1]);
        double limit = last - ((before - last) / (Math.Pow(coarser / finest, order) - 1));
        bool isLarge = Math.Abs(errors.Points[0].Value - last) > Noise;
        return isLarge && Math.Abs(limit) <= (Math.Abs(last) / 3) + lasting ? order : double.NaN;
    }

    /// <summary>Halfway to the next lower order, or to none.</summary>
    private static double Least(double order) => Math.Max(order - 0.5, order / 2);

    /// <summary>
    /// The q with which a + bτ^q passes through three points; NaN if they do not fall towards a limit.
    /// </summary>
    private static double OfChanges(Trend errors)
    {
        var runs = errors.Points;
        double first = runs[0].Value - runs[1].Value;
        double second = runs[1].Value - runs[2].Value;
        double Miss(double order) =>
            ((Math.Pow(runs[0].Step / runs[1].Step, order) - 1) / (1 - Math.Pow(runs[2].Step / runs[1].Step, order)))
            - (first / second);
        return
            Math.Abs(second) > Rounding
            && double.IsFinite(first)
            && Brent.TryFindRoot(
                Miss,
                0.05,
                SolverInfo.MostOrder + 1,
                accuracy: 1e-6,
                maxIterations: 100,
                out double found
            )
            ? found
            : double.NaN;
    }
}
