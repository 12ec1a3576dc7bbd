using HeleShaw.Results;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Text;

/// <summary>The checks of one kind, which make one section of a report.</summary>
internal sealed record CheckGroup(string Anchor, string Title, string Introduction, IReadOnlyList<CheckResult> Checks)
{
    public const string Studies = "studies";

    private const string Faults = "faults";

    private static readonly CheckGroup[] Kinds =
    [
        new(
            Studies,
            "Studies",
            "Each study compares the solver with an exact solution, or with itself under refinement.",
            []
        ),
        new(
            "properties",
            "Properties",
            "Each property is a statement that holds for every problem, tried on seeded random ones.",
            []
        ),
        new(
            "snapshots",
            "Snapshots",
            "Each snapshot compares whole fields with stored ones, to notice any change at all.",
            []
        ),
        new(
            Faults,
            "Planted faults",
            "Each fault is a solver made wrong on purpose. It passes if a check catches it.",
            []
        ),
    ];

    /// <summary>The groups that have any check, in the order of the report.</summary>
    public static CheckGroup[] Of(IReadOnlyList<CheckResult> checks)
    {
        var byKind = checks.ToLookup(KindOf);
        return
        [
            .. Kinds
                .Where(kind => byKind.Contains(kind.Anchor))
                .Select(kind => kind with { Checks = [.. byKind[kind.Anchor]] }),
        ];
    }

    public int Count(CheckStatus status) => Checks.Count(check => check.Status == status);

    private static string KindOf(CheckResult check) =>
        check.Id.Split('/') switch
        {
            ["study", "planted-fault" or "control" or "fault-control" or "fault-coverage" or "fault-fails", ..] =>
                Faults,
            ["study", ..] => Studies,
            ["snapshot", ..] => "snapshots",
            _ => "properties",
        };
}
