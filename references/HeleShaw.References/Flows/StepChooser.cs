using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Flows;

/// <summary>
/// Chooses the steps of a flow as it goes. Before a step, the laws are bounded over it, and it is cut to follow them and
/// to end at their jumps. After it, its local error is estimated, and it is taken back if that is too large.
/// </summary>
/// <param name="march">At its start.</param>
/// <param name="start">The first time.</param>
/// <param name="duration">Above 0.</param>
/// <param name="tolerance">For the error of the whole flow, as a share of its mass.</param>
internal sealed class StepChooser(March march, double start, double duration, double tolerance)
{
    // A step's error over its distance from the parabola through the three states before it. This is about the
    // constant of the backward difference formula, which is the larger of the two methods'.
    private const double ErrorConstant = 0.3;

    // A step may make its share of the error by its length, and this share besides, so that a brief event costs few.
    private const double ShareOfAnyStep = 1.0 / 32;

    // What the laws may hide between two samples, over the tolerance.
    private const double Negligible = 1e-3;

    // A law that switches to and fro would take steps without end. After this many, the local tolerance therefore
    // grows exponentially. The error that is stated does not rest on it.
    private const double ManySteps = 400;

    // The two-step formula is stable for ratios up to 1 + √2.
    private const double MostGrowth = 2;

    // The share of the time that is left which a step may take, besides the length of the last one.
    private const double Taper = 0.35;

    // A step that fails may only be too long. A law that is at fault fails again at once.
    private const int MostFailures = 24;
    private const int FailuresForALaw = 6;

    // Cells times steps. With the flows that follow this one, that is about an hour. A step costs as much as a few
    // hundred cells besides its own.
    private const double MostWork = 5e9;
    private const int CellsOfAStep = 500;

    private readonly double end = start + duration;
    private readonly double instant = 1e-14 * Math.Max(Math.Abs(start), Math.Abs(start + duration));
    private readonly List<(TimeStep Step, double Unresolved)> taken = [];
    private int failures;

    /// <summary>Told of each step, in order, once it can no longer be taken back.</summary>
    public required Action<TimeStep> Settled { get; init; }

    // A shorter stretch changes nothing, and is passed over.
    private double Shortest => 1000 * instant;

    /// <summary>Refuses a drift whose steps would take hours.</summary>
    /// <param name="share">The share that this flow is of a longer one.</param>
    public void RequireFewSteps(double share)
    {
        const int Samples = 8;
        double steps = Enumerable
            .Range(0, Samples)
            .Average(k => duration / share / march.LongestStep(start + (duration * (k + 0.5) / Samples)));
        if (steps * (march.Cells + CellsOfAStep) > MostWork)
        {
            throw new LawException(
                Invariant(
                    $"The drift is so fast that it needs about {steps:0.#e+0} steps on {march.Cells} cells, which "
                ) + "would take an hour or more. Check its units, or take a shorter time or a smaller domain."
            )
            {
                Term = "drift",
            };
        }
    }

    /// <summary>Takes the flow to its end.</summary>
    /// <param name="longest">The longest step from each time.</param>
    /// <param name="last">The share of that to which the steps shrink towards the end.</param>
    /// <param name="variesInTime">Whether any law does.</param>
    public FlowEnd Run(Func<double, double> longest, double last, bool variesInTime)
    {
        // The states since the start or the last jump. The first steps after either are judged together, once there
        // are enough of them for an estimate.
        List<Totals> history = [march.Measure(start)];
        (int Steps, int States) kept = (0, 1);
        double wanted = longest(start) / 4;
        for (int attempts = 1; end - history[^1].Time > Shortest; attempts++)
        {
            double time = history[^1].Time;
            bool isFirst = history.Count == 1;
            if (history.Count is 1 or > 3)
            {
                march.Save();
                Settle(kept.Steps);
                kept = (taken.Count, history.Count);
            }

            RequireProgress(attempts, time);
            wanted = Math.Min(wanted, Math.Min(longest(time), (last * longest(time)) + (Taper * (end - time))));
            (double until, double? resumes, double unresolved) = Plan(time, wanted, isFirst, variesInTime);
            TimeStep step = March.Marked(new(time, until, isFirst ? 0 : taken[^1].Step.Length), taken.Count + 1, end);
            if (step.Length > 0 && (step.Length > Shortest || resumes is null))
            {
                taken.Add((step, unresolved));
                double excess = Try(step, history);
                double factor = 0.9 / Math.Cbrt(excess);
                double first = taken[kept.Steps].Step.Length;
                if (excess > 2 && (first > 2 * Shortest || double.IsInfinity(excess)))
                {
                    march.Restore();
                    taken.RemoveRange(kept.Steps, taken.Count - kept.Steps);
                    history.RemoveRange(kept.States, history.Count - kept.States);
                    wanted = first * Math.Clamp(factor * factor, 0.1, 0.5);
                    continue;
                }

                wanted = step.Length * Math.Clamp(factor, 0.5, MostGrowth);
            }

            if (resumes is double after)
            {
                history = [march.Measure(after)];
                wanted = longest(after) / 4;
            }
        }

        Settle(kept.Steps);
        return march.End(
            new Schedule([.. taken.Select(one => one.Step)], end)
            {
                Unresolved = variesInTime ? (Negligible * tolerance) + taken.Sum(one => one.Unresolved) : 0,
            }
        );
    }

