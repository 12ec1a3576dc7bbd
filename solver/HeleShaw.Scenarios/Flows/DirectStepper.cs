using HeleShaw.Solver;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// The direct solution on the scenario's own cells. Each state is solved from the start, so it depends on its time
/// alone, and not on τ or on where a run was resumed.
/// </summary>
internal sealed class DirectStepper(int threads) : IStepper
{
    public bool TakesWholeFlows => true;

    /// <exception cref="ConvergenceException">With the step's number before the solver's message.</exception>
    public StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken)
    {
        Scenario scenario = flow.Scenario;
        try
        {
            FlowState start = flow.Start;
            double time = step * scenario.Tau;
            return Reference.Solve(
                scenario.Model,
                start.Domain,
                start.Density.AsSpan(),
                time,
                threads,
                cancellationToken
            );
        }
        catch (ConvergenceException error)
        {
            throw new ConvergenceException($"Step {step} of {scenario.Steps}: {error.Message}", error.Residual);
        }
    }
}
