using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Exact;

/// <summary>Segments of a line that grow and merge.</summary>
internal sealed class SegmentsProblem : ExactProblem
{
    private readonly Segments start;

    public SegmentsProblem(Scenario scenario, JsonInput json)
    {
        start = new Segments(
            scenario.Lambda,
            scenario.Initial.Select(shape =>
                shape switch
                {
                    BoxShape { Density: 1, Min: [var left], Max: [var right] } => (left, right),
                    BallShape { Density: 1, Center: [var middle] } ball => (middle - ball.Radius, middle + ball.Radius),
                    _ => throw json.Error(
                        "this solution needs a 1-D scenario whose \"initial\" is boxes or balls of density 1."
                    ),
                }
            )
        );
        var end = start.After(scenario.Tau * scenario.Steps).Intervals;
        if (end[0].Left <= 0 || end[^1].Right >= scenario.Grid.Size[0])
        {
            throw json.Error("this solution needs room: the segments meet a wall. Widen the domain or stop sooner.");
        }

        Likeness = new BesselBall(
            1,
            scenario.Lambda,
            start.Intervals.Average(segment => segment.Right - segment.Left) / 2
        );
    }

    public override string Name => "merging segments";

    public override ImmutableArray<string> LengthNames => ["total length"];

    public override BesselBall Likeness { get; }

    public override ImmutableArray<double> Center => [0];

    public override ExactState At(double time)
    {
        Segments later = start.After(time);
        return new ExactState(
            [later.Intervals.Sum(segment => segment.Right - segment.Left)],
            x => later.Intervals.Any(segment => segment.Left < x[0] && x[0] < segment.Right) ? 1 : 0,
            x => later.PressureAt(x[0])
        );
    }

    public override ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density) =>
        [grid.Mass(density.AsSpan())];
}