    private void Settle(int from) => taken[from..].ForEach(one => Settled(one.Step));

    private double Allowed(double length) => tolerance * ((length / duration) + ShareOfAnyStep);

    /// <summary>Takes a step, and adds its end to the history.</summary>
    /// <returns>Its error over what is allowed: 0 while there is no estimate, and infinite if it failed.</returns>
    private double Try(TimeStep step, List<Totals> history)
    {
        try
        {
            march.Step(step);
        }
        catch (ArithmeticException error) when (failures + (error is LawException ? FailuresForALaw : 1) < MostFailures)
        {
            failures += error is LawException ? FailuresForALaw : 1;
            return double.PositiveInfinity;
        }

        history.Add(march.Measure(step.End));
        double distance = history is [.., var a, var b, var c, var now] ? now.DistanceFrom(a, b, c) : 0;
        return ErrorConstant * distance / (Allowed(step.Length) * Math.Cosh(taken.Count / ManySteps));
    }

    /// <summary>
    /// The end of the next step, the time at which the flow goes on if a law jumps there, and the effect of what the
    /// laws do between the quarters of the step.
    /// </summary>
    private (double Until, double? Resumes, double Unresolved) Plan(
        double time,
        double wanted,
        bool isFirst,
        bool variesInTime
    )
    {
        wanted = Math.Max(Math.Min(wanted, march.LongestStep(time)), Shortest);

        // Looking beyond the step leaves no sliver before a jump, and room for three steps after one.
        int parts = isFirst ? 4 : 2;
        (double stop, double? resumes) = (Math.Min(end, time + (parts * wanted)), null);
        List<Trace> traces = [];
        foreach (Signal signal in variesInTime ? march.SignalsAt(time) : [])
        {
            traces.Add(signal.Sample(time, stop, Negligible * tolerance, instant));
            (stop, resumes) =
                traces[^1].End < stop || traces[^1].Resumes is not null
                    ? (traces[^1].End, traces[^1].Resumes)
                    : (stop, resumes);
        }

        bool reaches = stop - time <= (isFirst ? 4 * Shortest : wanted * (1 + 1e-9));
        double until = reaches ? stop : time + ((stop - time) / parts);
        bool IsTooLong() =>
            until - time > 1.05 * march.LongestStep(until)
            || traces.Any(trace => trace.Deviation(until, 1) > Allowed(until - time));
        while (until - time > 2 * Shortest && IsTooLong())
        {
            until = time + (0.7 * (until - time));
        }

        return (
            until,
            until == stop ? resumes : null,
            until > time ? traces.Select(trace => trace.Deviation(until, 4)).DefaultIfEmpty().Max() : 0
        );
    }

    private void RequireProgress(int attempts, double time)
    {
        if (attempts > Math.Min(2e6, MostWork / (march.Cells + CellsOfAStep)))
        {
            throw new LawException(
                Invariant($"The laws change so fast that {attempts - 1} steps reached only t = {time:G4}. ")
                    + "Check their units, or take a shorter time."
            );
        }
    }
}
