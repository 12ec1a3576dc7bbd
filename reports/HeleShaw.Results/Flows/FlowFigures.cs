using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>
/// Draws a flow from its states: profiles in 1-D, maps with a time slider in 2-D, and slices in 3-D.
/// However long or large the flow, it keeps a bounded number of evenly spaced states, with the first and the last.
/// </summary>
internal sealed class FlowFigures
{
    private const int MaxProfiles = 9;
    private const int MaxFrames = 61;
    private const int MaxStoredPixels = 1 << 23;

    private readonly Domain domain;
    private readonly View[] views;
    private readonly int last;
    private readonly int every;
    private readonly List<State> densities = [];
    private readonly List<State> pressures = [];

    /// <summary>Starts with the initial density, at time 0.</summary>
    /// <param name="domain">The grid and its obstacles.</param>
    /// <param name="initial">The density.</param>
    /// <param name="states">How many states follow it, numbered from 1.</param>
    /// <param name="origin">The lower corner of the domain, if it is not 0.</param>
    public FlowFigures(Domain domain, ImmutableArray<double> initial, int states, IReadOnlyList<double>? origin = null)
    {
        this.domain = domain;
        views = View.Of(domain, initial, origin);
        int most =
            domain.Grid.Dimension == 1
                ? MaxProfiles
                : Math.Min(MaxFrames, MaxStoredPixels / views.Sum(view => view.Blocked.Length));
        last = states;
        every = Math.Max(1, (states + most - 2) / (most - 1));
        densities.Add(Sample(0, initial));
    }

    /// <summary>Whether <see cref="Add"/> would keep this state, for a caller who must load it first.</summary>
    public bool Wants(int state) => state % every == 0 || state == last;

    public void Add(int state, double time, ImmutableArray<double> density, ImmutableArray<double> pressure)
    {
        if (Wants(state))
        {
            densities.Add(Sample(time, density));
            pressures.Add(Sample(time, pressure));
        }
    }

    /// <summary>The density, then the pressure, for each view.</summary>
    /// <param name="maxBytes">
    /// Frames are dropped evenly until the maps together, compressed, take no more than this.
    /// </param>
    public IReadOnlyList<Figure> Figures(int maxBytes = 2 << 20)
    {
        var figures = new List<Figure>();
        for (int view = 0; view < views.Length; view++)
        {
            foreach (List<State> states in new[] { densities, pressures }.Where(states => states.Count > 0))
            {
                string name = states == densities ? "Density" : "Pressure";
                figures.Add(domain.Grid.Dimension == 1 ? Profiles(name, states) : Map(name, states, view));
            }
        }

        while (
            figures.OfType<FieldMap>().Sum(map => map.Frames.Sum(frame => frame.Data.Length)) > maxBytes
            && figures.OfType<FieldMap>().Any(map => map.Frames.Count > 2)
        )
        {
            figures = figures.ConvertAll(figure => (Figure)Thinned((FieldMap)figure));
        }

        return figures;
    }

    private static FieldMap Thinned(FieldMap map) =>
        map with
        {
            Frames = [.. map.Frames.Where((_, i) => i % 2 == 0 || i == map.Frames.Count - 1)],
        };

    private static float Peak(float[] pixels)
    {
        float peak = 0;
        foreach (float value in pixels)
        {
            peak = value > peak && float.IsFinite(value) ? value : peak;
        }

        return peak;
    }

    // A pressure formula may be below 0.
    private static float Trough(float[] pixels) => Math.Min(0, pixels.Min());

    private State Sample(double time, ImmutableArray<double> field) =>
        new(FormattableString.Invariant($"t = {time:G6}"), Array.ConvertAll(views, view => view.Sample(field)));

    private LinePlot Profiles(string name, List<State> states)
    {
        View view = views[0];
        double[] x = view.Abscissas();
        List<Series> series = [.. states.Select(state => new Series(state.Label, x, View.Widen(state.Pixels[0])))];
        if (domain.HasObstacles && states == densities)
        {
            series.Add(
                new Series(
                    "obstacles",
                    x,
                    [.. view.Blocked.Select(blocked => blocked ? 1.0 : 0)],
                    SeriesStyle.Reference
                )
            );
        }

        string caption = $"Profiles from {states[0].Label} to {states[^1].Label}.{view.Remark}";
        return new LinePlot(name, caption, new Axis("x"), new Axis(name.ToLowerInvariant()), series)
        {
            Sequential = true,
        };
    }

    private FieldMap Map(string name, List<State> states, int index)
    {
        View view = views[index];
        double peak = states.SelectMany(state => state.Pixels).Max(Peak);
        double min = states == pressures ? states.SelectMany(state => state.Pixels).Min(Trough) : 0;

        // Under a stiffness, a density may exceed 1 by more than rounding.
        double max = min < 0 || peak > (states == pressures ? 0 : 1.001) ? peak : 1;
        return view.Map(
            name,
            $"From {states[0].Label} to {states[^1].Label}, on one colour scale.",
            states == pressures ? Palette.LevelSets : Palette.Density,
            min,
            max,
            states.SelectInParallel(state =>
                Frame.Of(state.Label, View.Widen(state.Pixels[index]), min, max, view.Blocked)
            )
        );
    }

    private sealed record State(string Label, float[][] Pixels);
}
