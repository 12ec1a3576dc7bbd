using HeleShaw.Results;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Faults;

/// <summary>Reads the fault matrix by columns: no property is idle.</summary>
internal sealed class FaultCoverageCheck(string id, string title, IReadOnlyList<PlantedFault> faults) : ICheck
{
    public CheckInfo Info { get; } =
        new(
            id,
            title,
            "Each property has a planted fault that breaks one of its bounds. Faults that only return NaN or "
                + "the wrong length do not count.",
            FaultTrials.Source
        );

    // It shares the work of the faults' own checks; a low cost starts it after them.
    public double Cost => 0.05;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        var columns = faults
            .Where(fault => !fault.Malformed)
            .SelectMany(fault => FaultTrials.AgainstProperties(fault, context))
            .GroupBy(
                result => result.Id,
                (property, results) =>
                    new Measurement(
                        $"Faults caught by {property}",
                        results.Count(FaultTrials.BrokeABound),
                        MeasurementKind.Margin
                    )
            )
            .Select(caught => caught.AtLeast(1, "A check that nothing fails shows nothing."))
            .ToList();
        return new()
        {
            Measurements = columns,
            Summary = $"Each of {columns.Count} properties catches a planted fault.",
        };
    }
}
