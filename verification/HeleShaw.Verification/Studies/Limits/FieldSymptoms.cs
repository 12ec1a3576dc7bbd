using HeleShaw.References.Laws;
using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Studies.Posing;
using MathNet.Numerics;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What the fields of a series of runs show. Each symptom is measured, and is null unless it accounts for the errors of
/// this series. Whether it is a cause is for <see cref="LikelyCause"/> to say, from all studies.
/// </summary>
internal sealed class FieldSymptoms(IReadOnlyList<ComputedRun> runs, Truth truth, ErrorSeries series)
{
    // The three finest runs must agree this well on a number of cells or steps.
    private const double Agreement = 0.2;

    // Two exponents or factors of a pressure law are the same within this share. Its cells lie on it ten times better.
    private const double SameLaw = 0.02;

    /// <summary>How large the errors of the fields that fail are, and where they lie.</summary>
    public Symptom Description(IReadOnlyList<FieldErrors> wrong)
    {
        // A wrong density is the graver failure, as it spoils the other fields too.
        double size = wrong[0].Errors[^1] / (wrong[0].Name == Names.Density ? 1 : 1000);
        return new Symptom(SymptomKind.Error, string.Join("; ", wrong.Select(Describe)), size);
    }

    public Symptom Spike(FieldErrors errors)
    {
        FieldPair field = truth.Beside(runs[^1], errors.Name);
        (double height, int cell, int axis) = field.Spike(errors.Spikes[^1] / 2);
        double ErrorAt(int steps) => field.Step(cell, axis, steps) is int other ? field.Error[other] : double.NaN;
        bool Alternates(int way) =>
            Enumerable
                .Range(0, 3)
                .All(i =>
                    (ErrorAt(way * i) - ErrorAt(way * (i + 1))) * (ErrorAt(way * (i + 1)) - ErrorAt(way * (i + 2))) < 0
                );
        string what = Alternates(1) || Alternates(-1) ? "a sawtooth" : "a spike";
        bool isLocal = 4 * field.Error.Sum(Math.Abs) < height * field.True.Sum();
        string? place = isLocal ? Boundary(field, cell, [axis]) : null;
        return new Symptom(
            SymptomKind.Sawtooth,
            $"{what} in the {field.Name}{(place is null ? "" : $" {place}")}, which does not shrink on finer "
                + $"grids: {Percent.List(errors.Spikes)} of the peak",
            height
        );
    }

    /// <summary>
    /// Whether the nutrient's error, acting through G, is enough to make the density's, and in the right direction. A
    /// mistake in the tumour's own equation spoils the nutrient too, but more tissue leaves less of it to grow on.
    /// </summary>
    /// <param name="shape">The density's modes, the first of which is its mass.</param>
    /// <param name="wrong">The fields that fail.</param>
    public Symptom? Nutrient(LimitEstimate shape, string[] wrong)
    {
        if (wrong is [])
        {
            return null;
        }

        // The error at the end stands for the whole flow. Earlier it may have been anything from 0 to twice that.
        double[][] gains = [.. runs.TakeLast(3).Select(GainFromNutrient)];
        double[] most = (shape.IsOfFinest ? gains[^1] : LimitEstimate.AtZero(series.Spacings[^3..], gains)).Times(2);
        double unexplained = shape.Error[0] - Math.Clamp(shape.Error[0], Math.Min(0, most[0]), Math.Max(0, most[0]));
        bool explains =
            Math.Abs(unexplained) <= Math.Max(shape.Band, Math.Abs(shape.Error[0]) / 2)
            && shape.Value <= shape.Band + most[1];
        FieldErrors errors = series.Fields.Single(field => field.Name == Names.Nutrient);
        string text =
            $"a mistake in the nutrient, whose error is enough to explain any in the density. At its worst, {Describe(errors)}";
        return explains
            ? new Symptom(SymptomKind.Nutrient, text, wrong.Contains(Names.Nutrient) ? errors.Errors[^1] : 0)
            : null;
    }

