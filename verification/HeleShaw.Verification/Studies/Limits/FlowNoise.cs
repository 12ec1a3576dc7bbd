using MathNet.Numerics.Statistics;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What all quantities of one flow tell of a solver's noise. Four runs of one quantity tell too little: they lie on a
/// smooth curve by chance now and then.
/// </summary>
/// <param name="Totals">The errors of the mass and the moments.</param>
/// <param name="Shapes">The errors of the centre and the harmonics.</param>
internal sealed record FlowNoise(IReadOnlyList<Trend> Totals, IReadOnlyList<Trend> Shapes)
{
    /// <summary>False if the coarsest grid is too coarse for one quantity's scatter to tell of another's.</summary>
    public bool IsResolved { get; init; } = true;

    /// <summary>The most that any error changes over the three finest runs.</summary>
    public double Spread { get; } = Totals.Concat(Shapes).Select(SpreadOf).DefaultIfEmpty().Max();

    /// <summary>
    /// How far the errors of shape stray from a line in τ, scaled to the finest run. A lasting error is no noise. But a
    /// flat front has only its centre, which leaves too little to judge by unless the line goes through 0.
    /// </summary>
    public double Jitter { get; } = Typical(Shapes.Select(trend => Stray(trend, throughZero: Shapes.Count == 1)));

    public static double SpreadOf(Trend errors)
    {
        double[] values = [.. errors.Last(3).Points.Select(point => point.Value)];
        return values.Max() - values.Min();
    }

    /// <summary>
    /// The least scatter to believe of any one extrapolation in powers of τ^power. A flat front has three quantities,
    /// which share the noise of its edges. The many of a curved one have their own, so only part of theirs counts.
    /// </summary>
    public double Scatter(double power)
    {
        double typical = Typical(Totals.Concat(Shapes).Select(trend => LimitEstimate.Scatter(Stretched(trend, power))));
        return IsResolved ? typical * (Shapes.Count == 1 ? 1 : 0.6) : 0;
    }

    public static Trend Stretched(Trend trend, double power) =>
        trend with
        {
            Points = [.. trend.Points.Select(point => (Math.Pow(point.Step, power), point.Value))],
        };

    private static double Stray(Trend errors, bool throughZero)
    {
        double offset = throughZero ? 0 : LimitEstimate.FittedLine(errors);
        double[] slopes = [.. errors.Points.Select(point => (point.Value - offset) / point.Step)];
        return errors.Points[^1].Step * slopes.StandardDeviation();
    }

    private static double Typical(IEnumerable<double> sizes) => sizes.DefaultIfEmpty().RootMeanSquare();
}
