using HeleShaw.Results.Flows;
using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Shows a limit study's errors, and where in the domain they lie.</summary>
internal static class LimitFigures
{
    private const string Signed = "+0.000%;−0.000%;0.000%";
    private const string Size = "0.000%";

    public static Table Errors(
        IReadOnlyList<ComputedRun> runs,
        ErrorSeries series,
        IEnumerable<LimitEstimate> limits,
        IEnumerable<FieldErrors> fields
    )
    {
        FilledColumn Quantity(LimitEstimate one) =>
            one
                .Values.Append(one.Value)
                .Select(value => (double?)Shown(one, value))
                .Append(Shown(one, one.Band) is <= Percent.Widest and var band ? band : null)
                .Column(one.Name, value => value, one.IsScalar ? Signed : Size);
        FilledColumn Field(FieldErrors one) =>
            one
                .Errors.Cast<double?>()
                .Concat([null, FieldRules.Mean(one, series).Max])
                .Column($"{one.Name} in each cell", value => value, Size);
        IEnumerable<string> cells = runs.Select(run => string.Join(" × ", run.Domain.Grid.Cells));
        FilledColumn steps = runs.Select(run => (double?)run.Steps)
            .Concat([null, null])
            .Column("steps", count => count, "0");
        return Table.Of(
            "Errors",
            [
                cells.Concat(["limit", "band"]).Column("cells", text => text),
                .. runs[0].Steps is null ? [] : new[] { steps },
                .. limits.Select(Quantity),
                .. fields.Select(Field),
            ]
        );
    }

    public static LinePlot Plot(ErrorSeries series, IEnumerable<LimitEstimate> limits)
    {
        double[] steps = [0, .. series.Spacings.Reverse()];
        return new LinePlot(
            "Errors and their limits",
            "The errors as the runs get finer. The points at 0 are their estimated limits.",
            new Axis("cell size h"),
            new Axis("error, %"),
            [
                .. limits.Select(one => new Series(
                    one.Name.Replace("conserved ", "", StringComparison.Ordinal),
                    steps,
                    [.. one.Values.Append(one.Value).Reverse().Select(value => 100 * Shown(one, value))],
                    SeriesStyle.LineAndMarkers
                )),
                new("no error", [0, steps[^1]], [0, 0], SeriesStyle.Reference),
            ]
        );
    }

    /// <summary>The finest run's field beside the true one: as maps in 2-D, and along a line otherwise.</summary>
    public static Figure[] Comparison(FieldPair field) =>
        field.Domain.Grid.Cells is [int x, int y] && Math.Max(x, y) <= 4 * Math.Min(x, y)
            ? ErrorFigures.Maps(field.Name, field.Domain, field.Computed, field.True)
            : [Profiles(field)];

    private static double Shown(LimitEstimate limit, double error) => limit.IsScalar ? Percent.Share(error) : error;

    /// <summary>Along the longest axis, through the cell with the largest error.</summary>
    private static LinePlot Profiles(FieldPair field)
    {
        Grid grid = field.Domain.Grid;
        int axis = grid.Cells.IndexOf(grid.Cells.Max());
        int stride = grid.Stride(axis);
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
