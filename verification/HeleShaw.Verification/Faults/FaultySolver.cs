using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Bounds the squared distance between two densities.</summary>
internal delegate (double Lower, double Upper) Measure(
    Grid grid,
    ImmutableArray<double> first,
    ImmutableArray<double> second
);

/// <summary>Answers a problem, given a sound way to solve one.</summary>
internal delegate StepOutput Tampering(StepProblem problem, Func<StepProblem, StepOutput> solve);

/// <summary>A sound solver with some of its calls tampered with.</summary>
internal sealed class FaultySolver(IStepSolver sound) : ForwardingSolver(sound)
{
    public Tampering Step { get; init; } = (problem, solve) => solve(problem);

    /// <summary>Whether <see cref="Step"/> tampers with the splitting scheme's steps too.</summary>
    public bool InBothSchemes { get; init; }

    /// <summary>Maps a potential, and the result of a sound sweep from it, to the next iterate.</summary>
    public Func<double, double, double> Sweep { get; init; } = (_, swept) => swept;

    /// <summary>
    /// Maps the pressure of the step before, and the growth exponent, to those that the splitting scheme gets.
    /// </summary>
    public Func<
        ImmutableArray<double>,
        double,
        (ImmutableArray<double> Pressure, double Exponent)
    > Growth { get; init; } = (pressure, exponent) => (pressure, exponent);

    public Func<Measure, Measure> Distance { get; init; } = measure => measure;

    public PartitionTampering PartitionStep { get; init; } = (problem, solve) => solve(problem);

    public GeodesicTampering Path { get; init; } = (problem, solve) => solve(problem);

    public override StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        Step(problem, changed => base.Solve(changed, cancellationToken));

    public override IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start)
    {
        for (var v = start; ; )
        {
            yield return v = [.. v.Zip(base.Iterates(problem, v).First(), Sweep)];
        }
    }

    public override StepOutput Split(
        StepProblem problem,
        ImmutableArray<double> pressure,
        double growthExponent,
        CancellationToken cancellationToken
    )
    {
        var changed = Growth(pressure, growthExponent);
        StepOutput Advance(StepProblem posed) =>
            base.Split(posed, changed.Pressure, changed.Exponent, cancellationToken);
        return InBothSchemes ? Step(problem, Advance) : Advance(problem);
    }

    public override (double Lower, double Upper) SquaredDistance(
        Grid grid,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        double relativeGap,
        CancellationToken cancellationToken
    ) =>
        Distance((on, from, to) => base.SquaredDistance(on, from, to, relativeGap, cancellationToken))(
            grid,
            first,
            second
        );

    public override StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken) =>
        PartitionStep(problem, changed => base.SolveOn(changed, cancellationToken));

    public override Curve Join(GeodesicProblem problem, CancellationToken cancellationToken) =>
        Path(problem, changed => base.Join(changed, cancellationToken));
}
