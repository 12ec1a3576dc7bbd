using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>Computed fields beside the exact ones.</summary>
internal static class ExactFigures
{
    public static IEnumerable<Figure> Of(
        ExactComparison comparison,
        IReadOnlyList<Scenario> runs,
        IReadOnlyList<FlowState> states
    )
    {
        var exact = comparison.Exact;
        var center = comparison.Problem.Center;
        var finest = states[^1];
        Grid grid = finest.Grid;
        (string Label, FlowState State)[] shown =
        [
            .. new[] { 0, runs.Count / 2, runs.Count - 1 }
                .Distinct()
                .Select(i => (Refinement.Place(runs[i]), states[i])),
        ];
        string line = grid.Dimension == 1 ? "" : ", along the line of cells nearest the centre";

        LinePlot Profiles(
            string title,
            string caption,
            string name,
            Func<FlowState, ImmutableArray<double>> field,
            Func<double[], double>? truth,
            double from,
            double to
        )
        {
            int[] Cells(Grid on) =>
                [.. on.LineThrough(center).Where(cell => on.Center(cell, 0) >= from && on.Center(cell, 0) <= to)];
            var series = shown
                .Select(run =>
                    Fields.Profile(run.Label, run.State.Grid, Cells(run.State.Grid), cell => field(run.State)[cell])
                )
                .ToList();
            if (truth is not null)
            {
                double[] through = grid.Point(grid.LineThrough(center)[0]);
                double[] x = [.. Enumerable.Range(0, 321).Select(i => Math.Round(from + ((to - from) * i / 320), 7))];
                series.Add(
                    new Series(
                        "exact",
                        x,
                        [.. x.Select(at => Math.Round(truth([at, .. through[1..]]), 7))],
                        SeriesStyle.Reference
                    )
                );
            }

            return new LinePlot(title, caption, new Axis("x"), new Axis(name), series);
        }

        bool hasPressure = states.All(state => state.HasPressure);
        if (hasPressure)
        {
            yield return Profiles(
                "Pressure profile",
                $"The pressure at the final time{line}.",
                "pressure p",
                state => state.Pressure,
                exact.Pressure,
                0,
                grid.Size[0]
            );
        }

        var (left, right) = Front(
            grid.LineThrough(center),
            grid,
            exact,
            states[0].Grid.Spacing,
            comparison.Problem.Likeness.Lambda * runs[0].Tau * runs[0].Tau * runs[0].Steps
        );
        yield return Profiles(
            "Density at the front",
            $"The density around the rightmost front at the final time{line}.",
            "density ρ",
            state => state.Density,
            exact.Density,
            left,
            right
        );

        if (hasPressure && grid.Dimension > 1)
        {
            string plane = grid.Dimension == 2 ? "" : ", in the plane of cells nearest the centre";
            var truth = exact.Pressure is null ? finest.Pressure : grid.Sample(exact.Pressure);
            double top = Math.Max(truth.Max(), finest.Pressure.Max());
            FieldMap Map(string title, ImmutableArray<double> pressure) =>
                Fields.LevelSets(title, $"Level sets at the final time{plane}.", finest.Domain, pressure, top, center);

            yield return Map($"Pressure after {shown[^1].Label}", finest.Pressure);
            if (exact.Pressure is not null)
            {
                yield return Map("Exact pressure", truth);
            }
        }
    }

    /// <summary>
    /// A window around the last jump of the exact density, wide enough for the coarsest run's cells and time error.
    /// </summary>
    private static (double Left, double Right) Front(
        int[] line,
        Grid grid,
        ExactState exact,
        double coarsestCell,
        double timeError
    )
    {
        double outside = exact.Density(grid.Point(line[^1]));
        double front = grid.Center(line.LastOrDefault(cell => exact.Density(grid.Point(cell)) != outside), 0);
        double margin = (4 * coarsestCell) + (3 * timeError);
        return (Math.Max(0, front - margin), Math.Min(grid.Size[0], front + margin));
    }
}
