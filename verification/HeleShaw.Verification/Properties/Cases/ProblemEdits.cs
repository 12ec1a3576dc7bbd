namespace HeleShaw.Verification.Properties.Cases;

/// <summary>Copies of a problem with one thing changed.</summary>
internal static class ProblemEdits
{
    public static StepProblem With(
        this StepProblem problem,
        double? lambda = null,
        double? tau = null,
        double? epsilon = null,
        bool? debias = null
    )
    {
        var old = problem.Parameters;
        var parameters = new StepParameters(
            lambda ?? old.Lambda,
            tau ?? old.Tau,
            epsilon ?? old.Epsilon,
            debias ?? old.Debias
        )
        {
            Stiffness = old.Stiffness,
        };
        return new(problem.Domain, problem.Density.AsSpan(), parameters);
    }

    public static StepProblem WithStiffness(this StepProblem problem, double? stiffness) =>
        new(problem.Domain, problem.Density.AsSpan(), problem.Parameters with { Stiffness = stiffness });

    /// <summary>Maps each value, given with its cell.</summary>
    public static StepProblem WithDensity(this StepProblem problem, Func<double, int, double> change) =>
        new(problem.Domain, [.. problem.Density.Select(change)], problem.Parameters);

    public static StepProblem WithPermeableWalls(this StepProblem problem) =>
        new(
            new Domain(problem.Domain.Grid, problem.Domain.Obstacles.AsSpan()),
            problem.Density.AsSpan(),
            problem.Parameters
        );

    public static StepProblem WithoutObstacles(this StepProblem problem) =>
        new(new Domain(problem.Domain.Grid), problem.Density.AsSpan(), problem.Parameters);
}
