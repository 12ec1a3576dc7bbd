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

    /// <summary>How far the errors of shape stray from a multiple of τ, scaled to the finest run.</summary>
    public double Jitter { get; } =
        Typical(
            Shapes.Select(trend =>
                trend.Points[^1].Step * trend.Points.Select(point => point.Value / point.Step).StandardDeviation()
            )
        );

    public static double SpreadOf(Trend errors)
    {
        double[] values = [.. errors.Last(3).Points.Select(point => point.Value)];
        return values.Max() - values.Min();
    }

    /// <summary>The scatter of the extrapolations in powers of τ^power.</summary>
    public double Scatter(double power) =>
        IsResolved ? Typical(Totals.Concat(Shapes).Select(trend => LimitEstimate.Scatter(Stretched(trend, power)))) : 0;

    public static Trend Stretched(Trend trend, double power) =>
        trend with
        {
            Points = [.. trend.Points.Select(point => (Math.Pow(point.Step, power), point.Value))],
        };

    private static double Typical(IEnumerable<double> sizes) => sizes.DefaultIfEmpty().RootMeanSquare();
}
