using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using HeleShaw.References.Porous;

namespace HeleShaw.References.Flows;

/// <summary>
/// The flow of any model on one grid: by direct solutions under the hard constraint, and by finite volumes under a
/// power law. Any number of threads gives the same bits.
/// </summary>
/// <remarks>
/// A law that is no number, rises with p or overfills its room is a <see cref="LawException"/>. Any other
/// <see cref="ArithmeticException"/> is a solve that did not converge.
/// </remarks>
internal sealed class ModelFlow
{
    // Fewer steps could agree with their halves by chance, above all under a law that varies in time.
    private const int FewestSteps = 4;
    private const int FewestStepsInTime = 16;

    // The nutrient's error is that of its worst cell, beside the front, and its mean is about this share of that.
    private const double NutrientShare = 1.0 / 20;

    // A step that does not converge may only be too long.
    private const int MostRetries = 3;

    private readonly Equations equations;
    private readonly FlowStart start;
    private readonly Medium medium;
    private readonly Workers workers;
    private readonly Feedback line;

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
        line = Feedback.Of(equations.Growth, at with { C = nutrient }, equations.Pressure?.At(densest) ?? 0);
    }

    /// <summary>Whether this is G = a − bp under the hard constraint, which takes no steps.</summary>
    public bool IsExactInTime => line.IsExact && equations is { Pressure: null, Nutrient: null };

    /// <summary>The flow in so many steps that halving each changes it by less than a tolerance.</summary>
    /// <param name="duration">At least 0.</param>
    /// <param name="tolerance">For the density's <see cref="TimeError"/>. The nutrient's may be 20 times it.</param>
    /// <param name="mostSteps">At least 2. The flow in this many is returned with its error, however large.</param>
    public FlowEnd Within(double duration, double tolerance, int mostSteps = 4096)
    {
        Require.Positive(tolerance, nameof(tolerance));
        Require.That(mostSteps >= 2, mostSteps, nameof(mostSteps), "at least 2");
        if (IsExactInTime || Require.NotNegative(duration, nameof(duration)) == 0)
        {
            return InSteps(duration, 1);
        }

        bool variesInTime =
            equations.Growth.UsesAny(Inputs.Time) || equations.Nutrient?.Reaction.UsesAny(Inputs.Time) == true;
        double wanted = Math.Max(variesInTime ? FewestStepsInTime : FewestSteps, 2 * Math.Abs(line.Rate) * duration);
        FlowEnd? fine = null;
        for (int retries = 0; ; )
        {
            int half = (int)Math.Min(Math.Ceiling(wanted), mostSteps / 2);
            bool isLast = half == mostSteps / 2;
            try
            {
                FlowEnd rough = fine?.Steps == half ? fine : InSteps(duration, half);
                fine = InSteps(duration, 2 * half);
                TimeError error = TimeError.Between(rough, fine);
                double excess = Math.Max(error.Density, NutrientShare * error.Nutrient) / tolerance;
                if (excess <= 1 || isLast)
                {
                    return fine with { TimeError = error, Rough = rough };
                }

                // Doubling reuses a flow. A leap aims a little beyond what the second order foretells.
                wanted = half * (excess < 5 ? 2 : Math.Min(16, 1.25 * Math.Sqrt(excess)));
            }
            catch (ArithmeticException error) when (error is not LawException && !isLast && retries < MostRetries)
            {
                retries++;
                wanted = 4 * half;
            }
        }
    }

    /// <summary>The flow in a given number of steps, with no estimate of its error.</summary>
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

        double[] first = medium.OnNodes(start.Density, workers);
        NutrientSteps? nutrient = equations.Nutrient is { } law ? new(medium, law, start.Nutrient, workers) : null;
        nutrient?.Start(first, start.Time);
        IDensitySteps tumour = equations.Pressure is null
            ? new ConstrainedSteps(medium, equations, line, first, workers)
            : new PowerLawSteps(medium, equations, line, first, workers);
        foreach (TimeStep step in TimeStep.Over(start.Time, duration, steps, tumour.Schedule))
        {
            tumour.Step(step, nutrient?.Ahead(tumour.Lead * step.Length) ?? []);
            nutrient?.Step(step, tumour.Density());
        }

        return new FlowEnd(
            medium.OnCells(tumour.Density(), workers),
            medium.OnCells(tumour.Pressure(start.Time + duration, nutrient?.Values ?? []), workers),
            nutrient is null ? [] : medium.OnCells(nutrient.Values, workers),
            steps
        );
    }

    private static void Validate(Equations equations, FlowStart start)
    {
        Require.Positive(equations.Mobility, "mobility");
        Require.Positive(equations.Pressure?.Coefficient ?? 1, "the pressure's coefficient");
        Require.Positive(equations.Pressure?.Exponent ?? 1, "the pressure's exponent");
        Require.Positive(equations.Nutrient?.Diffusion ?? 1, "the nutrient's diffusion");
        Require.NotNegative(equations.Nutrient?.Initial ?? 1, "the initial nutrient");
        Require.NotNegative(equations.Nutrient?.Walls ?? 1, "the nutrient at the walls");
        int values = start.Nutrient.Length;
        Require.That(values == 0 || values == start.Density.Length, values, "the nutrient's length", "the density's");
    }
}
