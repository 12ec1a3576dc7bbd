using FsCheck;
using FsCheck.Fluent;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// One short step of a ball that the grid resolves and that stays clear of the walls. On these, every consistent method
/// is close to the model's solution; on rough data or in a long step, such methods may differ widely.
/// </summary>
internal sealed class ResolvedSteps : StepCases
{
    private const double Side = 2.4;
    private const int LeastCellsPerAxis = 10;

    public static ResolvedSteps Instance { get; } = new();

    public override Gen<StepCase> Generate(int index, SolverInfo solver)
    {
        int limit = solver.MaxCells ?? int.MaxValue;
        int[] dimensions = [.. solver.Dimensions.Where(dimension => Math.Pow(LeastCellsPerAxis, dimension) <= limit).Order()];
        if (dimensions.Length == 0)
        {
            throw new NotSupportedException($"Resolving a tumour takes {LeastCellsPerAxis} cells an axis, and the solver takes {limit} in all.");
        }

        // The lowest dimension has the finest grid, and so the sharpest test: it gets every other case.
        int dimension = dimensions[index % 2 == 0 ? 0 : index / 2 % dimensions.Length];
        var (least, most) = dimension switch { 1 => (80, 128), 2 => (22, 28), _ => (LeastCellsPerAxis, 11) };
        return from drawn in Gen.Choose(least, most).ArrayOf(dimension)
               let cells = Lattice.Fit(drawn, limit)
               let grid = Lattice.GridOf(cells, Side / cells.Min())
               from center in Draw.Uniform(0.47, 0.53).ArrayOf(dimension)
               from radius in Draw.Uniform(0.5, 0.8)
               from level in index % 5 == 3 ? Draw.Uniform(0.2, 0.5) : Gen.Constant(1.0)
               from lambda in Draw.Lambda
               from shortest in Draw.Uniform(0.025, 0.06)
               from variant in Draw.Variant
               select new StepCase(Problem(grid, [.. Lattice.Ball(grid, center, radius).Select(share => level * share)], lambda, shortest), variant);
    }

    // Cropping or roughening would leave the family, and with it the cases on which the statements are true.
    public override IEnumerable<StepCase> Shrink(StepCase item) =>
        StepShrinker.Slices(item.Problem).Concat(StepShrinker.UnitLambda(item.Problem)).Select(problem => item with { Problem = problem });

    // A method that tracks a front may know saturated tumours only.
    public override StepCase? WithoutOption(StepCase item) => item.Problem.Density.Max() is > 0 and < 1 and double level
        ? item with { Problem = item.Problem.WithDensity((value, _) => value / level) }
        : null;

    // The front moves about 2τλ, which must reach a cell or mass locks; ε keeps the entropic bias to a few percent of the growth.
    private static StepProblem Problem(Grid grid, double[] density, double lambda, double shortest)
    {
        double h = grid.Spacing;
        double stepSize = Math.Max(shortest, h);
        return Draw.Problem(new Domain(grid), density, lambda, stepSize, Math.Clamp(stepSize / 150, h * h / 100, h * h));
    }
}
