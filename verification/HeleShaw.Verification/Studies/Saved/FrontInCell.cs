using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Verification.Studies.Saved;

/// <summary>
/// Under the hard constraint, a solver's pressure often ends at the first centre that is not full. In 1-D, on grids that
/// double, those centres may lie on a line in h that ends up to a finest cell from the front. The extrapolated pressure
/// of a right solver is then off, with no scatter to show it.
/// </summary>
internal static class FrontInCell
{
    /// <summary>Widens the pressure's band by what one cell of the finest run changes.</summary>
    public static ErrorSeries Allow(ErrorSeries series, TrueState finest)
    {
        ImmutableArray<double> p = finest.Pressure;
        if (!series.IsFlat || !finest.Model.IsHard || p.Max() <= 0)
        {
            return series;
        }

        // Moving the front by a cell changes p by at most its largest fall in a cell. The quantity is weighted by p.
        double fall = Fields
            .Faces(finest.Domain)
            .Select(face => Math.Abs(p[face.Lower] - p[face.Upper]))
            .DefaultIfEmpty()
            .Max();
        double error = fall * p.Sum() / p.Sum(value => value * value);
        return series with
        {
            Quantities =
            [
                .. series.Quantities.Select(one => one.Name == Names.Pressure ? one with { FrontError = error } : one),
            ],
        };
    }
}
