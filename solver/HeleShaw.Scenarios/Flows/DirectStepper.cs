namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// The reference on the scenario's own cells. Under the paper's model each state is solved from the start, so it
/// depends on its time alone, and not on τ. Under any other it goes on from the last.
/// </summary>
internal sealed class DirectStepper(int threads) : IStepper
{
    public bool TakesWholeFlows => true;

    /// <exception cref="ConvergenceException">With the step's number before the solver's message.</exception>
    public StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken)
    {
        Scenario scenario = flow.Scenario;
        FlowState from = Reference.IsOneSolve(scenario.Model) ? flow.Start : state;
        var reference = new Reference(scenario.Model, from.Domain, from.Density, (step - from.Step) * scenario.Tau)
        {
            Origin = scenario.Origin,
            Start = from.Time,
            Nutrient = from.Nutrient,
            Share = (double)(step - from.Step) / scenario.Steps,
        };
        try
        {
            return reference.Solve(threads, cancellationToken);
        }
        catch (ConvergenceException error)
        {
            throw new ConvergenceException($"Step {step} of {scenario.Steps}: {error.Message}", error.Residual);
        }
    }
}
