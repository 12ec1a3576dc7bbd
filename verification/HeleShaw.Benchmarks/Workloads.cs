using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Benchmarks;

/// <summary>The steps that the benchmarks time and whose iterations the tests bound.</summary>
internal static class Workloads
{
    private const double Tau = 0.025;
    private const double Width = 1.3;
    private static readonly Grid Square = Cube(256, 256);

    /// <summary>On 256² with τ = 0.025 and ε = 1.3h², unless the name says otherwise.</summary>
    public static IReadOnlyList<(string Name, Func<StepProblem> Create)> Hard { get; } =
    [
        ("the ball", () => Ball(Square)),
        ("rough random density", () => Problem(Square, Rough())),
        ("60 merging discs", () => Problem(Square, Discs())),
        ("maze, permeable", () => Problem(Square, Disc(Square, 0.4), obstacles: Maze())),
        ("maze, solid", () => Problem(Square, Disc(Square, 0.4), obstacles: Maze(), walls: Walls.Solid)),
        ("nearly full", () => Problem(Square, [.. Disc(Square, 0.16).Select(hole => 1 - hole)])),
        ("long step, 2τλ = 0.9", () => Problem(Square, Disc(Square, 0.05), tau: 0.45)),
        ("ε = h²/3", () => Ball(Square, width: 1.0 / 3)),
        ("ε = h²/20", () => Ball(Square, width: 1.0 / 20)),
        ("257 × 131", () => Ball(Cube(257, 131))),
        ("3-D, 40³", () => Ball(Cube(40, 40, 40))),
    ];

    /// <summary>A grid whose first side has length 1.</summary>
    public static Grid Cube(params int[] cells) => new(cells, [.. cells.Select(n => (double)n / cells[0])]);

    /// <summary>The paper's ball, with ε = width × h².</summary>
    public static StepProblem Ball(Grid grid, double tau = Tau, double width = Width) =>
        Problem(grid, Disc(grid, 0.4 * grid.Size.Min()), tau, width);

    private static StepProblem Problem(
        Grid grid,
        double[] density,
        double tau = Tau,
        double width = Width,
        bool[]? obstacles = null,
        Walls walls = Walls.Permeable
    ) =>
        new(
            new Domain(grid, obstacles, walls),
            [.. density.Select((value, cell) => obstacles?[cell] == true ? 0 : value)],
            new StepParameters(1, tau, width * grid.Spacing * grid.Spacing)
        );

    private static double[] Disc(Grid grid, double radius) =>
        new BallShape([.. grid.Size.Select(side => side / 2)], radius).CellAverages(grid);

    // Five cells in six are full, so that pressure forms; the rest are empty or hold any density.
    private static double[] Rough()
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, Square.CellCount)
                .Select(_ => Math.Min(1, 8 * random.NextDouble()) * (random.Next(20) == 0 ? 0 : 1)),
        ];
    }

    private static double[] Discs()
    {
        var random = new Random(2);
        Shape[] discs =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(_ => new BallShape(
                    [random.NextDouble(), random.NextDouble()],
                    0.03 + (0.05 * random.NextDouble())
                )),
        ];
        return Raster.Averages(Square, discs);
    }

    // Seven walls, each one cell thick, with gaps at alternate ends.
    private static bool[] Maze() =>
        [
            .. from x in Enumerable.Range(0, 256)
            from y in Enumerable.Range(0, 256)
            select x % 32 == 31 && x < 255 && (x / 32 % 2 == 0 ? y < 224 : y >= 32),
        ];
}
