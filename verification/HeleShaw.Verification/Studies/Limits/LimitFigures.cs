using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Shows a limit study's errors, and where in the domain they lie.</summary>
internal static class LimitFigures
{
    private const string Percent = "+0.000%;−0.000%;0.000%";

    public static Table Errors(IReadOnlyList<Scenario> runs, IReadOnlyList<GaugeSeries> series) =>
        new(
            "Errors",
            [new("cells"), new("steps", "0"), .. series.Select(one => new Column(one.Gauge.Name, Percent))],
            [
                .. runs.Select(
                    (run, i) =>
                        (Cell[])
                            [
                                string.Join(" × ", run.Grid.Cells),
                                run.Steps,
                                .. series.Select(one => (Cell)one.Runs[i].Error),
                            ]
                ),
                ["limit", default, .. series.Select(one => (Cell)one.Limit.Value)],
                ["band", default, .. series.Select(one => (Cell)one.Band)],
            ]
        );

    public static LinePlot Plot(IReadOnlyList<GaugeSeries> series)
    {
        double[] steps = [0, .. series[0].Runs.Select(run => run.Step).Reverse()];
        return new LinePlot(
            "Errors and their limits",
            "Signed errors as τ and h shrink together. The points at 0 are the extrapolated limits.",
            new Axis("time step τ"),
            new Axis("error, %"),
            [
                .. series.Select(one => new Series(
                    one.Gauge.Name.Replace("conserved ", "", StringComparison.Ordinal),
                    steps,
                    [100 * one.Limit.Value, .. one.Runs.Select(run => 100 * run.Error).Reverse()],
                    SeriesStyle.LineAndMarkers
                )),
                new("no error", [0, steps[^1]], [0, 0], SeriesStyle.Reference),
            ]
        );
    }

    /// <summary>The finest density against the true one: along a line in 1-D and 3-D, and as a map in 2-D.</summary>
    public static Figure Difference(EndState finest, EndState truth)
    {
        Grid grid = finest.Grid;
        ImmutableArray<double> exact = new ValuesShape(truth.Grid.Cells, truth.Density).On(grid);
        if (grid.Dimension == 2)
        {
            double[] excess = [.. finest.Density.Zip(exact, (computed, right) => computed - right)];
            return new FieldMap(
                "Error of the density",
                "The finest run's density less the true one.",
                grid.Cells[0],
                grid.Cells[1],
                grid.Size[0],
                grid.Size[1],
                Palette.Diverging,
                -1,
                1,
                [Frame.Of("", excess, -1, 1)]
            );
        }

        int[] line = grid.LineThrough([.. grid.Size.Select(_ => 0.0)]);
        return new LinePlot(
            "Density",
            "The finest run's density and the true one, along the flow's first axis.",
            new Axis("position"),
            new Axis("density"),
            [
                Fields.Profile("computed", grid, line, cell => finest.Density[cell]),
                Fields.Profile("true", grid, line, cell => exact[cell]) with
                {
                    Style = SeriesStyle.Reference,
                },
            ]
        );
    }
}
