using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults.Controls;

namespace HeleShaw.Verification.Faults;

/// <summary>A mistake in a solver of another scheme.</summary>
/// <param name="Fault">Plants it in <see cref="Host"/>.</param>
/// <param name="Feature">The feature whose limit studies must catch it.</param>
/// <param name="Dimension">The dimension in which they must.</param>
internal sealed record OutsideFault(PlantedFault Fault, Feature Feature, int Dimension)
{
    /// <summary>The size at which docs/verdict.md states what is caught.</summary>
    public const int Cells = 8192;

    public Control Host { get; init; } = Control.Explicit;

    public IStepSolver Solver(int maxCells, params ImmutableArray<int> dimensions) =>
        Fault.Plant(Host.Solver(maxCells, dimensions));

    public bool Targets(Coverage? covers) => covers?.Dimension == Dimension && covers.Features.Contains(Feature);

    /// <param name="studies">The studies to try. One of its feature must catch it.</param>
    public FaultTrial Trial(IReadOnlyList<ICheck> studies) =>
        new(
            FaultTrial.AboutFault(
                Fault.Name,
                $"{Fault.Description} In {Host.Description}, a limit study of {Feature.Name()} in {Dimension}-D "
                    + "catches this."
            ),
            studies.Sum(study => study.Cost) / 2,
            context => FaultTrial.Try(studies, FaultTrial.ContextFor(Solver(Cells, 1, 2, 3), context)),
            new Demand(
                "Studies of its feature that catch it",
                "A study that ends in an error does not count.",
                result => Targets(result.Covers) && Demand.FailsStudy(result)
            )
        )
        {
            InMatrix = _ => true,
        };
}
