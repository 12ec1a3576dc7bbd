using HeleShaw.Scenarios.Models;

namespace HeleShaw.Verification.Solvers;

/// <summary>A flow up to a time, with no steps.</summary>
internal sealed record DirectRequest(Domain Domain, double Lambda, ImmutableArray<double> Density, double Time)
{
    public Grid Grid => Domain.Grid;
}

/// <summary>The direct solution as its own checks see it, so that a fault can be planted in it.</summary>
internal sealed record DirectMethod(Func<DirectRequest, CancellationToken, StepOutput> Solve)
{
    public static DirectMethod Sound { get; } = new(SolveSoundly);

    private static StepOutput SolveSoundly(DirectRequest request, CancellationToken cancellationToken)
    {
        var flow = new Reference(
            new PapersModel { Lambda = request.Lambda },
            request.Domain,
            request.Density,
            request.Time
        );
        StepAnswer solution = flow.Solve(threads: 1, cancellationToken);
        return new StepOutput(solution.Density, solution.Pressure) { Iterations = solution.LinearIterations };
    }
}
