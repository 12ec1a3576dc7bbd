using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Solver;
using HeleShaw.Verification.Solvers;
using static System.FormattableString;

namespace HeleShaw.Verification.Checks;

/// <summary>Moves a flow by the solver under test, and lets only a density through.</summary>
internal sealed class SolverStepper(IStepSolver solver) : IStepper
{
    // What rounding or a tolerance leaves outside the range of densities is cut off.
    private const double RangeSlack = 1e-6;

    // Another method may leave the range by an error that vanishes with h, as ρ = p^(1/m) does, or a finite element at
    // a front. It keeps its density, and the studies judge the result; more than this is no density on any grid.
    private const double MostOvershoot = 0.5;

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

    private StepAnswer Answer(StepOutput output, Domain domain, string what) =>
        new(Admit(output, domain, what), output.Pressure) { Iterations = output.Iterations };

    /// <summary>The new density, once it is known to be one.</summary>
    private ImmutableArray<double> Admit(StepOutput output, Domain domain, string what)
    {
        var density = new double[output.Density.Length];
        for (int i = 0; i < density.Length; i++)
        {
            double value = output.Density[i];
            double inRange = Math.Clamp(value, 0, domain.Obstacles[i] ? 0 : 1);
            double off = Math.Abs(inRange - value);
            if (domain.Obstacles[i] && off > RangeSlack)
            {
                throw new InvalidAnswerException(
                    Invariant($"{what} gave density {value:G8} in cell {i}, which is an obstacle; it must be 0 there.")
                );
            }

            if (off > (solver.Info.Scheme == SolverScheme.Other ? MostOvershoot : RangeSlack))
            {
                throw new InvalidAnswerException(
                    Invariant($"{what} gave density {value:G8} in cell {i}; it must be from 0 to 1.")
                );
            }

            density[i] = off > RangeSlack ? value : inRange;
        }

        return [.. density];
    }
}
