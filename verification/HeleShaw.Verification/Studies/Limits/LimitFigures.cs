using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Shows a limit study's errors, and where in the domain they lie.</summary>
internal static class LimitFigures
{
    private const string Format = "+0.000%;−0.000%;0.000%";

    public static Table Errors(Refinement runs, IReadOnlyList<GaugeSeries> series, IReadOnlyList<FieldSeries> fields)
    {
        FilledColumn Signed(GaugeSeries one) =>
            Values(one)
                .Append(one.Limit.Value)
                .Append(one.Band)
                .Column(one.Gauge.Name, value => Percent.Share(value), Format);
        FilledColumn Norms(FieldSeries one) =>
            one
                .Errors.Points.Select(point => (double?)point.Value)
                .Concat([null, one.Measurement.Max])
                .Column($"{one.Errors.Name} in each cell", value => value, "0.000%");
        IEnumerable<string> cells = runs.Select(run => string.Join(" × ", run.Grid.Cells));
        return Table.Of(
            "Errors",
            [
                cells.Concat(["limit", "band"]).Column("cells", text => text),
                runs.Select(run => (double?)run.Steps).Concat([null, null]).Column("steps", steps => steps, "0"),
                .. series.Select(Signed),
                .. fields.Select(Norms),
            ]
        );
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
                    [.. Values(one).Append(one.Limit.Value).Reverse().Select(value => 100 * Percent.Share(value))],
                    SeriesStyle.LineAndMarkers
                )),
                new("no error", [0, steps[^1]], [0, 0], SeriesStyle.Reference),
            ]
        );
    }

    /// <summary>The finest run's field beside the true one: as maps in 2-D, and along a line otherwise.</summary>
    public static Figure[] Comparison(FieldPair field)
    {
        Grid grid = field.Domain.Grid;
        if (grid.Dimension != 2 || grid.Cells.Max() > 4 * grid.Cells.Min())
        {
            return [Profiles(field)];
        }

        double peak = Math.Max(field.True.Max(), field.Computed.Max());
        double worst = Math.Max(field.Error.Max(Math.Abs), peak / 100);
        FieldMap Map(string title, string caption, ImmutableArray<double> values) =>
            Fields.LevelSets(title, caption, field.Domain, values, peak) with
            {
                Palette = field.Name == Gauge.Pressure ? Palette.LevelSets : Palette.Density,
            };
        return
        [
            Map($"Computed {field.Name}", $"The finest run's {field.Name}.", field.Computed),
            Map($"True {field.Name}", $"The true {field.Name} on the same cells.", field.True),
            Fields.Difference(
                $"Error of the {field.Name}",
                $"The finest run's {field.Name} less the true one.",
                grid,
                field.Error,
                worst
            ),
        ];
    }

    private static IEnumerable<double> Values(GaugeSeries series) => series.Errors.Points.Select(point => point.Value);

    /// <summary>Along the longest axis, through the cell with the largest error.</summary>
    private static LinePlot Profiles(FieldPair field)
    {
        Grid grid = field.Domain.Grid;
        int axis = grid.Cells.IndexOf(grid.Cells.Max());
        int stride = grid.Cells.Skip(axis + 1).Aggregate(1, (product, count) => product * count);
        int worst = Enumerable.Range(0, grid.CellCount).MaxBy(cell => Math.Abs(field.Error[cell]));
        int[] line =
        [
            .. Enumerable.Range(0, grid.Cells[axis]).Select(i => worst + ((i - grid.IndexAlong(worst, axis)) * stride)),
        ];

        // Every cell is drawn, or a sawtooth could hide.
        Series Along(string label, ImmutableArray<double> values, SeriesStyle style) =>
            new(
                label,
                [.. line.Select(cell => Math.Round(grid.Center(cell, axis), 7))],
                [.. line.Select(cell => Math.Round(values[cell], 7))],
                style
            );
        return new LinePlot(
            $"Computed and true {field.Name}",
            $"The finest run's {field.Name} and the true one"
                + (grid.Dimension > 1 ? ", on the line through the largest error." : "."),
            new Axis($"{"xyz"[axis]}"),
            new Axis(field.Name),
            [Along("computed", field.Computed, SeriesStyle.Line), Along("true", field.True, SeriesStyle.Reference)]
        );
    }
}
