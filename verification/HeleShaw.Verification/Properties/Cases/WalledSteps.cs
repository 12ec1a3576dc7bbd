using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// A tumour that presses on a closed solid wall one cell thick: straight, a diagonal staircase, or a shell around it.
/// </summary>
internal sealed class WalledSteps : StepCases
{
    private const int LeastCellsPerAxis = 3;

    public static WalledSteps Instance { get; } = new();

    public override Gen<StepCase> Generate(int index, SolverInfo solver)
    {
        int[] dimensions = DimensionsThatFit(solver, _ => LeastCellsPerAxis);
        int dimension = dimensions[index % dimensions.Length];
        return from drawn in Gen.Choose(
                    LeastCellsPerAxis,
                    dimension switch
                    {
                        1 => 48,
                        2 => 11,
                        _ => 5,
                    }
                )
                .ArrayOf(dimension)
            from side in Draw.Uniform(0.3, 1.2)
            let cells = Lattice.Fit(drawn, solver.MaxCells ?? int.MaxValue)
            let grid = Lattice.GridOf(cells, side / cells.Max())
            from levels in Levels(grid, index / dimensions.Length)
            from wall in Gen.Choose(1, Math.Max(1, levels.Max() - 1))
            from lambda in Draw.Lambda
            from stepSize in Draw.Uniform(0.1, 0.9)
            from blur in Draw.LogUniform(0.1, 10)
            let domain = new Domain(grid, [.. levels.Select(level => level == wall)], Walls.Solid)
            let density = levels.Select(level => level < wall ? 1.0 : 0).ToArray()
            select new StepCase(Draw.Problem(domain, density, lambda, stepSize, blur * grid.Spacing * grid.Spacing), 0);
    }

    public override StepCase? WithoutOption(StepCase item) => null;

    // Each of these changes by at most 1 across a face, so any of its level sets is a closed wall.
    private static Gen<int[]> Levels(Grid grid, int turn) =>
        from axis in Gen.Choose(0, grid.Dimension - 1)
        select Lattice
            .Indices(grid)
            .Select(indices =>
                (turn % 3) switch
                {
                    0 => indices.Sum(),
                    1 => indices[axis],
                    _ => indices.Select((at, a) => Math.Abs(at - (grid.Cells[a] / 2))).Sum(),
                }
            )
            .ToArray();
}
