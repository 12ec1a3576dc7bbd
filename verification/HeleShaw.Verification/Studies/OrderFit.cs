using MathNet.Numerics;

namespace HeleShaw.Verification.Studies;

/// <summary>Orders of convergence from signed errors. NaN means that there is none, and never passes a bound.</summary>
internal static class OrderFit
{
    /// <summary>
    /// The least-squares slope of log |error| against log step. Errors that vanish or change sign follow no power law,
    /// however straight their sizes lie, so they give NaN, as do fewer than two different steps.
    /// </summary>
    public static double Slope(IReadOnlyList<(double Step, double Error)> points)
    {
        bool oneSign = points.All(point => point.Error > 0) || points.All(point => point.Error < 0);
        return oneSign && points.DistinctBy(point => point.Step).Count() >= 2
            ? Fit.Line(
                [.. points.Select(point => Math.Log(point.Step))],
                [.. points.Select(point => Math.Log(Math.Abs(point.Error)))]
            ).B
            : double.NaN;
    }

    /// <summary>The slope from each point's predecessor to it; NaN for the first.</summary>
    public static double[] Pairwise(IReadOnlyList<(double Step, double Error)> points) =>
        [.. points.Select((point, i) => i == 0 ? double.NaN : Slope([points[i - 1], point]))];

    /// <summary>
    /// The largest error that any earlier point predicts for the last one, if errors fall at the given order.
    /// </summary>
    public static double Envelope(IReadOnlyList<(double Step, double Error)> points, double order) =>
        points
            .SkipLast(1)
            .Select(point => Math.Abs(point.Error) * Math.Pow(points[^1].Step / point.Step, order))
            .Aggregate(0.0, Math.Max);
}
