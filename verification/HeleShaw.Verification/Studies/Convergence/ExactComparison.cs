using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>Compares computed states with an exact solution at one time.</summary>
internal sealed class ExactComparison(ExactProblem problem, double time)
{
    // For the derivative in time, which is needed to a few digits only.
    private const double Lag = 1e-4;

    private readonly ExactState earlier = problem.At(time * (1 - Lag));

    // The runs of a study often share a grid, and a Bessel function in every cell is dear.
    private readonly Dictionary<int, (ImmutableArray<double> Now, ImmutableArray<double> Before)> pressures = [];

    public ExactProblem Problem => problem;

    /// <summary>The relative error in growth that the solver declares, which no refinement removes.</summary>
    public double ModelError { get; init; }

    public ExactState Exact { get; } = problem.At(time);

    /// <summary>A point for each length, and then one for the pressure if that is known.</summary>
    /// <param name="run">The flow that ended in <paramref name="state"/>.</param>
    /// <param name="state">What the solver computed.</param>
    /// <param name="stepped">The same flow in exact time steps, if known.</param>
    /// <param name="scheme">
    /// A solver of another scheme has no bias and no locking, and may misplace a front by a whole cell.
    /// </param>
    public IEnumerable<ErrorPoint> Compare(
        Scenario run,
        FlowState state,
        ExactState? stepped,
        SolverScheme scheme = SolverScheme.Entropic
    )
    {
        Grid grid = run.Grid;
        bool entropic = scheme == SolverScheme.Entropic;
        var budget = new ErrorBudget(run, problem.Likeness, entropic);
        double pace = run.Tau * Math.Pow(run.Lambda, run.Paper.GrowthExponent);

        // Free growth is too fast by the fraction λτ under the gradient flow, and off by 2λτ under an Euler step. Twice
        // that is allowed.
        double timeLimit = (entropic && run.Scheme == TimeScheme.GradientFlow ? 2 : 4) * pace;
        foreach ((int k, double length) in problem.Measure(grid, state.Density).Index())
        {
            double exact = Exact.Lengths[k];
            double elasticity = (1 - (earlier.Lengths[k] / exact)) / Lag;
            double? timeError = (stepped?.Lengths[k] / exact) - 1;
            yield return new ErrorPoint
            {
                Quantity = problem.LengthNames[k],
                Run = run,
                Value = length,
                Error = (length / exact) - 1,
                TimeError = timeError,
                GridError = (length - stepped?.Lengths[k]) / exact,
                TimeScale = Math.Abs(timeError ?? (pace * elasticity)),
                TimeLimit = (timeLimit * Math.Abs(elasticity)) + (entropic ? 0 : grid.Spacing / exact),
                Budget = budget.ForLength(elasticity),
                Declared = ModelError * Math.Abs(elasticity),
            };
        }

        if (state.HasPressure && Exact.Pressure is not null && earlier.Pressure is not null)
        {
            if (!pressures.TryGetValue(grid.CellCount, out var sampled))
            {
                sampled = (grid.Sample(Exact.Pressure), grid.Sample(earlier.Pressure));
                pressures.Add(grid.CellCount, sampled);
            }

            var (exact, before) = sampled;
            var afterSteps = stepped?.Pressure is { } pressure ? grid.Sample(pressure) : (ImmutableArray<double>?)null;
            double peak = exact.Max();
            double elasticity = Math.Abs(Fields.WorstDifference(exact, before)) / peak / Lag;
            double? timeError = afterSteps is null ? null : Fields.WorstDifference(afterSteps.Value, exact) / peak;
            Budget allowed = budget.ForPressure(elasticity);
            yield return new ErrorPoint
            {
                Quantity = ErrorPoint.Pressure,
                Run = run,
                Value = state.Pressure.Max(),
                Error = Fields.WorstDifference(state.Pressure, exact) / peak,
                TimeError = timeError,
                GridError = afterSteps is null ? null : Fields.WorstDifference(state.Pressure, afterSteps.Value) / peak,

                // A step's pressure is too low by the fraction 2λτ or so, as U² in its balance of mass is not linear.
                TimeScale = Math.Abs(timeError ?? (2 * pace)),

                // A solver may give the pressure of any moment within the step, hence the term in 1 / steps.
                TimeLimit =
                    (timeLimit * (1 + elasticity)) + (entropic ? 0 : (elasticity / run.Steps) + (3 * allowed.Front)),
                Budget = allowed,

                // A pressure law widens a tumour by a few times 1/m, and the pressure goes as the square of its width.
                Declared = 4 * ModelError * (1 + elasticity),
            };
        }
    }
}
