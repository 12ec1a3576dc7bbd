using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Direct;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Faults;

/// <summary>Plants a fault in the direct solution, and runs the checks that must each catch it.</summary>
internal sealed class DirectFaultCheck(DirectFault fault) : ICheck
{
    // Only a few cases in a hundred run through several stages.
    private const int Cases = 100;

    public CheckInfo Info { get; } =
        new(
            $"study/planted-fault/{fault.Name}",
            fault.Name,
            $"{fault.Description} Each of the direct solution's checks that is meant to catch this does.",
            FaultTrials.Source
        );

    public double Cost => 0.2;

    public bool IsSelfTest => true;

    public IEnumerable<ICheck> Catchers =>
        ChecksOf(fault.Planted)
            .Where(check => fault.Catchers.Any(start => check.Info.Id.StartsWith(start, StringComparison.Ordinal)));

    /// <summary>The checks of a direct solution, sound or not.</summary>
    public static IReadOnlyList<ICheck> ChecksOf(DirectMethod method) =>
        [
            .. DirectAccuracy.All(method),
            .. DirectProperty.All(method).Select(property => property.Check(Cases, shrink: false)),
        ];

    public Findings Run(CheckContext context)
    {
        CheckContext trial = FaultTrials.ContextFor(FaultTrials.Sound(context), context);
        CheckResult[] results = [.. Catchers.Select(check => CheckRunner.Run(check, trial))];
        return new()
        {
            Measurements =
            [
                .. results.Select(result =>
                    new Measurement(
                        $"Bounds broken in {result.Id}",
                        BoundsBroken(result),
                        MeasurementKind.Margin
                    ).AtLeast(1, "A check that ends in an error does not count.")
                ),
            ],
            Summary =
                results.Length == 1 ? $"Caught by {results[0].Id}." : $"Caught by all of {results.Length} checks.",
            Notes = [$"{results[0].Id} says: {results[0].Message}"],
        };
    }

    private static int BoundsBroken(CheckResult result) =>
        result.Findings.Measurements.Count(measurement => Math.Abs(measurement.Value) > measurement.Max);
}
