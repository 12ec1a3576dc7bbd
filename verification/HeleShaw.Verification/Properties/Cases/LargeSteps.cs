using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// Steps at the sizes that people run. They are too dear to leave the mix to chance, so a run goes through a list of
/// kinds, and the seed picks the numbers and the layout within each.
/// </summary>
internal sealed class LargeSteps : StepCases
{
    // With fewer cells along an axis, a wall and a tumour do not both fit.
    private const int LeastCellsPerAxis = 6;

    // The largest of the other properties' cases.
    private const int SmallCells = 784;

    // The paper's smallest. Further down, rounding magnified by 1/ε would near the default tolerance.
    private const double LeastEpsilon = 2e-7;

    private readonly Kind[] kinds;

    private LargeSteps(params Kind[] kinds) => this.kinds = kinds;

    public static LargeSteps GradientFlow { get; } =
        new(
            // The largest grid of each dimension meets every option. The studies have it without obstacles.
            new([8192]) { Walls = Walls.Permeable },
            new([256, 256]) { Walls = Walls.Permeable },
            new([40, 40, 40])
            {
                Walls = Walls.Permeable,
                Blur = (0.3, 0.6),
                StepSize = (0.1, 0.25),
            },
            new([8192])
            {
                Walls = Walls.Solid,
                Debias = true,
                Side = (2, 4),
            },
            new([256, 256]) { Walls = Walls.Solid, Debias = true },
            new([40, 40, 40])
            {
                Walls = Walls.Solid,
                Debias = true,
                Blur = (0.3, 0.6),
                StepSize = (0.1, 0.25),
            },
            // Kernels so wide that the solver samples their lattice sum.
            new([3000]) { Debias = true, Blur = (200, 2000) },
            new([90, 70])
            {
                Debias = true,
                Blur = (150, 200),
                Side = (0.3, 0.9),
                StepSize = (0.4, 0.6),
                Size = 0.5,
            },
            // Plans that snap to the lattice.
            new([101, 75]) { Walls = Walls.Permeable, Blur = (0.03, 0.15) },
            new([17, 23, 19]) { Blur = (0.05, 0.15), StepSize = (0.1, 0.25) },
            // A long step, rough data, and a domain wider than the cost's reach.
            new([64, 100])
            {
                Walls = Walls.Solid,
                StepSize = (0.6, 0.9),
                Size = 0.4,
            },
            new([131, 97])
            {
                Walls = Walls.Solid,
                Rough = true,
                Side = (2, 4),
            }
        );

    // The mass must fit in the room that it can reach, so the steps are short, and no wall closes a line.
    public static LargeSteps Splitting { get; } =
        new(
            new([4096]) { StepSize = (0.02, 0.05) },
            new([120, 90]) { Walls = Walls.Solid, StepSize = (0.02, 0.05) },
            new([21, 18, 20])
            {
                Walls = Walls.Permeable,
                Blur = (0.3, 0.6),
                StepSize = (0.02, 0.05),
            }
        );

    // A small m moves mass by about √τ, far more than the hard constraint does, so the steps are short.
    public static LargeSteps Soft { get; } =
        new(
            new([4096]) { Walls = Walls.Permeable, StepSize = (0.01, 0.02) },
            new([90, 70])
            {
                Walls = Walls.Solid,
                Debias = true,
                StepSize = (0.01, 0.02),
            },
            new([17, 20, 18])
            {
                Walls = Walls.Permeable,
                Blur = (0.3, 0.6),
                StepSize = (0.01, 0.02),
            }
        );

    // One has rows enough to share between threads, and one an ε so large that the scaling algorithm is quick.
    public static LargeSteps Settings { get; } =
        new(
            new([112, 104]) { Walls = Walls.Solid, Blur = (0.4, 0.6) },
            new([40, 32])
            {
                Walls = Walls.Permeable,
                Side = (6, 8),
                Blur = (0.5, 0.7),
                StepSize = (0.15, 0.2),
            }
        );

    /// <summary>How many cases meet each kind once.</summary>
    public int Kinds => kinds.Length;

    protected override int MostReplayedCells => Grid.MaxCellCount;

    public override Gen<StepCase> Generate(int index, SolverInfo solver)
    {
        int[] dimensions = DimensionsThatFit(solver, _ => LeastCellsPerAxis);
        Kind[] fitting = [.. kinds.Where(kind => dimensions.Contains(kind.Cells.Length))];
        Kind kind = fitting[index % fitting.Length];
        int[] cells = Lattice.Fit(kind.Cells, solver.MaxCells ?? int.MaxValue);

        // On a coarse grid ε blurs so much that only a longer step keeps a cell full.
        double leastStep = this == Splitting ? 0 : 3.0 / cells.Max();
        return from side in Draw.Uniform(kind.Side.Least, kind.Side.Most)
            from blur in Draw.LogUniform(kind.Blur.Least, kind.Blur.Most)
            from stepSize in Draw.LogUniform(kind.StepSize.Least, kind.StepSize.Most)
            from lambda in Draw.LogUniform(0.25, 4)
            from variant in Draw.Variant
            let grid = Lattice.GridOf(cells, side / cells.Max())
            let scene = new Scene(grid, kind.Size, new Random(variant))
            let domain = kind.Walls is { } walls
                ? new Domain(grid, scene.Obstacles(kind.Rough), walls)
                : new Domain(grid)
            let epsilon = Math.Clamp(blur * grid.Spacing * grid.Spacing, LeastEpsilon, 1)
            select new StepCase(
                Draw.Problem(
                    domain,
                    scene.Density(kind.Rough),
                    lambda,
                    Math.Max(stepSize, leastStep),
                    epsilon,
                    kind.Debias
                ),
                variant
            );
    }

    // Each try is a large solve, so only the bold moves are made.
    public override IEnumerable<StepCase> Shrink(StepCase item) =>
        StepShrinker
            .Halves(item.Problem)
            .Concat(StepShrinker.FewerOptions(item.Problem))
            .Select(problem => item with { Problem = problem });

    // A solver may decline a grid for its size without having declared a limit.
    public override StepCase? WithoutOption(StepCase item) =>
        base.WithoutOption(item)
        ?? (
            item.Problem.Density.Length > SmallCells
                ? item with
                {
                    Problem = StepShrinker.Halves(item.Problem).First(),
                }
                : null
        );

    /// <param name="Cells">Along each axis, unless the solver takes fewer.</param>
    private sealed record Kind(int[] Cells)
    {
        /// <summary>Null for no obstacles.</summary>
        public Walls? Walls { get; init; }

        public bool Debias { get; init; }

        public bool Rough { get; init; }

        /// <summary>The longest side.</summary>
        public (double Least, double Most) Side { get; init; } = (0.5, 1.5);

        /// <summary>ε/h².</summary>
        public (double Least, double Most) Blur { get; init; } = (0.4, 1.5);

        /// <summary>2τλ.</summary>
        public (double Least, double Most) StepSize { get; init; } = (0.05, 0.12);

        /// <summary>Scales the tumours, where each of their cells is dear.</summary>
        public double Size { get; init; } = 1;
    }
}
