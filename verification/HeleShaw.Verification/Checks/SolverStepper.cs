using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Solver;
using HeleShaw.Verification.Solvers;
using static System.FormattableString;

namespace HeleShaw.Verification.Checks;

/// <summary>Moves a flow by the solver under test, and lets only a density through.</summary>
internal sealed class SolverStepper(IStepSolver solver) : IStepper
{
    // A solver may leave the range of densities by rounding or by its tolerance, and by no more.
    private const double RangeSlack = 1e-6;

    /// <summary>Only for a solver that takes them.</summary>
    public bool TakesWholeFlows { get; init; }

    public StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken)
    {
        if (TakesWholeFlows)
        {
            var whole = new FlowProblem(flow, step);
            StepOutput end = ((IFlowSolver)solver).Solve(whole, cancellationToken);
            return Answer(end, state.Domain, $"The flow of {whole.Describe()}");
        }

        StepProblem problem = flow.ProblemAfter(state);
        StepOutput output =
            flow.Scenario.Scheme == TimeScheme.Splitting
                ? ((ISplittingSolver)solver).Split(
                    problem,
                    state.Pressure,
                    flow.Scenario.GrowthExponent,
                    cancellationToken
                )
                : solver.Solve(problem, cancellationToken);
        return Answer(output, state.Domain, $"Step {step}");
    }

    private static StepAnswer Answer(StepOutput output, Domain domain, string what) =>
        new(Admit(output, domain, what), output.Pressure) { Iterations = output.Iterations };

    /// <summary>The new density, once it is known to be one.</summary>
    private static ImmutableArray<double> Admit(StepOutput output, Domain domain, string what)
    {
        var density = new double[output.Density.Length];
        for (int i = 0; i < density.Length; i++)
        {
            density[i] = Math.Clamp(output.Density[i], 0, domain.Obstacles[i] ? 0 : 1);
            if (!(Math.Abs(density[i] - output.Density[i]) <= RangeSlack))
            {
                throw new InvalidAnswerException(
                    Invariant(
                        $"{what} gave density {output.Density[i]:G8} in cell {i}; it must be from 0 to 1, and 0 on an obstacle."
                    )
                );
            }
        }

        return [.. density];
    }
}
