namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The narrowest and the widest band that a study may use.</summary>
/// <param name="Floor">What the finest run cannot resolve, however smoothly the errors fall.</param>
/// <param name="Cap">The most that noise can excuse. No noise raises it beyond a few cells.</param>
internal sealed record BandLimits(double Floor, double Cap)
{
    /// <summary>The cap for a solver with no noise in its shape. A wider band makes a series noisy.</summary>
    public double QuietCap { get; init; } = Cap;

    // A solver may decide its tolerances and its substeps by a rule that does not tighten with h.
    private const double Least = 1e-3;

    // No noise excuses more; the mildest mistake at a wall or an obstacle is twice this.
    private const double Most = 0.15;

    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="isPressure">A pressure grows with the square of a tumour's size, so it has twice the floor.</param>
    /// <param name="spread">How much the errors change over the finer runs, which bounds what the grid does.</param>
    /// <param name="jitter">The noise in the finest run's shape, which a wrong coefficient does not cause.</param>
    public static BandLimits Of(
        double cell,
        bool isPressure,
        double spread = double.PositiveInfinity,
        double jitter = 0
    )
    {
        // The floor is a front misplaced by a twentieth of a cell. A noisy flat front may end a cell and a half off;
        // along a curved one, which has fewer cells to cross, most of that cancels.
        double Floor(double ofGrid) => (Least + ofGrid) * (isPressure ? 2 : 1);
        double quiet = Math.Min(Most, Floor(cell / 20) + Math.Min(1.5 * cell, 0.02 + (cell / 4)));

        // A front that starts a cell off ends two or three off, and a line through the runs magnifies that.
        double cap = Math.Min(Most, quiet + Math.Min(3 * cell, 6 * jitter));
        return new BandLimits(Math.Min(Floor(Math.Min(cell / 20, spread)), quiet), cap) { QuietCap = quiet };
    }
}

/// <summary>Where four signed errors go as τ and h vanish, and how far from 0 that may be for a right solver.</summary>
/// <param name="Value">The limit.</param>
/// <param name="Band">Its allowed distance from 0.</param>
/// <param name="Caught">An added error that would have broken the band, although it changes the scatter too.</param>
/// <param name="CaughtAtCap">One that would have done so at any scatter.</param>
/// <param name="Noisy">Whether the runs scatter so much that the band is its cap.</param>
internal sealed record LimitEstimate(double Value, double Band, double Caught, double CaughtAtCap, bool Noisy)
{
    // A limit exceeds five times its own scatter in about one noisy flow in 100, and a run has thirty. So the scatter
    // of the flow's other quantities counts too, as it is seldom small for all of them by chance.
    private const double Safety = 5;

    // A mistake moves the front to other places in its cells, and so may double the scatter and raise the cap.
    private const double Redrawn = 2;
    private const double RaisedCap = 1.5;

    /// <summary>
    /// The limit's distance from the line through the finest runs, or the parabola through the coarsest.
    /// </summary>
    public static double Scatter(Trend errors)
    {
        double limit = errors.Last(3).Limit;
        return Math.Max(Math.Abs(limit - errors.Last(2).Limit), Math.Abs(limit - errors.Over(..3).Limit));
    }

    /// <param name="errors">Those of four runs.</param>
    /// <param name="limits">The band's floor and cap.</param>
    /// <param name="common">The scatter that the flow's quantities have in common.</param>
    public static LimitEstimate Of(Trend errors, BandLimits limits, double common = 0)
    {
        double limit = errors.Last(3).Limit;
        double scatter = Math.Max(Scatter(errors), common);

        // A parabola magnifies noise tenfold, so a line over a long base or through all runs, or the finest run itself,
        // may be nearer the truth.
        Trend longBase = errors with { Points = [errors.Points[1], errors.Points[3]] };
        double[] candidates = [limit, longBase.Limit, FittedLine(errors), errors.Finest];
        double atCap = (scatter / 4) + (RaisedCap * limits.Cap) + candidates.Max(Math.Abs);
        double widest = Math.Max(limits.Floor, Redrawn * Safety * scatter);
        double caught = widest > limits.QuietCap ? atCap : (scatter / 4) + widest + Math.Abs(limit);
        double band = Math.Max(limits.Floor, Safety * scatter);
        return band > limits.QuietCap
            ? new LimitEstimate(candidates.MinBy(Math.Abs), Math.Min(band, limits.Cap), caught, atCap, Noisy: true)
            : new LimitEstimate(limit, band, caught, atCap, Noisy: false);
    }

    /// <summary>The line of least squares at τ = 0, for noise in proportion to τ.</summary>
    public static double FittedLine(Trend errors) =>
        MathNet
            .Numerics.Fit.Line(
                [.. errors.Points.Select(point => 1 / point.Step)],
                [.. errors.Points.Select(point => point.Value / point.Step)]
            )
            .B;
}
