using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Snapshots;

/// <summary>Finds golden files that no snapshot reads, which would look like protection and give none.</summary>
internal sealed class OrphanCheck : ICheck
{
    public CheckInfo Info { get; } =
        new(
            "snapshot/no-orphans",
            "No orphaned golden file",
            "Every text file in the golden folder belongs to a snapshot.",
            "The golden folder"
        );

    public double Cost => 0.01;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        if (context.Solver is not GuardedSolver { Inner: BuiltInSolver })
        {
            throw new NotSupportedException(
                "This concerns the golden folder, not your solver; it runs with the built-in one."
            );
        }

        var orphans = GoldenFiles.Orphans(context.GoldenDirectory);
        return new()
        {
            Measurements =
            [
                new Measurement("Orphans", orphans.Count, MeasurementKind.Value).AtMost(
                    0,
                    "Nothing is compared with them."
                ),
            ],
            Summary = "Every golden file belongs to a snapshot.",
            Failure =
                orphans.Count == 0
                    ? null
                    : $"No snapshot reads {string.Join(", ", orphans)}. To drop a retired snapshot's file, run: "
                        + "heleshaw accept --reason TEXT",
        };
    }
}
