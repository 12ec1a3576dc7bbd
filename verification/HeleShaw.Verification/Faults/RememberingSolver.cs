using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Faults;

/// <summary>Takes small problems only, and solves each once, so that most faults cost no solve of their own.</summary>
internal sealed class RememberingSolver(IStepSolver inner, int mostCells = 128) : ForwardingSolver(inner)
{
    private readonly SharedWork answers = new();

    public override SolverInfo Info => base.Info with { MaxCells = mostCells };

    public override StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        answers.Get(Fingerprint.Of(problem), () => base.Solve(problem, cancellationToken));

    public override IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start)
    {
        string key = Fingerprint.Of(problem);
        for (var v = start; ; )
        {
            yield return v = answers.Get(key + Fingerprint.Of(problem.Domain.Grid, v.AsSpan()), () =>
                base.Iterates(problem, v).First()
            );
        }
    }

    public override StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    ) =>
        answers.Get(Fingerprint.Of(problem) + Fingerprint.Of(problem.Domain.Grid, [growthExponent, .. pressure]), () =>
            base.Split(problem, pressure, growthExponent, cancellationToken)
        );

    public override (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    ) =>
        answers.Get(Fingerprint.Of(grid, [relativeGap, .. first, .. second]), () =>
            base.SquaredDistance(grid, first, second, relativeGap, cancellationToken)
        );
}
