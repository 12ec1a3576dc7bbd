using HeleShaw.References.Direct;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

internal sealed class DirectMoments(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/moments",
            "The direct solution conserves its moments",
            "For φ = Π cosh(2nₐxₐ) in its form for the grid, with any unit vector n, ∫ρφ grows as e^(4λt) until the "
                + "pressure reaches a far wall.",
            Source
        );

    public override string NonTrivialIf => "it has pressure and a front, and the far walls are not reached";

    protected override StepCases Cases => new RandomSteps(0, 128, Draw.LogUniform(1e-3, 0.1));

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        // The data go in the corner of a domain with room to grow, and no obstacles.
        Grid grid = Lattice.GridOf([.. request.Grid.Cells.Select(n => (2 * n) + 1)], request.Grid.Spacing);
        var initial = new double[grid.CellCount];
        foreach ((int cell, int[] indices) in Lattice.Indices(request.Grid).Index())
        {
            initial[Lattice.Flat(grid, indices)] = request.Density[cell];
        }

        StepOutput state = solve(request with { Domain = new Domain(grid), Density = [.. initial] });
        bool IsAtFarWall(int cell) => grid.Cells.Where((n, axis) => grid.IndexAlong(cell, axis) == n - 1).Any();
        if (Enumerable.Range(0, grid.CellCount).Any(cell => state.Density[cell] == 1 && IsAtFarWall(cell)))
        {
            return new Observation(false);
        }

        var moment = ConservedMoment.Mirrored([.. grid.Cells.Select(_ => 0.01 + choices.NextDouble())]);
        double Of(IEnumerable<double> density) => moment.OnLattice(grid.Cells, grid.Size, [.. density]);
        double expected = Math.Exp(4 * request.Lambda * request.Time) * Of(initial);
        return new Observation(
            HasFront(state),
            new Bound(
                "|∫ρφ − e^(4λt) ∫ρ₀φ|",
                Math.Abs(Of(state.Density) - expected),
                2e-11 * expected,
                "Twice the residual of 1e-11 that each full cell may have."
            )
        );
    }
}
