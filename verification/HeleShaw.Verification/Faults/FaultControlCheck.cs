using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>Shows that it is the faults that fail the properties, and not the solvers that host them.</summary>
internal sealed class FaultControlCheck : ICheck
{
    private static readonly PlantedFault[] Hosts =
    [
        new("wrapper", "The wrapper of the built-in solver", sound => new FaultySolver(sound)),
        PlantedFault.Dense("dense", "The dense solver", new()),
    ];

    public CheckInfo Info { get; } =
        new(
            "study/fault-control",
            "With no fault planted, nothing is caught",
            "The two solvers that host the planted faults pass every property that applies to them, on the "
                + "same cases, when they hold no fault.",
            FaultTrials.Source
        );

    public double Cost => 0.5;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        var results = Hosts
            .SelectMany(host =>
                FaultTrials.AgainstProperties(host, context).Select(result => (Host: host, Result: result))
            )
            .ToList();
        string[] alarms =
        [
            .. results
                .Where(row => row.Result.Status is CheckStatus.Fail or CheckStatus.Error)
                .Select(row => $"{row.Host.Description} fails {row.Result.Id}: {row.Result.Message}"),
        ];
        return new()
        {
            Measurements =
            [
                new Measurement("False alarms", alarms.Length, MeasurementKind.Margin).AtMost(
                    0,
                    "Both hosts are sound."
                ),
            ],
            Summary = $"{results.Count(row => row.Result.Status == CheckStatus.Pass)} passes and no false alarm.",
            Failure = alarms.Length > 0 ? string.Join("\n", alarms) : null,
        };
    }
}
