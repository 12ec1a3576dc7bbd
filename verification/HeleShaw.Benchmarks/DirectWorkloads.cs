using HeleShaw.References.Direct;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Benchmarks;

/// <summary>The flows whose direct solution the benchmarks time, and whose multigrid cycles the tests bound.</summary>
internal static class DirectWorkloads
{
    /// <summary>The paper's final time, which all of these run to.</summary>
    public const double Time = 0.05;

    public const double Radius = 0.4;

    /// <summary>Each takes the cells along a side of the unit square, a multiple of 8.</summary>
    public static IReadOnlyList<(string Name, Func<int, DirectProblem> Create)> Hard { get; } =
    [
        ("the disc", n => Ball(n, n)),
        ("maze, passages of 7 cells", n => Among(n, Maze(n, 8))),
        ("maze, passages of 1 cell", n => Among(n, Maze(n, 2))),
        ("a third of the cells blocked at random", n => Among(n, [.. Noise(n).Select(value => value < 1.0 / 3)])),
        ("rough density, half of which fills", n => Rough(n, 1.55)),
        ("rough density that all but fills", n => Rough(n, 1.995)),
    ];

    public static DirectProblem Ball(params int[] cells)
    {
        Grid grid = Workloads.Cube(cells);
        return new DirectProblem(grid.Cells, grid.Size, 1, Centred(grid).CellAverages(grid));
    }

    public static BallShape Centred(Grid grid) => new([.. grid.Size.Select(side => side / 2)], Radius);

    private static DirectProblem Among(int n, bool[] blocked)
    {
        Grid grid = Workloads.Cube(n, n);
        double[] density = [.. Centred(grid).CellAverages(grid).Select((value, cell) => blocked[cell] ? 0 : value)];
        return new DirectProblem(grid.Cells, grid.Size, 1, density, blocked);
    }

    // Noise has the mean ½, so growth by 2 would fill the domain.
    private static DirectProblem Rough(int n, double growth) =>
        new([n, n], [1, 1], Math.Log(growth) / (4 * Time), Noise(n));

    private static double[] Noise(int n)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, n * n).Select(_ => random.NextDouble())];
    }

    /// <summary>
    /// Square rooms with walls one cell thick, opened by a depth-first walk: one winding way to each room.
    /// </summary>
    private static bool[] Maze(int n, int pitch)
    {
        bool[] blocked = [.. Enumerable.Range(0, n * n).Select(i => i / n % pitch == 0 || i % pitch == 0)];
        var random = new Random(2);
        HashSet<(int X, int Y)> seen = [(0, 0)];
        var path = new Stack<(int X, int Y)>(seen);
        while (path.TryPeek(out var room))
        {
            (int X, int Y)[] doors =
            [
                (room.X + 1, room.Y),
                (room.X - 1, room.Y),
                (room.X, room.Y + 1),
                (room.X, room.Y - 1),
            ];
            random.Shuffle(doors);
            int chosen = Array.FindIndex(doors, door =>
                Math.Min(door.X, door.Y) >= 0 && Math.Max(door.X, door.Y) < n / pitch && seen.Add(door)
            );
            if (chosen < 0)
            {
                path.Pop();
                continue;
            }

            (int X, int Y) next = doors[chosen];
            int corner = pitch * ((Math.Max(room.X, next.X) * n) + Math.Max(room.Y, next.Y));
            for (int k = 1; k < pitch; k++)
            {
                blocked[corner + (next.X == room.X ? k * n : k)] = false;
            }

            path.Push(next);
        }

        return blocked;
    }
}
