using HeleShaw.References.Direct;

namespace HeleShaw.References.Flows;

/// <summary>The steps of a flow in time. Flows that share them differ by no choice of steps.</summary>
/// <param name="Steps">In order; none if the flow takes no time.</param>
/// <param name="End">The flow's last time.</param>
internal sealed record Schedule(ImmutableArray<TimeStep> Steps, double End)
{
    /// <summary>
    /// The most by which parts of the laws that are too brief for these steps change the flow, relatively. Flows in
    /// finer steps may miss them alike.
    /// </summary>
    public double Unresolved { get; init; }

    /// <summary>A given number of steps, whatever the laws do.</summary>
    /// <param name="start">The first time.</param>
    /// <param name="duration">At least 0.</param>
    /// <param name="count">At least 1.</param>
    /// <param name="share">The share of the time that has passed after a share of the steps.</param>
    public static Schedule Graded(double start, double duration, int count, Func<double, double> share)
    {
        double After(int done) => start + (duration * share(Math.Max(0.0, done) / count));
        IEnumerable<TimeStep> steps = Enumerable
            .Range(0, duration > 0 ? count : 0)
            .Select(done => new TimeStep(After(done), After(done + 1), After(done) - After(done - 1)));
        return new Schedule([.. steps], start + duration);
    }

    /// <summary>Cuts each step into equal parts, as many as a function gives for it.</summary>
    public static IEnumerable<TimeStep> Split(IEnumerable<TimeStep> steps, Func<TimeStep, int> parts)
    {
        TimeStep last = default;
        foreach (TimeStep step in steps)
        {
            for (int count = parts(step), k = 1; k <= count; k++)
            {
                double end = k == count ? step.End : step.Start + (step.Length * k / count);
                yield return last = new(
                    k == 1 ? step.Start : last.End,
                    end,
                    k == 1 && step.LastLength == 0 ? 0 : last.Length
                );
            }
        }
    }

    public Schedule Split(int parts) => this with { Steps = [.. Split(Steps, _ => parts)] };
}