    /// <summary>A law p = κρᵐ that is the same on the two finest grids, unlike one that stands in for the constraint.</summary>
    public Symptom? OtherLaw()
    {
        GrowthModel model = truth.Flow.Model;
        (double coefficient, double exponent) = Law(runs[^1].End);
        static bool IsSame(double one, double other) => Math.Abs((one / other) - 1) < SameLaw;
        if (model.Equations.Pressure is PressureFormula || !IsSame(Law(runs[^2].End).Exponent, exponent))
        {
            return null;
        }

        // In place of the constraint, the law leaves a gap below ρ = 1, and the flow magnifies that a few times.
        var declared = model.Equations.Pressure as PowerLaw;
        double atFull = coefficient * model.Units.Pressure;
        FieldPair density = truth.Beside(runs[^1], Names.Density);
        double gap = density
            .Error.Where((_, cell) => Math.Min(density.True[cell], density.Computed[cell]) > 0.5)
            .Sum(Math.Abs);
        bool explains = declared is null
            ? 8 * gap > density.Error.Sum(Math.Abs) && exponent * series.ModelError < 1
            : !IsSame(exponent, declared.Exponent) || !IsSame(atFull, declared.At(model.Units.Density));
        static string Times(double factor) => IsSame(factor, 1) ? "" : Invariant($"{factor:G3} ");
        string factor = Times(atFull / Math.Pow(model.Units.Density, exponent));
        string claim = declared is null
            ? "no pressure law"
            : Invariant($"p = {Times(declared.Coefficient)}ρ^{declared.Exponent:0.##}");
        string text =
            Invariant($"its answers obey p = {factor}ρ^{exponent:0.#}, and it declares {claim}. ")
            + $"If that law is meant, declare it as its \"{(factor is "" && model is PapersModel ? "stiffness" : "model")}\"";
        return explains ? new Symptom(SymptomKind.OtherLaw, text, runs[^1].End.Pressure.Max()) : null;
    }

    /// <summary>A centre of mass that is off by the same number of half cells on every grid.</summary>
    public Symptom? Shift()
    {
        static double Centre(EndState state, int axis)
        {
            double[] profile = Slab.Means(state.Grid, state.Density, axis);
            return profile.Select((density, i) => i * density).Sum() / profile.Sum();
        }

        EndState[] ends = [.. runs.Select(run => truth.Flatten(run.End))];
        IEnumerable<Symptom> shifts =
            from axis in Enumerable.Range(0, truth.End.Grid.Dimension)
            let cells = Steady(ends.Select(end => Centre(end, axis) - Centre(truth.Flow.On(end.Grid), axis)))
            let whole = Math.Round(2 * cells) / 2
            where whole != 0 && Math.Abs(cells - whole) < Agreement / 2
            let amount = Math.Abs(whole) switch
            {
                0.5 => "half a cell",
                1 => "one cell",
                _ => Invariant($"{Math.Abs(whole)} cells"),
            }
            select new Symptom(
                SymptomKind.Shift,
                $"the answers are shifted by {amount} towards {(cells > 0 ? "higher" : "lower")} "
                    + $"{"xyz"[truth.Slab?.Axis ?? axis]}, as by an index or a layer of ghost cells that is off",
                cells
            );
        return shifts.FirstOrDefault();
    }

    /// <summary>A mass that is off by the same number of steps in every run.</summary>
    public Symptom? Lead(Trend? mass) =>
        mass is not null
        && Steady(mass.Points.Zip(runs, (error, run) => error.Value * run.Steps ?? double.NaN)) is var steps
        && double.IsFinite(steps)
            ? new Symptom(SymptomKind.Lead, Invariant($"the mass is {steps:0.0} steps ahead"), Math.Round(steps, 2))
            : null;

