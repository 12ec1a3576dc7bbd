using HeleShaw.Results;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>
/// One row of the fault matrix for a solver of another scheme. It passes if a study of the fault's feature catches it.
/// </summary>
/// <param name="fault">The mistake.</param>
/// <param name="studies">The studies to try, among them those of its feature.</param>
internal sealed class OutsideFaultCheck(OutsideFault fault, IReadOnlyList<ICheck> studies) : ICheck
{
    /// <summary>The size at which docs/verdict.md states what is caught.</summary>
    public const int Cells = 8192;

    public CheckInfo Info { get; } =
        new(
            $"study/planted-fault/{fault.Fault.Name}",
            fault.Fault.Name,
            $"{fault.Fault.Description} In {fault.Host.Description}, a limit study of "
                + $"{fault.Feature.Name()} in {fault.Dimension}-D catches this.",
            FaultTrials.Source
        );

    public double Cost => studies.Sum(study => study.Cost) / 2;

    public bool IsSelfTest => true;

    public static bool Targets(OutsideFault fault, Coverage? covers) =>
        covers?.Dimension == fault.Dimension && covers.Features.Contains(fault.Feature);

    public Findings Run(CheckContext context)
    {
        CheckContext trial = FaultTrials.ContextFor(fault.Solver(Cells, 1, 2, 3), context);
        CheckResult[] results = [.. studies.Select(study => CheckRunner.Run(study, trial))];
        CheckResult[] catches =
        [
            .. results.Where(result =>
                Targets(fault, result.Covers) && result.Findings.Measurements.Any(m => m.IsBounded && !m.Holds)
            ),
        ];
        return new()
        {
            Measurements =
            [
                new Measurement("Studies of its feature that catch it", catches.Length, MeasurementKind.Margin).AtLeast(
                    1,
                    "A study that ends in an error does not count."
                ),
            ],
            Summary =
                $"Caught by {results.Count(result => result.Status == CheckStatus.Fail)} of the "
                + $"{Grading.Count(results.Length, "check")} tried.",
            Notes = [.. catches.Take(1).Select(first => $"{first.Id} says: {first.Message}")],
            Detections = [.. results.Select(result => new Detection(result.Id, result.Status))],
        };
    }
}
