using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Studies;

/// <summary>
/// A study that also certifies steps which an entropic solver took for it: the last one on its largest grid, in each
/// dimension and scheme. A study's own bounds allow for discretization, and so would let a small error through.
/// </summary>
internal sealed class CertifiedStudy(ICheck study) : ICheck
{
    public CheckInfo Info => study.Info;

    public double Cost => study.Cost;

    public bool IsSelfTest => study.IsSelfTest;

    public Coverage? Covers => study.Covers;

    public IReadOnlyList<string>? Suspects => study.Suspects;

    public Findings Run(CheckContext context)
    {
        if (context.Solver.Info.Scheme != SolverScheme.Entropic)
        {
            return study.Run(context);
        }

        var largest = new OrderedDictionary<(int Dimension, bool Splits), TakenStep>();
        void Keep(TakenStep step)
        {
            var kind = (step.Problem.Domain.Grid.Dimension, step.Growth is not null);
            if (step.Problem.Density.Length >= (largest.GetValueOrDefault(kind)?.Problem.Density.Length ?? 0))
            {
                largest[kind] = step;
            }
        }

        Findings findings = study.Run(context with { Witness = Keep });
        if (largest.Count == 0)
        {
            return findings;
        }

        Bound[][] steps = [.. largest.Values.Select(step => Bounds(step, context.Cancellation))];
        Bound worst = steps.SelectMany(bounds => bounds).FirstOrDefault(bound => !bound.Holds)
            ?? steps.Select(bounds => bounds[0]).MaxBy(residual => residual.Share)!;
        var grids = largest.Values.Select(step => string.Join(" × ", step.Problem.Domain.Grid.Cells)).Distinct();
        var share = new Measurement("Certified step, share of its slack", worst.Share, MeasurementKind.Margin).AtMost(
            1,
            $"The last step on {string.Join(" and on ", grids)} cells, checked in every cell. {Slack.ResidualReason}"
        );
        return findings with
        {
            Measurements = [.. findings.Measurements, share],
            Failure = findings.Failure
                ?? (worst.Holds ? null : $"A step of this study is not the entropic step. {worst.Describe()}."),
        };
    }

    private static Bound[] Bounds(TakenStep taken, CancellationToken cancellationToken) =>
        LargeOptimality.Bounds(new Step(taken.Problem, taken.Output), taken.Growth, cancellationToken);
}
