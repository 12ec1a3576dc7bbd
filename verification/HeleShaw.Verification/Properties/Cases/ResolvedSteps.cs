using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// One short step of a ball that the grid resolves. On these, every consistent method is close to the model's solution;
/// on rough data or in a long step, such methods may differ widely. In 2-D and 3-D the ball is centred on a corner,
/// whose walls are mirrors: that halves h for the same number of cells.
/// </summary>
internal sealed class ResolvedSteps : StepCases
{
    // From the ball's centre to the far walls.
    private const double Room = 1.2;

    // For each dimension, cells along an axis: the fewest that resolve the ball, and the range to draw from.
    private static readonly (int Fewest, int Least, int Most)[] Axes = [(16, 80, 128), (7, 18, 24), (7, 8, 10)];

    public static ResolvedSteps Instance { get; } = new();

    public override Gen<StepCase> Generate(int index, SolverInfo solver)
    {
        int[] dimensions = DimensionsThatFit(solver, dimension => Axes[dimension - 1].Fewest);

        // The lowest dimension has the finest grid, and so the sharpest test: it gets every other case.
        int dimension = dimensions[index % 2 == 0 ? 0 : index / 2 % dimensions.Length];
        bool inCorner = dimension > 1;
        return from drawn in Gen.Choose(Axes[dimension - 1].Least, Axes[dimension - 1].Most).ArrayOf(dimension)
            let cells = Lattice.Fit(drawn, solver.MaxCells ?? int.MaxValue)
            let grid = Lattice.GridOf(cells, (inCorner ? Room : 2 * Room) / cells.Min())
            from center in (inCorner ? Gen.Constant(0.0) : Draw.Uniform(0.47, 0.53)).ArrayOf(dimension)
            from radius in Draw.Uniform(0.5, 0.8)
            from level in index % 5 == 3 ? Draw.Uniform(0.2, 0.5) : Gen.Constant(1.0)
            from lambda in Draw.Lambda
            from shortest in Draw.Uniform(0.025, 0.06)
            from variant in Draw.Variant
            let density = Lattice.Ball(grid, center, radius).Select(share => level * share).ToArray()

            // The entropic step locks, and is no longer consistent, if the front moves much less than a cell or ε is
            // far below h².
            let h = grid.Spacing
            select new StepCase(
                Draw.Problem(new Domain(grid), density, lambda, Math.Max(shortest, h), h * h / 2),
                variant
            );
    }

    // Cropping or roughening would leave the family, and with it the cases on which the statements are true.
    public override IEnumerable<StepCase> Shrink(StepCase item) =>
        StepShrinker
            .Slices(item.Problem)
            .Concat(StepShrinker.UnitLambda(item.Problem))
            .Select(problem => item with { Problem = problem });

    // A method that tracks a front may know saturated tumours only.
    public override StepCase? WithoutOption(StepCase item) =>
        item.Problem.Density.Max() is > 0 and < 1 and double level
            ? item with
            {
                Problem = item.Problem.WithDensity((value, _) => value / level),
            }
            : null;
}
