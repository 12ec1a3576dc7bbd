using HeleShaw.Results;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Shows a limit study's errors, and where in the domain they lie.</summary>
internal static class LimitFigures
{
    private const string Percent = "+0.000%;−0.000%;0.000%";

    public static Table Errors(Refinement runs, IReadOnlyList<GaugeSeries> series)
    {
        FilledColumn cells = runs.Column("cells", run => string.Join(" × ", run.Grid.Cells));
        var table = Table.Of("Errors", [cells, runs.StepsColumn, .. series.Select(one => one.Errors.Column(Percent))]);
        Cell[] limits = ["limit", default, .. series.Select(one => (Cell)one.Limit.Value)];
        Cell[] bands = ["band", default, .. series.Select(one => (Cell)one.Band)];
        return table with { Rows = [.. table.Rows, limits, bands] };
    }

    public static LinePlot Plot(IReadOnlyList<GaugeSeries> series)
    {
        double[] steps = [0, .. series[0].Errors.Points.Select(run => run.Step).Reverse()];
        return new LinePlot(
            "Errors and their limits",
            "Signed errors as τ and h shrink together. The points at 0 are the extrapolated limits.",
            new Axis("time step τ"),
            new Axis("error, %"),
            [
                .. series.Select(one => new Series(
                    one.Gauge.Name.Replace("conserved ", "", StringComparison.Ordinal),
                    steps,
                    [100 * one.Limit.Value, .. one.Errors.Points.Select(run => 100 * run.Value).Reverse()],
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
            const string Caption = "The finest run's density less the true one.";
            return Fields.Difference("Error of the density", Caption, grid, excess, max: 1);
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
