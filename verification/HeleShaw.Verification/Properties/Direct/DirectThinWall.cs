using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Direct;

internal sealed class DirectThinWall(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/thin-wall",
            "A thin wall holds the direct solution",
            "A wall one cell thick acts as the domain's own: the density and the pressure before it are the same, and "
                + "nothing gets behind it.",
            Source
        );

    public override string NonTrivialIf => "the pressure reaches the wall";

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        Grid grid = request.Grid;
        int layer = grid.CellCount / grid.Cells[0];
        int added = 2 + choices.Next(4);
        Grid longer = Lattice.GridOf(grid.Cells.SetItem(0, grid.Cells[0] + added), grid.Spacing);
        bool[] wall = [.. Enumerable.Range(0, added * layer).Select(cell => cell < layer)];
        var nothing = new double[wall.Length];
        StepOutput state = solve(request);
        StepOutput walled = solve(
            request with
            {
                Domain = new Domain(longer, [.. request.Domain.Obstacles, .. wall]),
                Density = [.. request.Density, .. nothing],
            }
        );
        return new Observation(
            state.Pressure.TakeLast(layer).Any(p => p > 0),
            Same(walled, state.Density.Concat(nothing), state.Pressure.Concat(nothing))
        );
    }
}
