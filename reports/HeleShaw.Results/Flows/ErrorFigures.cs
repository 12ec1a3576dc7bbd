using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Results.Flows;

/// <summary>
/// Draws a submission against the true state: profiles in 1-D, and otherwise both fronts and maps of the error.
/// </summary>
internal static class ErrorFigures
{
    private const double FrontLevel = 0.5;

    public static IEnumerable<Figure> Of(Submission submission, TrueState truth)
    {
        List<Pair> pairs = [new("Density", submission.Density, truth.Density)];
        if (!submission.Pressure.IsEmpty)
        {
            pairs.Add(new("Pressure", submission.Pressure, truth.Pressure));
        }

        View[] views = View.Of(truth.Domain, truth.Density);
        return truth.Domain.Grid.Dimension == 1
            ? pairs.SelectMany(pair => Profiles(views[0], pair))
            : views.SelectMany(view => pairs.Select(pair => ErrorMap(view, pair)).Prepend(Fronts(view, pairs[0])));
    }

    private static double[] Pixels(View view, ImmutableArray<double> field) => View.Widen(view.Sample(field));

    private static Figure[] Profiles(View view, Pair pair)
    {
        string name = pair.Name.ToLowerInvariant();
        double[] x = view.Abscissas();
        return
        [
            new LinePlot(
                pair.Name,
                $"The result beside the true {name}.{view.Remark}",
                new Axis("x"),
                new Axis(name),
                [
                    new Series("result", x, Pixels(view, pair.Result)),
                    new Series("true", x, Pixels(view, pair.Truth), SeriesStyle.Reference),
                ]
            ),
            new LinePlot(
                $"{pair.Name} error",
                $"The result less the true {name}.{view.Remark}",
                new Axis("x"),
                new Axis("error"),
                [new Series("", x, Pixels(view, pair.Error))]
            ),
        ];
    }

    private static FieldMap Fronts(View view, Pair density)
    {
        double[] truth = Pixels(view, density.Truth);
        const string Caption = "Where each density crosses ½, over the true density.";
        return view.Map("Fronts", Caption, Palette.Density, 0, 1, [Frame.Of("", truth, 0, 1, view.Blocked)]) with
        {
            Curves =
            [
                Contour.Of("result", view, Pixels(view, density.Result), FrontLevel),
                Contour.Of("true", view, truth, FrontLevel) with
                {
                    Style = SeriesStyle.Reference,
                },
            ],
        };
    }

    private static FieldMap ErrorMap(View view, Pair pair)
    {
        double[] error = Pixels(view, pair.Error);
        double largest = error.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double range = largest > 0 ? largest : 1;
        string caption =
            $"The result less the true {pair.Name.ToLowerInvariant()}: orange is too much, blue too little.";
        return view.Map(
            $"{pair.Name} error",
            caption,
            Palette.Diverging,
            -range,
            range,
            [Frame.Of("", error, -range, range, view.Blocked)]
        );
    }

    private sealed record Pair(string Name, ImmutableArray<double> Result, ImmutableArray<double> Truth)
    {
        public ImmutableArray<double> Error { get; } = [.. Result.Zip(Truth, (result, truth) => result - truth)];
    }
}
