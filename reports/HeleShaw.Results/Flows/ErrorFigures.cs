using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>
/// Draws a submission against the true state: profiles in 1-D, and otherwise both fronts and maps of the error.
/// </summary>
internal static class ErrorFigures
{
    public static IEnumerable<Figure> Of(Submission submission, TrueState truth)
    {
        List<Pair> pairs = Pairs(submission, truth);
        double full = truth.Model.IsHard || truth.Mass == 0 ? 1 : truth.Density.Max();
        View[] views = View.Of(truth.Domain, truth.Density, submission.Scenario.Origin);
        return truth.Domain.Grid.Dimension == 1
            ? pairs.SelectMany(pair => Profiles(views[0], pair))
            : views.SelectMany(view =>
                pairs.Select(pair => ErrorMap(view, pair)).Prepend(Fronts(view, pairs[0], full))
            );
    }

    /// <summary>Each field beside the true one, and its error: in 3-D, on one slice.</summary>
    public static IEnumerable<Figure> SideBySide(Submission submission, TrueState truth)
    {
        View view = View.Of(truth.Domain, truth.Density, submission.Scenario.Origin)[0];
        return Pairs(submission, truth)
            .SelectMany(pair => truth.Domain.Grid.Dimension == 1 ? Profiles(view, pair) : Maps(view, pair));
    }

    /// <summary>Maps of one 2-D field, of the true one, and of its error.</summary>
    public static Figure[] Maps(
        string name,
        Domain domain,
        ImmutableArray<double> result,
        ImmutableArray<double> truth
    ) => Maps(View.Of(domain, truth, [])[0], new Pair(char.ToUpperInvariant(name[0]) + name[1..], result, truth));

    private static List<Pair> Pairs(Submission submission, TrueState truth)
    {
        List<Pair> pairs = [new("Density", submission.Density, truth.Density)];
        if (!submission.Pressure.IsEmpty)
        {
            pairs.Add(new("Pressure", submission.Pressure, truth.Pressure));
        }

        if (!submission.Nutrient.IsEmpty)
        {
            pairs.Add(new("Nutrient", submission.Nutrient, truth.Nutrient));
        }

        return pairs;
    }

    private static Figure[] Maps(View view, Pair pair)
    {
        string name = pair.Name.ToLowerInvariant();
        Palette palette = pair.Name == "Density" ? Palette.Density : Palette.LevelSets;
        double peak = Math.Max(pair.Result.Max(), pair.Truth.Max()) is > 0 and double most ? most : 1;
        FieldMap Map(string title, string caption, ImmutableArray<double> field) =>
            view.Map(title, caption, palette, 0, peak, [Frame.Of("", Pixels(view, field), 0, peak, view.Blocked)]);
        return
        [
            Map($"Computed {name}", "The finest run.", pair.Result),
            Map($"True {name}", "On the same cells, in the same colours.", pair.Truth),
            ErrorMap(view, pair),
        ];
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

    private static FieldMap Fronts(View view, Pair density, double full)
    {
        double[] truth = Pixels(view, density.Truth);
        string caption =
            $"Where each density crosses {(full == 1 ? "½" : "half the true peak")}, over the true density.";
        return view.Map("Fronts", caption, Palette.Density, 0, full, [Frame.Of("", truth, 0, full, view.Blocked)]) with
        {
            Curves =
            [
                Contour.Of("result", view, Pixels(view, density.Result), full / 2),
                Contour.Of("true", view, truth, full / 2) with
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
