namespace HeleShaw.Verification;

/// <summary>
/// A solver that runs a whole flow in one call, so that it can keep its own state between steps: a mesh, a level set,
/// or the history of a multistep method.
/// </summary>
public interface IFlowSolver : IStepSolver
{
    /// <summary>False to be asked for single steps only, for a solver that learns this when it starts.</summary>
    bool TakesFlows => true;

    /// <summary>The state after all the steps of a flow. With an empty pressure, only the density is judged.</summary>
    /// <exception cref="NotSupportedException">The solver declines this problem; the message says why.</exception>
    StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken);

    /// <summary>
    /// A single step, as the properties ask for: a flow of one step, unless the solver has another way.
    /// </summary>
    StepOutput IStepSolver.Solve(StepProblem problem, CancellationToken cancellationToken) =>
        Solve(new FlowProblem(problem, steps: 1), cancellationToken);
}
