using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Patterns in how a study's errors change from run to run. Each gives null if it is absent.</summary>
internal static class SeriesPatterns
{
    // The three finest runs must agree this well on a number of cells or steps.
    private const double Agreement = 0.2;

    /// <summary>A centre that is off by the same number of cells on every grid.</summary>
    public static Symptom? Shift(Judgement judged)
    {
        IEnumerable<Symptom> shifts =
            from centre in judged.Gauges
            where centre.Gauge.Lobes == 1
            let length = centre.Gauge.Scale * judged.Truth.Radius
            let cells = Steady(judged, centre, run => length / run.State.Grid.Spacing)
            let halves = Math.Round(2 * cells)
            where Math.Abs(halves) >= 1 && Math.Abs(cells - (halves / 2)) < Agreement / 2
            let amount = Math.Abs(halves) switch
            {
                1 => "half a cell",
                2 => "one cell",
                _ => Invariant($"{Math.Abs(halves) / 2} cells"),
            }
            select new Symptom(
                SymptomKind.Shift,
                $"the answers are shifted by {amount} towards {(cells > 0 ? "higher" : "lower")} "
                    + $"{centre.Gauge.Name[^1]}, "
                    + "as by an index or a layer of ghost cells that is off",
                cells
            );
        return shifts.FirstOrDefault();
    }

    /// <summary>A mass that is off by the same number of steps in every run.</summary>
    public static Symptom? Lead(Judgement judged) =>
        judged.Mass is { } mass && Steady(judged, mass, run => run.Run.Steps) is var steps && double.IsFinite(steps)
            ? new Symptom(SymptomKind.Lead, Invariant($"the mass is {steps:0.0} steps ahead"), Math.Round(steps, 2))
            : null;

    /// <summary>
    /// A harmonic that outweighs the error in mass. Two lobes along an axis are a wrong flux instead.
    /// </summary>
    public static Symptom? Lobes(Judgement judged)
    {
        if (
            judged.Shape is not { Limit.Broken: true, Gauge.Lobes: > 1 } shape
            || shape.Gauge.Name == "harmonic cos 2θ"
            || Math.Abs(shape.Limit.Value) < Math.Abs(judged.Mass?.Limit.Value ?? 0) / 2
        )
        {
            return null;
        }

        string form = shape.Gauge.Lobes == 2 ? "is stretched along a diagonal" : $"grows {shape.Gauge.Lobes} lobes";
        string grid = shape.Gauge.Name is "harmonic cos 4θ" or "harmonic cos 8θ" ? " that follow the grid" : "";
        return new Symptom(
            SymptomKind.Lobes,
            $"a round front {form}{grid}, so its speed depends on its direction",
            shape.Limit.Value
        );
    }

    /// <summary>
    /// Errors that keep falling, but more slowly than the extrapolation assumes. An offset under a first-order error
    /// falls slowly too, but ever more so.
    /// </summary>
    public static Symptom? Slow(Trend errors, double declared)
    {
        double[] orders = errors.PairwiseOrders[^2..];
        double order = orders[1];
        double advised = Math.Max(SolverInfo.LeastOrder, Math.Round(4 * order) / 4);
        bool isSteady = orders[0] > 0.1 && order > 0.9 * orders[0];
        return isSteady && advised < Math.Min(1, declared)
            ? new Symptom(
                SymptomKind.LowOrder,
                Invariant($"the errors fall steadily but slowly, at order {order:0.0}. ")
                    + Invariant($"If the method is of that order, declare \"order\": {advised}"),
                order
            )
            : null;
    }

    /// <summary>Even at order ¼, no later change is over 1.5 times the one before, nor are both together.</summary>
    public static Symptom? Diverging(Judgement judged, GaugeSeries series)
    {
        double[] errors = [.. series.Errors.Points.Select(point => point.Value)];
        bool LeavesAfter(int run) =>
            Math.Abs(errors[3] - errors[run]) > Math.Max(2 * Math.Abs(errors[run] - errors[run - 1]), series.Cap)
            && Math.Abs(errors[3]) > 2 * Math.Min(Math.Abs(errors[run]), Math.Abs(errors[run - 1]));
        int from = LeavesAfter(2) ? 2 : 1;
        return LeavesAfter(from)
            ? new Symptom(
                SymptomKind.Diverging,
                "the errors grow as the runs get finer, as under a fixed limit on iterations, steps or cells: from "
                    + $"{Percent.Signed(errors[from])} in {Describe(judged.Runs[from])} "
                    + $"to {Percent.Signed(errors[3])} in {Describe(judged.Finest)}",
                errors[3]
            )
            : null;
    }

    private static string Describe(RunFields run) =>
        $"{run.Run.Steps} steps on {string.Join(" × ", run.Run.Grid.Cells)} cells";

    /// <summary>The errors in each run's own unit, if the three finest agree on that; otherwise NaN.</summary>
    private static double Steady(Judgement judged, GaugeSeries series, Func<RunFields, double> factor)
    {
        double[] counts = [.. judged.Runs.Zip(series.Errors.Points, (run, point) => point.Value * factor(run)).Skip(1)];
        return counts.Max() - counts.Min() < Agreement ? counts[^1] : double.NaN;
    }
}
