using HeleShaw.References.Laws;

namespace HeleShaw.References.Flows;

/// <summary>
/// A law as a function of the time alone: its lower and upper bound over a box of states and places. Interval
/// arithmetic shows where they change, so that no pulse is missed for being brief.
/// </summary>
/// <param name="Law">It depends on the time.</param>
/// <param name="Low">The box's lower corner.</param>
/// <param name="High">Its upper corner.</param>
/// <param name="Scale">The integral of the law over time that changes the flow by about its whole size.</param>
internal sealed record Signal(Law Law, Local Low, Local High, double Scale)
{
    private const int MostSamples = 20_000;

    // A change that stays this much in one half, however often its interval is halved, is a jump.
    private const double Sudden = 0.9;

    public Interval At(double time) => Law.Over(Low with { T = time }, High with { T = time });

    /// <summary>Samples the signal so finely that between two samples it hides at most a given effect on the flow.</summary>
    /// <param name="from">The first time.</param>
    /// <param name="to">The last time.</param>
    /// <param name="negligible">That effect.</param>
    /// <param name="instant">Times that are closer than this are not told apart.</param>
    public Trace Sample(double from, double to, double negligible, double instant)
    {
        var trace = new Trace(this, (from, At(from)));
        Cover(trace.Samples[0], (to, At(to)));
        return trace;

        bool Cover((double Time, Interval Bounds) first, (double Time, Interval Bounds) last)
        {
            Interval whole = Law.Over(Low with { T = first.Time }, High with { T = last.Time });
            double change = Trace.Distance(first.Bounds, last.Bounds);
            double hidden = Math.Max(change, Trace.Distance(whole, first.Bounds.Join(last.Bounds)));
            double length = last.Time - first.Time;
            if (hidden * length > negligible * Scale && length > instant)
            {
                double time = first.Time + (length / 2);
                (double, Interval) middle = (time, At(time));
                return Cover(first, middle) && Cover(middle, last);
            }

            if (change * (to - from) > negligible * Scale && Jump(first, last, instant) is var (before, after))
            {
                trace.Samples.Add((before, At(before)));
                trace.Resumes = after;
                return false;
            }

            trace.Samples.Add(last);
            return trace.Samples.Count < MostSamples;
        }
    }

    /// <summary>The last instant before a jump between two samples, and the first after it; null if there is none.</summary>
    private (double Before, double After)? Jump(
        (double Time, Interval Bounds) first,
        (double Time, Interval Bounds) last,
        double instant
    )
    {
        while (last.Time - first.Time > instant)
        {
            double time = 0.5 * (first.Time + last.Time);
            Interval middle = At(time);
            (double earlier, double later) = (
                Trace.Distance(first.Bounds, middle),
                Trace.Distance(middle, last.Bounds)
            );
            if (!(Math.Max(earlier, later) > Sudden * (earlier + later)))
            {
                return null;
            }

            (first, last) = earlier > later ? (first, (time, middle)) : ((time, middle), last);
        }

        return (first.Time, last.Time);
    }
}

/// <summary>The samples of a <see cref="Signal"/>. They stop at its first jump, or when they are too many.</summary>
internal sealed class Trace(Signal signal, (double Time, Interval Bounds) first)
{
    public List<(double Time, Interval Bounds)> Samples { get; } = [first];

    public double End => Samples[^1].Time;

    /// <summary>The first time after the jump at <see cref="End"/>; null if there is none.</summary>
    public double? Resumes { get; set; }

    public static double Distance(Interval one, Interval other) =>
        Math.Max(Math.Abs(one.Low - other.Low), Math.Abs(one.High - other.High));

    /// <summary>The effect on the flow of taking the signal as straight in each of some equal parts of a step.</summary>
    /// <param name="end">The step's end, up to <see cref="End"/>. It starts at the first sample.</param>
    /// <param name="parts">How many.</param>
    public double Deviation(double end, int parts)
    {
        double start = Samples[0].Time;
        Interval[] knots =
        [
            .. Enumerable.Range(0, parts).Select(k => signal.At(start + ((end - start) * k / parts))),
            signal.At(end),
        ];
        (double sum, double lastTime, double lastGap) = (0, start, 0);
        foreach ((double time, Interval bounds) in Samples.TakeWhile(sample => sample.Time < end))
        {
            double place = parts * (time - start) / (end - start);
            int part = Math.Min((int)place, parts - 1);
            double Line(double a, double b) => a + ((place - part) * (b - a));
            (Interval left, Interval right) = (knots[part], knots[part + 1]);
            double gap = Distance(bounds, new Interval(Line(left.Low, right.Low), Line(left.High, right.High)));
            sum += 0.5 * (gap + lastGap) * (time - lastTime);
            (lastTime, lastGap) = (time, gap);
        }

        // Where a law is no finite number, the flow itself says so.
        sum += 0.5 * lastGap * (end - lastTime);
        return double.IsFinite(sum) ? sum / signal.Scale : 0;
    }
}
