using System.Collections.Concurrent;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Flows;

/// <summary>
/// The flow of any model on one grid: by direct solutions under the hard constraint, and by finite volumes under a
/// pressure law. Any number of threads gives the same bits.
/// </summary>
/// <remarks>
/// A law that is no number, rises with p or overfills its room is a <see cref="LawException"/>. Any other
/// <see cref="ArithmeticException"/> is a solve that did not converge.
/// </remarks>
internal sealed class ModelFlow
{
    /// <summary>
    /// Where tissue can leave through a wall, errors are relative to no less than this share of the first mass.
    /// </summary>
    public const double EmptyShare = 0.01;

    // No step is longer than this share of the flow, or than the time in which tissue grows by the factor e.
    private const double LongestShare = 1.0 / 3;

    // Under a pressure law, most flows meet their tolerance with steps of this share of the flow, times its root.
    private const double UsualShare = 2.5;

    // There a step also blurs a steep front over the way that it moves. Later steps mend that, so only the last ones
    // must be short. For p = ρ⁴⁰ this lowers the error about sevenfold.
    private const double LastShare = 1.0 / 12;

    // The nutrient's error is that of its worst cell, beside the front, and its mean is about this share of that.
    private const double NutrientShare = 1.0 / 20;

    // A step that does not converge may only be too long.
    private const int MostRetries = 3;

    private readonly Equations equations;
    private readonly FlowStart start;
    private readonly Medium medium;
    private readonly Workers workers;
    private readonly CancellationToken cancellationToken;
    private readonly Feedback line;

    // The densest cell at the start, under no pressure.
    private readonly Local typical;

    /// <exception cref="ArgumentException">A value is out of range, or the lengths do not agree.</exception>
    public ModelFlow(
        Equations equations,
        FlowStart start,
        int threads = 1,
        CancellationToken cancellationToken = default
    )
    {
        Validate(equations, start);
        this.equations = equations;
        this.start = start;
        this.cancellationToken = cancellationToken;
        workers = new Workers((int)Require.Positive(threads, nameof(threads)), cancellationToken);
        double mostDensity = equations.Pressure is null ? 1 : double.MaxValue;
        medium = new Medium(start.Cells, start.Size, start.Obstacles.AsSpan(), start.Density.AsSpan(), mostDensity)
        {
            Origin = [.. start.Origin ?? [], 0, 0, 0],
        };

        double densest = start.Density.Max();
        int cell = start.Density.IndexOf(densest);
        double density = equations.Pressure is null || densest == 0 ? 1 : densest;
        Local at = medium.At(equations.Growth, medium.Graph.First + cell, 0, density, [], start.Time);
        double nutrient = start.Nutrient.IsEmpty ? equations.Nutrient?.FirstValue ?? 0 : start.Nutrient[cell];
        typical = at with { C = nutrient };
        line = Feedback.Of(
            equations.Growth,
            typical,
            Math.Max(0, equations.Pressure?.At(densest) is double p && double.IsFinite(p) ? p : 0)
        );
    }

    /// <summary>Whether this is G = a − bp under the hard constraint, which takes no steps.</summary>
    public bool IsExactInTime => line.IsExact && equations is { Pressure: null, Nutrient: null, HasTransport: false };

    /// <summary>Steps are not cut into more than these. The flow then comes back with its error, however large.</summary>
    public int MostSteps { get; init; } = 4096;

    /// <summary>
    /// The flow to a tolerance in time. A first flow chooses its steps as it goes. A second takes each of them in two
    /// halves, and is returned with its distance from the first. If that is too large, all steps are cut again.
    /// </summary>
    /// <param name="duration">At least 0.</param>
    /// <param name="tolerance">For the density's <see cref="TimeError"/>. The nutrient's may be 20 times it.</param>
    /// <param name="share">The share that this is of a longer flow, and so of the tolerance.</param>
    public FlowEnd Within(double duration, double tolerance, double share = 1)
    {
        tolerance = share * Require.Positive(tolerance, nameof(tolerance));
        if (IsExactInTime || Require.NotNegative(duration, nameof(duration)) == 0)
        {
            return InSteps(duration, 1);
        }

        (FlowEnd? rough, Task<FlowEnd>? halved) = FirstPair(duration, tolerance, share);
        double leastMass = equations.Boundary.IsOpen ? EmptyShare * start.Density.Sum() : 0;
        Schedule steps = rough.Schedule!;
        double unresolved = steps.Unresolved;
        for (int retries = 0; ; halved = null)
        {
            int mostParts = MostSteps / (2 * Math.Max(1, steps.Steps.Length));
            try
            {
                rough ??= Along(steps);
                FlowEnd fine = halved?.GetAwaiter().GetResult() ?? Along(rough.Schedule!.Split(2));
                TimeError error = TimeError.Between(rough, fine, leastMass);
                double excess = Math.Max(error.Density, NutrientShare * error.Nutrient) / tolerance;
                if (excess <= 1 || mostParts < 2)
                {
                    return fine with
                    {
                        TimeError = error.Plus(unresolved),
                        Rough = rough,
                        Schedule = fine.Schedule! with { Unresolved = unresolved },
                    };
                }

                // Doubling reuses a flow. A leap aims a little beyond what the second order foretells.
                int parts =
                    excess < 5 ? 2 : Math.Min(mostParts, (int)Math.Min(16, Math.Ceiling(1.15 * Math.Sqrt(excess))));
                (rough, steps) = parts == 2 ? (fine, fine.Schedule!) : (null, steps.Split(parts));
            }
            catch (ArithmeticException error)
                when (error is not LawException && mostParts >= 4 && retries++ < MostRetries)
            {
                (rough, steps) = (null, steps.Split(4));
            }
        }
    }

