using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Sampling the initial shapes misplaces a flat front by a part of a cell. On a few series of grids those parts happen
/// to lie on a line, which extrapolates like a mistake. This tries the usual ways of sampling on such a failure.
/// </summary>
internal static class SampledStart
{
    public const string Note =
        "The errors are smoothest if the solver samples the initial shapes at points, so the effect of that start is "
        + "taken out of them. Hand in the start to have it measured.";

    /// <summary>The series less a start that passes it with narrower bands, as a wrong guess only adds noise; or null.</summary>
    public static ErrorSeries? Explaining(
        ErrorSeries failed,
        IEnumerable<(Scenario Posed, ComputedRun Run)> runs,
        Func<ComputedRun[], ErrorSeries> measure
    )
    {
        bool isPossible =
            failed is { IsFlat: true, HasStart: false, IsEntropic: false }
            && failed.Fields[0].Errors[^1] < FieldRules.MisplacedFront(failed);
        IEnumerable<ErrorSeries> guesses =
            from way in isPossible ? Enum.GetValues<Sampling>() : []
            let guess = measure([
                .. runs.Select(one =>
                    one.Run with
                    {
                        OwnStart = [.. Raster.Samples(one.Posed.Grid, one.Posed.Initial, way)],
                        Given = one.Posed.Draw().Density,
                    }
                ),
            ])
            select guess with
            {
                Quantities = [.. guess.Quantities.Where(one => one.Name != Names.Start)],
                Fields = failed.Fields,
            };
        return guesses.FirstOrDefault(guess =>
            new LimitVerdict(guess) is { Passes: true } verdict && verdict.Width < new LimitVerdict(failed).Width
        );
    }
}
