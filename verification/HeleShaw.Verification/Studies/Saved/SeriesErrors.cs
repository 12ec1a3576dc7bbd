using HeleShaw.Scenarios.Grades;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Verification.Studies.Saved;

/// <summary>The true errors of saved runs against h, as a paper shows them.</summary>
/// <param name="runs">Coarsest first.</param>
/// <param name="grades">Theirs.</param>
/// <param name="series">Their errors as the verdict measured them.</param>
internal sealed class SeriesErrors(IReadOnlyList<SavedRun> runs, IReadOnlyList<Grade> grades, ErrorSeries series)
{
    // An error that is this many times the reference's own is the run's, and so is its order.
    private const double Clear = 3;

    public string Note =>
        "A true error is the distance in L¹ over the integral of the true field, and that of the mass is signed and "
        + "relative. "
        + (
            Density.WithoutStart is null
                ? ""
                : "The orders are those of the errors less the effect of each run's own start. "
        )
        + "An order is rough where the finest run's error is under three times the reference's own, and is left out "
        + "where the coarsest run's is. A higher --refinement sharpens it.";

    /// <summary>The density's order, as the end of a sentence.</summary>
    public string AtOrder =>
        HasOrder(Density)
            ? Invariant(
                $", the density at {(IsClear(Density, ^1) ? "" : "roughly ")}order {Own(Density).Order:0.0;−0.0;0.0}"
            )
            : "";

    /// <summary>For a pass whose errors in the cells are small enough for the rule, but fall at less than order ¼.</summary>
    public IEnumerable<string> Stall =>
        IsClear(Density, ^1) && Own(Density).Order < 0.25
            ?
            [
                "The density's errors are within what the verdict allows, but they hardly fall. A small mistake would "
                    + "do that, and so would a time step that was not refined, or a noisy start. Add a finer run.",
            ]
            : [];

    public Table Table =>
        Table.Of(
            "True errors",
            [
                runs.Select(run => run.Own.Description).Append("reference's own").Column("grid", text => text),
                Column("h", runs.Select(run => run.Own.Spacing), null, "G4"),
                Column("mass", grades.Select(grade => grade.Errors.Mass), grades[^1].Truth.OwnError.Mass),
                .. Fields.SelectMany(Columns),
            ]
        );

    public LinePlot Plot =>
        new(
            "Errors against h",
            Invariant($"Each run's relative error in L¹ at t = {grades[0].Time:G6}.")
                + (Density.WithoutStart is null ? "" : " \"Less start\" is without the effect of its own first state."),
            new Axis("cell size h", Log: true),
            new Axis("error", Log: true),
            [.. Fields.SelectMany(Curves)]
        );

    /// <summary>For a baseline to follow.</summary>
    public IEnumerable<Measurement> Orders =>
        from one in Fields
        where double.IsFinite(Own(one).Order)
        select Own(one).FittedOrder($"{one.Name}: fitted order") with
        {
            Kind = IsClear(one, ^1) ? MeasurementKind.Order : MeasurementKind.Value,
        };

    private FieldErrors Density => series.Fields[0];

    private IEnumerable<FieldErrors> Fields => series.Fields.Where(one => one.Name != Names.Start);

    private static FilledColumn Column(
        string name,
        IEnumerable<double> values,
        double? own,
        string format = Table.Scientific
    ) =>
        values
            .Select(value => double.IsFinite(value) ? value : (double?)null)
            .Append(own)
            .Column(name, value => value, format);

    private Trend Whole(FieldErrors errors) => series.Follow(errors.Name, errors.Errors.Times(1 / errors.Gain));

    /// <summary>The errors that are the method's own.</summary>
    private Trend Own(FieldErrors errors) =>
        errors.WithoutStart is { } rest
            ? series.Follow($"{errors.Name} less start", rest.Times(1 / errors.Gain))
            : Whole(errors);

    private bool IsClear(FieldErrors errors, Index run) =>
        Own(errors).Points[run].Value > Clear * errors.ReferenceError / errors.Gain;

    private bool HasOrder(FieldErrors errors) => IsClear(errors, 0) && double.IsFinite(Own(errors).Order);

    private IEnumerable<FilledColumn> Columns(FieldErrors errors)
    {
        yield return Column(
            errors.Name,
            Whole(errors).Points.Select(point => point.Value),
            errors.ReferenceError / errors.Gain
        );
        if (errors.WithoutStart is not null)
        {
            yield return Column(Own(errors).Name, Own(errors).Points.Select(point => point.Value), null);
        }

        if (HasOrder(errors))
        {
            yield return Column($"{errors.Name} order", Own(errors).PairwiseOrders, null, "F2");
        }
    }

    private IEnumerable<Series> Curves(FieldErrors errors)
    {
        Trend trend = Own(errors);
        yield return trend.Curve();
        if (errors.WithoutStart is not null)
        {
            yield return Whole(errors).Curve(SeriesStyle.OpenMarkers);
        }

        if (!HasOrder(errors))
        {
            yield break;
        }

        double[] ends = [series.Spacings[0], series.Spacings[^1]];
        Series Slope(string label, double order, double level, SeriesStyle style) =>
            new(label, ends, Array.ConvertAll(ends, h => level * Math.Pow(h, order)), style);
        double mean = Math.Exp(
            trend.Points.Average(point => Math.Log(point.Value) - (trend.Order * Math.Log(point.Step)))
        );
        string fit = Invariant($"fit of order {trend.Order:0.0;−0.0;0.0}");

        // The axes fit the curves, so errors that stall would look as steep as any without a slope beside them.
        bool stalls = errors.Name == Names.Density && trend.Order < 0.5;
        yield return Slope(fit, trend.Order, mean, stalls ? SeriesStyle.Line : SeriesStyle.Reference);
        if (stalls)
        {
            yield return Slope("order 1", 1, trend.Points[0].Value / ends[0], SeriesStyle.Reference);
        }
    }
}
