using HeleShaw.Scenarios.Solving;
using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>
/// Draws a geodesic with a time slider. A line becomes a strip, beside its profiles. A volume is averaged along each
/// axis in turn, since moving mass would leave any one slice.
/// </summary>
internal static class GeodesicFigures
{
    private const int MaxProfiles = 9;
    private const int MaxFrames = 61;
    private const int MaxStoredPixels = 1 << 21;

    public static IEnumerable<Figure> Of(Geodesic path, GeodesicStep[] steps) =>
        path.Grid.Dimension switch
        {
            1 => [Map(path, steps, 0, 1) with { SizeY = path.Grid.Size[0] / 5, YLabel = "" }, Profiles(path, steps)],
            2 => [Map(path, steps, 0, 1)],
            _ => [Map(path, steps, 0, 1), Map(path, steps, 0, 2), Map(path, steps, 1, 2)],
        };

    /// <summary>At most so many of the steps, about evenly spaced, with the first and the last.</summary>
    public static GeodesicStep[] Evenly(GeodesicStep[] steps, int most)
    {
        int every = (steps.Length + most - 3) / (most - 1);
        return [.. steps.Where(step => step.Step % every == 0 || step == steps[^1])];
    }

    private static string Label(GeodesicStep step) => Invariant($"t = {step.Time:G6}");

    private static FieldMap Map(Geodesic path, GeodesicStep[] steps, int across, int up)
    {
        Grid grid = path.Grid;
        int[] axes = up < grid.Dimension ? [across, up] : [across];
        var plane = new Grid([.. axes.Select(axis => grid.Cells[axis])], [.. axes.Select(axis => grid.Size[axis])]);
        double depth = (double)grid.CellCount / plane.CellCount;
        int[] below =
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell =>
                    axes.Aggregate(0, (flat, axis) => (flat * grid.Cells[axis]) + grid.IndexAlong(cell, axis))
                ),
        ];
        View view = View.Of(new Domain(plane), [])[0];
        double unit = Unit(steps);
        (string Label, double[] Pixels) Picture(GeodesicStep step)
        {
            var means = new double[plane.CellCount];
            foreach ((int cell, double density) in path.DensityAt(step.Time).Index())
            {
                means[below[cell]] += density / unit / depth;
            }

            return (Label(step), Array.ConvertAll(view.Sample([.. means]), pixel => unit * pixel));
        }

        int most = Math.Min(MaxFrames, MaxStoredPixels / view.Blocked.Length);
        (string Label, double[] Pixels)[] frames = [.. Evenly(steps, most).Select(Picture)];
        double top = frames.Max(frame => frame.Pixels.Max());
        FieldMap map = view.Map(
            grid.Dimension == 3 ? $"Density, averaged along {"xyz"[3 - across - up]}" : "Density",
            "From the first density to the second, on one colour scale.",
            Palette.Density,
            0,
            top,
            frames.Select(frame => Frame.Of(frame.Label, frame.Pixels, 0, top))
        );
        return map with { XLabel = $"{"xyz"[across]}", YLabel = $"{"xyz"[up]}" };
    }

    private static LinePlot Profiles(Geodesic path, GeodesicStep[] steps)
    {
        View view = View.Of(new Domain(path.Grid), [])[0];
        double unit = Unit(steps);
        Series Profile(GeodesicStep step)
        {
            float[] pixels = view.Sample([.. path.DensityAt(step.Time).Select(density => density / unit)]);
            return new Series(Label(step), view.Abscissas(), Array.ConvertAll(pixels, pixel => unit * pixel));
        }

        return new LinePlot(
            "Profiles",
            $"From the first density to the second.{view.Remark}",
            new Axis("x"),
            new Axis("density"),
            [.. Evenly(steps, MaxProfiles).Select(Profile)]
        )
        {
            Sequential = true,
        };
    }

    // A view samples in single precision, whose range a density in the user's own unit may leave.
    private static double Unit(GeodesicStep[] steps) => Math.Max(steps.Max(step => step.MaxDensity), double.Epsilon);
}
