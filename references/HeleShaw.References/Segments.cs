namespace HeleShaw.References;

/// <summary>
/// Full segments on a line with no walls. Each grows as a <see cref="BesselBall"/>, and two that touch go on as one.
/// </summary>
public sealed class Segments
{
    private readonly double lambda;

    /// <summary>Creates segments.</summary>
    /// <param name="lambda">The pressure λ at which growth stops, above 0.</param>
    /// <param name="intervals">
    /// At least one, in any order, each of positive length. Those that touch or overlap are joined.
    /// </param>
    public Segments(double lambda, IEnumerable<(double Left, double Right)> intervals)
    {
        ArgumentNullException.ThrowIfNull(intervals);
        this.lambda = Require.Positive(lambda, nameof(lambda));
        var joined = new List<(double Left, double Right)>();
        foreach (var (left, right) in intervals.Order())
        {
            Require.Positive(right - left, "a segment's length");
            if (joined.Count > 0 && left <= joined[^1].Right)
            {
                joined[^1] = (joined[^1].Left, Math.Max(right, joined[^1].Right));
            }
            else
            {
                joined.Add((left, right));
            }
        }

        Require.Positive(joined.Count, "the number of segments");
        Intervals = [.. joined];
    }

    /// <summary>The segments from left to right, with gaps between them.</summary>
    public ImmutableArray<(double Left, double Right)> Intervals { get; }

    /// <summary>The state after a time of at least 0.</summary>
    public Segments After(double time)
    {
        if (Intervals.Length == 1 || NarrowestGap(time).Width > 0)
        {
            return new Segments(lambda, Spread(time));
        }

        double contact = Numerics.Root(t => NarrowestGap(t).Width, 0, time);
        var touching = Spread(contact);

        // Rounding may leave the gap open by a hair.
        int before = NarrowestGap(contact).Index;
        touching[before].Right = touching[before + 1].Left;
        return new Segments(lambda, touching).After(Math.Max(0, time - contact));
    }

    /// <summary>The pressure at a position; 0 outside the segments.</summary>
    public double PressureAt(double position) =>
        Intervals.Sum(segment => BallOf(segment).PressureAt(Math.Abs(position - Middle(segment))));

    private static double Middle((double Left, double Right) segment) => (segment.Left + segment.Right) / 2;

    private BesselBall BallOf((double Left, double Right) segment) =>
        new(1, lambda, (segment.Right - segment.Left) / 2);

    private (double Left, double Right)[] Spread(double time) =>
        [
            .. from segment in Intervals
            let radius = BallOf(segment).After(time).Radius
            select (Middle(segment) - radius, Middle(segment) + radius),
        ];

    private (double Width, int Index) NarrowestGap(double time)
    {
        var spread = Spread(time);
        return Enumerable.Range(0, spread.Length - 1).Min(i => (spread[i + 1].Left - spread[i].Right, i));
    }
}
