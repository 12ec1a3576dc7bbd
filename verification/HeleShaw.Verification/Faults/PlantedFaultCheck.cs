using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>One row of the fault matrix. It passes if some property catches the fault.</summary>
internal sealed class PlantedFaultCheck(PlantedFault fault) : ICheck
{
    public CheckInfo Info { get; } =
        new(
            $"study/planted-fault/{fault.Name}",
            fault.Name,
            $"{fault.Description} A property catches this, with the snapshots off.",
            FaultTrials.Source
        );

    public double Cost => 0.1;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        var results = FaultTrials.AgainstProperties(fault, context);
        CheckResult[] catches =
        [
            .. results.Where(result =>
                fault.Malformed ? result.Status == CheckStatus.Fail : FaultTrials.BrokeABound(result)
            ),
        ];
        return new()
        {
            Measurements =
            [
                new Measurement("Properties that catch it", catches.Length, MeasurementKind.Margin).AtLeast(
                    1,
                    $"In {FaultTrials.Cases} cases each. A property that ends in an error does not count."
                ),
            ],
            Summary = $"Caught by {catches.Length} of {results.Count} properties.",
            Notes = [.. catches.Take(1).Select(first => $"{first.Id} says: {first.Message}")],
            Detections = [.. results.Select(result => new Detection(result.Id, result.Status))],
        };
    }
}
