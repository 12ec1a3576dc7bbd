using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>Small steps of every sort that a partition can pose: with no debiasing, and no solid walls.</summary>
internal sealed class PartitionSteps : StepCases
{
    private const int MostCells = 128;

    public override Gen<StepCase> Generate(int index, SolverInfo solver) =>
        RandomSteps
            .Widest.Generate(index, solver with { MaxCells = MostCells })
            .Select(item => item with { Problem = Plain(item.Problem) });

    private static StepProblem Plain(StepProblem problem)
    {
        Domain domain = problem.Domain;
        StepParameters parameters = problem.Parameters;
        return new(
            new Domain(domain.Grid, domain.Obstacles.AsSpan()),
            problem.Density.AsSpan(),
            new StepParameters(parameters.Lambda, parameters.Tau, parameters.Epsilon)
        );
    }
}
