using HeleShaw.References;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// The paper's Figure 2: a ball's radius and pressure over a long time, which the solver must follow at every step.
/// </summary>
internal sealed class BallGrowthStudy : ICheck
{
    // The radius at which the paper draws the pressure's profile.
    private const double ProfileRadius = 1.5;

    private readonly (Scenario Scenario, BallProblem Problem)[] balls;

    public BallGrowthStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenarios");
        balls = [.. entry.Scenarios("scenarios").Select(scenario => (scenario, BallProblem.Require(scenario, json)))];
        if (balls.DistinctBy(ball => ball.Scenario.Grid.Dimension).Count() < balls.Length)
        {
            throw json.Required("scenarios").Error("give at most one scenario for each dimension.");
        }

        Cost = balls.Sum(ball => SolverFlows.Cost(ball.Scenario));
        Info = entry.Info(
            "A ball's radius and pressure over time",
            "At every step of a long flow, the radius and the pressure agree with those of exact time steps, "
                + "to within the budget for the grid and ε.",
            "Section 4.1, Figure 2"
        );
    }

    public CheckInfo Info { get; }

    public double Cost { get; }

    public Findings Run(CheckContext context)
    {
        SolverFlows.RequireEntropic(context.Solver);
        var taken = balls
            .Where(ball => context.Solver.Info.Accepts(ball.Scenario.Grid))
            .DefaultIfEmpty(balls[0])
            .ToArray();
        Track[] tracks = [.. taken.Select(ball => Follow(context, ball.Scenario, ball.Problem))];
        return new Findings
        {
            Measurements = [.. tracks.SelectMany(Measurements)],
            Summary =
                "The solver follows the ball at every step for "
                + $"{string.Join(", ", tracks.Select(track => track.Label))}.",
            Notes =
            [
                "The dashed curves are the Bessel ball. The gap to the computed curves is mostly the time "
                    + "error of these long steps, which is known exactly and is taken out before the bounds apply.",
                .. balls
                    .Except(taken)
                    .Select(ball =>
                        $"The solver does not take the {ball.Scenario.Grid.Dimension}-D grid, which is left out."
                    ),
            ],
            Parameters = SolverFlows.Parameters([.. taken.Select(ball => ball.Scenario)]),
            Figures =
            [
                OverTime("Radius against time", "radius r", tracks, track => track.Radii, ball => ball.Radius),
                OverTime(
                    "Central pressure against time",
                    "pressure at the centre",
                    tracks,
                    track => track.Pressures,
                    ball => ball.PressureAt(0)
                ),
                Profiles(tracks),
            ],
        };
    }

    private static Track Follow(CheckContext context, Scenario scenario, BallProblem problem)
    {
        ErrorPoint[][] points =
        [
            .. SolverFlows
                .States(context, scenario)
                .Skip(1)
                .Zip(problem.Steps(scenario.Tau), (state, exact) =>
                    new ExactComparison(problem, state.Time)
                        .Compare(scenario with { Steps = state.Step }, state, exact)
                        .ToArray()
                ),
        ];
        return new Track(problem.Likeness, [.. points.Select(both => both[0])], [.. points.Select(both => both[1])]);
    }

    private static IEnumerable<Measurement> Measurements(Track track) =>
        new[] { track.Radii, track.Pressures }.SelectMany(points =>
            new[]
            {
                new Measurement(
                    $"{points[0].Quantity}: largest share of the budget, {track.Label}",
                    points.Select(point => Math.Abs(point.Unexplained) / point.Allowed).Aggregate(Math.Max),
                    MeasurementKind.Value
                )
                {
                    Tolerance = points.Max(point => point.Tolerance / point.Allowed),
                }.AtMost(1, "the budget for the grid and ε, at each step"),
                new Measurement(
                    $"{points[0].Quantity}: final error, {track.Label}",
                    points[^1].Error,
                    MeasurementKind.Error
                ),
            }
        );

    private static LinePlot OverTime(
        string title,
        string name,
        Track[] tracks,
        Func<Track, ErrorPoint[]> points,
        Func<BesselBall, double> exact
    )
    {
        double[] Times(Track track) => [.. track.Radii.Select(point => point.Run.Tau * point.Run.Steps)];
        return new LinePlot(
            title,
            $"The computed {name}, and the Bessel ball's, dashed.",
            new Axis("time t"),
            new Axis(name),
            [
                .. tracks.Select(track => new Series(
                    track.Label,
                    Times(track),
                    [.. points(track).Select(point => point.Value)]
                )),
                .. from track in tracks
                let times = Times(track).Prepend(0).ToArray()
                select new Series(
                    track == tracks[0] ? "exact" : "",
                    times,
                    [.. times.Select(t => exact(track.Start.After(t)))],
                    SeriesStyle.Reference
                ),
            ]
        );
    }

    private static LinePlot Profiles(Track[] tracks)
    {
        double[] distances = [.. Enumerable.Range(0, 101).Select(i => i * ProfileRadius / 100)];
        return new LinePlot(
            "Pressure against the distance from the centre",
            Invariant($"The exact pressure in a ball of radius {ProfileRadius}."),
            new Axis("distance from the centre"),
            new Axis("pressure p"),
            [
                .. from track in tracks
                let ball = new BesselBall(track.Start.Dimension, track.Start.Lambda, ProfileRadius)
                select new Series(track.Label, distances, [.. distances.Select(ball.PressureAt)]),
            ]
        );
    }

    private sealed record Track(BesselBall Start, ErrorPoint[] Radii, ErrorPoint[] Pressures)
    {
        public string Label => $"d = {Start.Dimension}";
    }
}
