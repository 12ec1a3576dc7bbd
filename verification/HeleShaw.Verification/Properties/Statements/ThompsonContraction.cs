using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class ThompsonContraction : StepProperty
{
    private const int Sweeps = 6;

    // A sweep sums a row to about e⁻³⁰ of its mass and rounds potentials of size up to 10.
    private const double SweepRounding = 1e-11;

    public override CheckInfo Info { get; } =
        new(
            "property/thompson-contraction",
            "Linear convergence in the Thompson metric",
            "Each sweep of the scaling algorithm shrinks max |Δv|, which is ε times the Thompson distance, by "
                + "q = 1/(1 + ε)²: between any two iterates, and towards the step's own solution. The paper proves "
                + "the weaker rate 1/(1 + ε).",
            "Section 3.2, the proposition on linear convergence"
        );

    public override string NonTrivialIf => "some sweep keeps more than half of the distance that the rate allows";

    protected override StepCases EntropicCases => RandomSteps.Blurred;

    public override bool IsSelfTest => true;

    protected override (string, string)? SoftForm => ("Linear convergence, under p = ρᵐ", Info.Claim);

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var parameters = item.Problem.Parameters;
        double rate = Math.Pow(1 + parameters.Epsilon, -2);
        var choices = item.Choices();
        var first = Iterates(item, choices, context);
        var second = Iterates(item, choices, context);
        ImmutableArray<double> solution = [.. Step.Shared(item.Problem, context).Potential()];
        double solutionError = Slack.Residual(item.Problem) / parameters.Kappa;
        Bound[] between =
        [
            .. Enumerable
                .Range(0, Sweeps)
                .Select(l => new Bound(
                    "d(Sv, Sv′) ≤ q d(v, v′)",
                    Distance(first[l + 1], second[l + 1]),
                    (rate * Distance(first[l], second[l])) + SweepRounding,
                    "The slack, 1e-11, is a sweep's rounding and truncation."
                )),
        ];
        var towards = Enumerable
            .Range(0, Sweeps)
            .Select(l => new Bound(
                "d(Sv, v_ε) ≤ q d(v, v_ε)",
                Distance(first[l + 1], solution),
                (rate * Distance(first[l], solution)) + (2 * solutionError) + SweepRounding,
                $"The solved step stands for v_ε, and lies within R/κ of it. {Slack.ResidualReason}"
            ));
        return new(between.Any(bound => bound.Share > 0.5), [.. between, .. towards]);
    }

    // A start well below v* saturates every cell; there the rate is attained, and at v* it says nothing.
    private static ImmutableArray<double>[] Iterates(StepCase item, Random choices, CheckContext context)
    {
        double ceiling = -Math.Log(item.Problem.Parameters.Kappa);
        double depth = 4 * choices.NextDouble();
        double roughness = Math.Pow(10, -3 * choices.NextDouble());
        ImmutableArray<double> start =
        [
            .. item.Problem.Domain.Obstacles.Select(blocked =>
                blocked ? ceiling : ceiling - depth - (roughness * choices.NextDouble())
            ),
        ];
        return [start, .. context.Solver.Library().Iterates(item.Problem, start).Take(Sweeps)];
    }

    private static double Distance(ImmutableArray<double> v, ImmutableArray<double> other) =>
        v.Zip(other, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
}
