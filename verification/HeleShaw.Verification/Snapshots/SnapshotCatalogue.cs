using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Snapshots;

/// <summary>
/// Every snapshot. None is symmetric, so a swap or a reflection shows, and none has over 400 cells, so small solvers
/// take them.
/// </summary>
internal static class SnapshotCatalogue
{
    private static readonly Scenario Segments = new()
    {
        Grid = new([96], [1.2]),
        Initial = [new BoxShape([0.2], [0.52]), new BoxShape([0.63], [0.8], 0.7)],
        Model = new PapersModel { Lambda = 1.5 },
        Tau = 0.02,
        Steps = 4,
        Epsilon = 4e-4,
    };

    private static readonly Scenario Obstacles = new()
    {
        Grid = new([22, 18], [1.1, 0.9]),
        Obstacles = [new BoxShape([0.6, 0], [0.65, 0.55]), new BallShape([0.3, 0.72], 0.08)],
        Initial = [new BallShape([0.36, 0.33], 0.23)],
        Model = new PapersModel { Lambda = 2 },
        Tau = 0.03,
        Steps = 4,
        Epsilon = 1.5e-3,
    };

    public static IReadOnlyList<Snapshot> All { get; } =
    [
        new("segments-1d", "a saturated segment that meets a dilute one", Segments),
        new(
            "discs-2d",
            "two discs that merge",
            new()
            {
                Grid = new([21, 17], [1.05, 0.85]),
                Initial = [new BallShape([0.33, 0.36], 0.22), new BallShape([0.72, 0.52], 0.15, 0.8)],
                Tau = 0.04,
                Steps = 3,
                Epsilon = 2e-3,
            }
        ),
        new(
            "ball-3d",
            "a ball near a wall",
            new()
            {
                Grid = new([8, 7, 6], [0.8, 0.7, 0.6]),
                Initial = [new BallShape([0.33, 0.37, 0.24], 0.22)],
                Model = new PapersModel { Lambda = 3 },
                Tau = 0.025,
                Steps = 3,
                Epsilon = 5e-3,
            }
        ),
        new("obstacles", "a disc that grows around, and through, permeable obstacles", Obstacles),
        new(
            "solid-walls-debiased",
            "a disc that grows around solid obstacles, with the debiased cost",
            Obstacles with
            {
                Walls = Walls.Solid,
                Debias = true,
            }
        ),
        new(
            "splitting-1d",
            "two segments under the splitting scheme with exponent 2",
            Segments with
            {
                Scheme = TimeScheme.Splitting,
                Model = Segments.Paper with { GrowthExponent = 2 },
                Tau = 0.01,
            }
        ),
    ];

    public static IReadOnlyList<ICheck> Checks() =>
        [.. All.Select(snapshot => new SnapshotCheck(snapshot)), new OrphanCheck()];
}
