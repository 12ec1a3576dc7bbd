namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The narrowest and the widest band that a study may use. Both follow from the problem alone.</summary>
/// <param name="Floor">What the finest run cannot resolve, however smoothly the errors fall.</param>
/// <param name="Cap">The most that noise can excuse.</param>
internal sealed record BandLimits(double Floor, double Cap)
{
    // A solver may decide its tolerances and its substeps by a rule that does not tighten with h.
    private const double Least = 1e-3;

    // No noise excuses more; the mildest mistake at a wall or an obstacle is twice this.
    private const double Most = 0.15;

    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    /// <param name="isPressure">A pressure grows with the square of a tumour's size, so it has twice the floor.</param>
    public static BandLimits Of(double cell, bool isPressure)
    {
        // The floor is a front misplaced by a twentieth of a cell. A noisy flat front may end a cell and a half off;
        // along a curved one, which has fewer cells to cross, most of that cancels.
        double floor = (Least + (cell / 20)) * (isPressure ? 2 : 1);
        double cap = Math.Min(Most, floor + Math.Min(1.5 * cell, 0.02 + (cell / 4)));
        return new BandLimits(Math.Min(floor, cap), cap);
    }
}

/// <summary>Where four signed errors go as τ and h vanish, and how far from 0 that may be for a right solver.</summary>
/// <param name="Value">The limit.</param>
/// <param name="Band">Its allowed distance from 0.</param>
/// <param name="Farthest">The largest size that the limit could be given; an added error must outweigh it too.</param>
/// <param name="Noisy">Whether the runs scatter so much that the band is its cap.</param>
internal sealed record LimitEstimate(double Value, double Band, double Farthest, bool Noisy)
{
    // With four runs a scatter is small by chance now and then. At this factor that happens to about one noisy series
    // in 200, and smooth first-order series still get the floor.
    private const double Safety = 5;

    /// <param name="errors">Those of four runs.</param>
    /// <param name="limits">The band's floor and cap.</param>
    public static LimitEstimate Of(Trend errors, BandLimits limits)
    {
        double limit = errors.Last(3).Limit;
        double scatter = Math.Max(Math.Abs(limit - errors.Last(2).Limit), Math.Abs(limit - errors.Over(..3).Limit));
        double band = Math.Max(limits.Floor, Safety * scatter);
        if (!(band > limits.Cap))
        {
            return new LimitEstimate(limit, band, Math.Abs(limit), Noisy: false);
        }

        // A parabola magnifies noise tenfold, so a line over a long base, or the finest run itself, may be nearer the
        // truth.
        Trend longBase = errors with { Points = [errors.Points[1], errors.Points[3]] };
        double[] candidates = [limit, longBase.Limit, errors.Finest];
        return new LimitEstimate(candidates.MinBy(Math.Abs), limits.Cap, candidates.Max(Math.Abs), Noisy: true);
    }
}
