using HeleShaw.Results;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Holds a solver to the order that it declares. It reads the changes from run to run, which a model error leaves
/// alone.
/// </summary>
internal static class DeclaredOrder
{
    // Halfway to the next lower order.
    private const double Slack = 0.5;

    // Ten times what a hundred steps leave at the usual tolerance of 1e-8.
    private const double Noise = 1e-5;

    /// <param name="errors">Those of three or more runs.</param>
    /// <param name="order">The declared order.</param>
    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="pace">Its 4τλ.</param>
    public static Measurement LastChange(Trend errors, double order, double cell, double pace)
    {
        var runs = errors.Points;
        double Change(int i) => Math.Abs(runs[i].Value - runs[i - 1].Value);
        double Span(int i) => Math.Pow(runs[i - 1].Step, order - Slack) - Math.Pow(runs[i].Step, order - Slack);
        int last = runs.Length - 1;
        double predicted = Enumerable.Range(1, last - 1).Max(i => Change(i) * Span(last) / Span(i));

        // Errors in time and in space may cancel on the coarser runs, so a change of the size that the order gives them
        // passes too.
        double usual = Noise + (Math.Pow(cell, order) / 2) + (2 * Math.Pow(pace, order));
        return new Measurement("mass: last change", Change(last), MeasurementKind.Margin).AtMost(
            Math.Max(predicted, usual),
            Invariant(
                $"at the declared order {order}, changes fall at order {order - Slack} or more from some coarser run, "
            ) + "or are as small as that order makes them"
        );
    }
}
