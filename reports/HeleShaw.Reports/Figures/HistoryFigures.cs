using System.Xml.Linq;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Comparing;
using HeleShaw.Results.History;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Figures;

/// <summary>Draws a check through the runs of a history.</summary>
internal sealed class HistoryFigures(RunHistory history)
{
    private const int MostMarkedRuns = 20;
    private const double StripHeight = 10;

    private readonly double[] numbers = [.. Enumerable.Range(1, history.Runs.Count).Select(run => (double)run)];
    private readonly Axis runs = new("run and commit")
    {
        Names =
        [
            .. history.Runs.Select((run, index) => run.Commit is null ? $"{index + 1}" : $"{index + 1}: {run.Commit}"),
        ],
    };

    /// <summary>The plots of a check's errors, orders, iterations and time, as far as it has them.</summary>
    /// <param name="check">The check.</param>
    /// <param name="changed">The names of its measurements that changed.</param>
    public IEnumerable<Figure> Plots(CheckHistory check, IReadOnlySet<string> changed)
    {
        var byKind = check.Traces.ToLookup(trace => trace.Kind);
        Series[] Curves(IEnumerable<Trace> traces) => [.. traces.Select(trace => Curve(trace.Name, trace.Values))];
        Series[] sizes =
        [
            .. byKind[MeasurementKind.Error].Select(trace => Curve(trace.Name, [.. trace.Values.Select(Math.Abs)])),
        ];
        LinePlot[] plots =
        [
            Plot(
                "Growth of errors",
                "The errors that changed, against their first size.",
                new("growth, %"),
                Growth(byKind[MeasurementKind.Error].Where(trace => changed.Contains(trace.Name)))
            ),
            Plot("Errors", "The size of each error.", new("error", Log: true), sizes),
            Plot("Orders", "Each order of convergence.", new("order"), Curves(byKind[MeasurementKind.Order])),
            Plot(
                "Iterations",
                "Each count of iterations.",
                new("iterations"),
                Curves(byKind[MeasurementKind.Iterations])
            ),
            Plot("Time", "Wall time, which never fails a history.", new("seconds"), [Curve("", check.Seconds)]),
        ];
        return plots.Where(plot => plot.Series.Any(series => series.Y.Any(double.IsFinite)));
    }

    /// <summary>A check's status in each run, from left to right. Height tells them apart as well as colour.</summary>
    public string Strip(CheckHistory check)
    {
        var stretches = Stretches(check.Statuses).ToList();
        string Words((int From, int To, CheckStatus? Status) stretch) =>
            $"{stretch.Status?.Word() ?? "absent"}: {history.Name(stretch.From)}"
            + (stretch.To > stretch.From ? $" to {history.Name(stretch.To)}" : "");
        return Svg.Element(
                "svg",
                ("class", "strip"),
                ("viewBox", $"0 0 {history.Runs.Count} {Svg.Format(StripHeight)}"),
                ("preserveAspectRatio", "none"),
                ("role", "img"),
                ("aria-label", Display.Clean($"Status by run, ending with {Words(stretches[^1])}"))
            )
            .With(
                stretches.Select(stretch =>
                    Bar(stretch.From, stretch.To, stretch.Status)
                        .With(Svg.Element("title").With(Display.Clean(Words(stretch))))
                )
            )
            .Inline();
    }

    private static XElement Bar(int from, int to, CheckStatus? status)
    {
        double height =
            StripHeight
            * status switch
            {
                CheckStatus.Pass => 0.5,
                CheckStatus.Skip => 0.2,
                _ => 1,
            };
        return Svg.Element(
            "rect",
            ("class", status?.Word() ?? "absent"),
            ("x", from),
            ("y", StripHeight - height),
            ("width", to - from + 1),
            ("height", height)
        );
    }

    private static IEnumerable<(int From, int To, CheckStatus? Status)> Stretches(IReadOnlyList<CheckStatus?> statuses)
    {
        int from = 0;
        for (int run = 0; run < statuses.Count; run++)
        {
            if (run == statuses.Count - 1 || statuses[run + 1] != statuses[run])
            {
                yield return (from, run, statuses[run]);
                from = run + 1;
            }
        }
    }

    private Series[] Growth(IEnumerable<Trace> errors)
    {
        static double Percent((Measurement? Reference, Measurement? Now) pair) =>
            pair is ({ } reference, { } now) && reference.Revision == now.Revision
                ? 100 * ChangeRules.Growth(reference, now)
                : double.NaN;
        Series[] curves = [.. errors.Select(trace => Curve(trace.Name, [.. trace.AgainstFirst().Select(Percent)]))];
        const double Allowed = 100 * ChangeRules.ErrorShare;
        return curves.Length == 0
            ? []
            : [.. curves, new("allowed", [1, numbers[^1]], [Allowed, Allowed], SeriesStyle.Reference)];
    }

    private Series Curve(string name, IReadOnlyList<double> values) =>
        new(name, numbers, values, numbers.Length <= MostMarkedRuns ? SeriesStyle.LineAndMarkers : SeriesStyle.Line);

    private LinePlot Plot(string title, string caption, Axis axis, Series[] series) =>
        new(title, caption, runs, axis, series);
}