    private string Describe(FieldErrors errors)
    {
        FieldPair field = truth.Beside(runs[^1], errors.Name);
        FieldPair density = truth.Beside(runs[^1], Names.Density);
        double[] sizes = Array.ConvertAll(field.Error, Math.Abs);
        double least = density.True.Max() / 10;
        string Region(int cell) =>
            (density.Computed[cell] > least, density.True[cell] > least) switch
            {
                (true, true) => "inside the tumour",
                (false, false) => "outside the tumour",
                _ => "around the tumour's edge",
            };
        var (region, share) = Enumerable
            .Range(0, sizes.Length)
            .AggregateBy(Region, 0.0, (sum, cell) => sum + sizes[cell])
            .MaxBy(one => one.Value);
        double surplus = field.Error.Sum();
        string way = 2 * Math.Abs(surplus) > sizes.Sum() ? $"too {(surplus > 0 ? "high" : "low")}" : "off";
        int worst = Array.IndexOf(sizes, sizes.Max());
        IEnumerable<int> axes = truth.Slab is { } slab ? [slab.Axis] : Enumerable.Range(0, field.Domain.Grid.Dimension);
        string largest =
            Boundary(field, worst, axes) is { } place && field.True[worst] > 0
                ? $", and most of all {place}, where it is {Percent.Size(field.Computed[worst] / field.True[worst])} of the true one"
                : "";
        string unit = errors.Name == Names.Density ? " of its change" : "";
        return $"the {field.Name} is {way} by {Percent.List(errors.Errors)}{unit} from the coarsest run to the finest"
            + (2 * share > sizes.Sum() ? $", mostly {region}" : "")
            + largest;
    }

    /// <summary>The obstacle or the one wall that a cell touches along some of the axes; null if there is none.</summary>
    private static string? Boundary(FieldPair field, int cell, IEnumerable<int> axes)
    {
        Grid grid = field.Domain.Grid;
        string[] places =
        [
            .. from axis in axes
            from way in (int[])[-1, 1]
            where field.Step(cell, axis, way) is null
            select (uint)(grid.IndexAlong(cell, axis) + way) < grid.Cells[axis]
                ? "beside an obstacle"
                : $"beside the {(way < 0 ? "lower" : "upper")} wall along {"xyz"[axis]}",
        ];
        return places.Distinct().ToArray() switch
        {
            [] => null,
            [string only] => only,
            _ => "in a corner",
        };
    }

    /// <summary>The mass that a run's error in the nutrient would add over the whole flow: its sum, and that of its sizes.</summary>
    private double[] GainFromNutrient(ComputedRun run)
    {
        EndState end = truth.Flatten(run.End);
        EndState exact = truth.Flow.On(end.Grid);
        GrowthModel model = truth.Flow.Model;
        double time = truth.Flow.Time * model.Units.Time;
        double Gain(double density, int cell)
        {
            double[] x = [.. end.Grid.Point(cell).Select(along => along * model.Units.Length), 0, 0];
            var at = new Local(
                exact.Pressure[cell] * model.Units.Pressure,
                density * model.Units.Density,
                exact.Nutrient[cell],
                x[0],
                x[1],
                x[2],
                time
            );
            double change =
                model.Equations.Growth.At(at with { C = Math.Max(0, end.Nutrient[cell]) })
                - model.Equations.Growth.At(at);
            return density > 0 ? density * time * change / truth.MeanChange : 0;
        }

        double[] gains = [.. exact.Density.Select(Gain)];
        return [gains.Average(), gains.Average(Math.Abs)];
    }

    /// <summary>The fit of log p to log ρ where the pressure is high; NaN unless all those cells lie on it.</summary>
    private static (double Coefficient, double Exponent) Law(EndState state)
    {
        ImmutableArray<double> pressure = state.Pressure.IsEmpty ? [0] : state.Pressure;
        double least = Math.Max(0, pressure.Max() / 3);
        int[] cells = [.. Enumerable.Range(0, pressure.Length).Where(cell => pressure[cell] > least)];
        double[] x = [.. cells.Select(cell => Math.Log(state.Density[cell]))];
        double[] y = [.. cells.Select(cell => Math.Log(pressure[cell]))];
        if (cells.Length < 8 || !(x.Max() - x.Min() > 1e-5))
        {
            return (double.NaN, double.NaN);
        }

        (double intercept, double slope) = Fit.Line(x, y);
        bool fits = slope > 0 && x.Zip(y, (a, b) => Math.Abs(b - intercept - (slope * a))).Average() < SameLaw / 10;
        return fits ? (Math.Exp(intercept), slope) : (double.NaN, double.NaN);
    }

    /// <summary>The last of some numbers, if the last three agree; otherwise NaN.</summary>
    private static double Steady(IEnumerable<double> numbers)
    {
        double[] last = [.. numbers.TakeLast(3)];
        return last.Max() - last.Min() < Agreement ? last[^1] : double.NaN;
    }
}