    /// <summary>The flow in the steps of another that starts at the same time, with no estimate of its error.</summary>
    public FlowEnd Along(Schedule schedule) =>
        IsExactInTime
            ? InSteps(schedule.End - start.Time, 1)
            : Begin(schedule.End - start.Time, workers).Follow(schedule.Steps, schedule.End);

    /// <summary>The flow in a given number of steps, or more if the drift needs them, with no estimate of its error.</summary>
    /// <param name="duration">At least 0.</param>
    /// <param name="steps">At least 1.</param>
    public FlowEnd InSteps(double duration, int steps)
    {
        Require.NotNegative(duration, nameof(duration));
        Require.That(double.IsFinite(line.Rate * duration), duration, nameof(duration), "shorter");
        Require.Positive(steps, nameof(steps));
        if (IsExactInTime)
        {
            (double, double) time = (start.Time, duration);
            var end = new DirectSolution(medium, start.Density, line, equations.Mobility, time, workers);
            return new FlowEnd(end.Density, end.Pressure, [], 1);
        }

        March march = Begin(duration, workers);
        return march.Follow(march.Graded(start.Time, duration, steps).Steps, start.Time + duration);
    }

    private March Begin(double duration, Workers team) => new(medium, equations, line, start, duration, team);

    /// <summary>
    /// The flow that chooses its steps, and the finished task of the one that halves them. With several threads the
    /// second follows close behind the first, which gains more than sharing the loops of either does.
    /// </summary>
    private (FlowEnd Rough, Task<FlowEnd> Halved) FirstPair(double duration, double tolerance, double share)
    {
        bool isHard = equations.Pressure is null;
        double usual = isHard ? 1 : UsualShare * Math.Sqrt(tolerance / share) / share;
        double Longest(double time) =>
            double.MinNumber(
                Math.Min(LongestShare, usual) * duration,
                1 / Math.Abs(equations.Growth.At(typical with { T = time }))
            );

        using BlockingCollection<TimeStep> chosen = [];
        var first = new Workers((workers.Threads + 1) / 2, cancellationToken);
        var second = new Workers(workers.Threads, cancellationToken) { Threads = Math.Max(1, workers.Threads / 2) };
        var chooser = new StepChooser(Begin(duration, first), start.Time, duration, tolerance) { Settled = chosen.Add };
        chooser.RequireFewSteps(share);
        var halved = new Task<FlowEnd>(
            () =>
                Begin(duration, second)
                    .Follow(Schedule.Split(chosen.GetConsumingEnumerable(), _ => 2), start.Time + duration),
            TaskCreationOptions.LongRunning
        );
        if (workers.Threads > 1)
        {
            halved.Start(TaskScheduler.Default);
        }

        FlowEnd rough;
        try
        {
            rough = chooser.Run(Longest, isHard ? 1 : LastShare, equations.Laws.Any(law => law.UsesAny(Inputs.Time)));
        }
        finally
        {
            chosen.CompleteAdding();
            second.Threads = workers.Threads;
            Task.WaitAny(workers.Threads > 1 ? halved : Task.CompletedTask);
        }

        if (workers.Threads == 1)
        {
            halved.RunSynchronously(TaskScheduler.Default);
        }

        return (rough, halved);
    }

    private static void Validate(Equations equations, FlowStart start)
    {
        Require.Positive(equations.Mobility, "mobility");
        Require.Positive((equations.Pressure as PowerLaw)?.Coefficient ?? 1, "the pressure's coefficient");
        Require.Positive((equations.Pressure as PowerLaw)?.Exponent ?? 1, "the pressure's exponent");
        Require.Positive(equations.Nutrient?.Diffusion ?? 1, "the nutrient's diffusion");
        Require.NotNegative(equations.Nutrient?.Initial ?? 1, "the initial nutrient");
        Require.NotNegative(equations.Nutrient?.Walls ?? 1, "the nutrient at the walls");
        int values = start.Nutrient.Length;
        Require.That(values == 0 || values == start.Density.Length, values, "the nutrient's length", "the density's");
    }
}
