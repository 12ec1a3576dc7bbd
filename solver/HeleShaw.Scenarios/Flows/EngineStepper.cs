namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// Steps a scenario by its own engine and scheme. It keeps nothing between steps, so a resumed run has the same bits.
/// </summary>
internal sealed class EngineStepper(IEngine engine) : IStepper
{
    public bool TakesWholeFlows => false;

    /// <exception cref="ConvergenceException">With the step's number before the solver's message.</exception>
    public StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken)
    {
        Scenario scenario = flow.Scenario;
        try
        {
            StepProblem problem = flow.ProblemAfter(state);
            StepResult result =
                scenario.Scheme == TimeScheme.GradientFlow
                    ? engine.Solve(problem, cancellationToken)
                    : new SplittingScheme(
                        engine,
                        SplittingScheme.PowerLaw(scenario.Lambda, scenario.Paper.GrowthExponent)
                    ).Advance(problem, state.Pressure.AsSpan(), cancellationToken);
            return new StepAnswer(result.Density, result.Pressure)
            {
                Residual = result.Residual,
                Iterations = result.Iterations,
                LinearIterations = result.LinearIterations,
                Warnings = result.Warnings,
            };
        }
        catch (ConvergenceException error)
        {
            throw new ConvergenceException($"Step {step} of {scenario.Steps}: {error.Message}", error.Residual);
        }
    }
}
