using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Verification.Batch;

/// <summary>
/// Learns which flows a study asks for by running it on a solver that only takes notes, so that no study needs a list
/// of them.
/// </summary>
internal sealed class FlowSurvey : IFlowSolver
{
    public const string NoSingleSteps =
        "This check needs single steps, which answers in files do not give. --solver-command runs it.";

    private readonly List<Problem> asked = [];

    private FlowSurvey(SolverInfo info) => Info = info;

    public SolverInfo Info { get; }

    public static IReadOnlyList<Problem> Of(ICheck study, SolverInfo solver, CancellationToken cancellation)
    {
        var survey = new FlowSurvey(solver);
        CheckRunner.Run(study, new CheckContext(survey, Seed: 0) { OnlyAsks = true, Cancellation = cancellation });
        return [.. survey.asked.DistinctBy(problem => problem.Key)];
    }

    /// <summary>Answers that nothing moved, so that the study goes on to its other flows.</summary>
    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Protocol.RequireAskable(flow.First, Info);
        asked.Add(new Problem(flow));
        return new StepOutput(flow.First.Density, [.. new double[flow.First.Density.Length]]);
    }

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        throw new NotSupportedException(NoSingleSteps);
}
