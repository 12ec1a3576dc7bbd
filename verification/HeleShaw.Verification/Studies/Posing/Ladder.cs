using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;
using MathNet.Numerics;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>
/// The runs of a limit study: whole multiples of a scenario's cells and steps, up to the most that a solver takes.
/// </summary>
/// <param name="Unit">The flow in the fewest cells and steps. Every run subdivides them.</param>
/// <param name="Most">The largest multiple.</param>
/// <param name="Slab">If set, a 1-D scenario is posed along one axis of a thin slab.</param>
internal sealed record Ladder(Scenario Unit, int Most, Slab? Slab)
{
    // Each run has about this share of the finest one's cells along an axis.
    private static readonly double[] Shares = [0.2, 0.35, 0.6, 1];

    // In the coarsest run, for each dimension.
    private static readonly int[] FewestCells = [16, 64, 27];

    /// <summary>
    /// For a solver that states no limit: enough for the sharpness in docs/verdict.md, and quick for most.
    /// </summary>
    public int UsualCells => Math.Max(8192, Run(Least).Grid.CellCount);

    public int Dimension => Slab?.Dimension ?? Unit.Grid.Dimension;

    /// <summary>
    /// The largest multiple is the scenario's own grid. Its unit is the coarsest that still has its obstacles.
    /// </summary>
    /// <exception cref="InputException">The scenario has no four such runs.</exception>
    public static Ladder Of(Scenario scenario, Slab? slab, JsonInput json)
    {
        int common = (int)
            Euclid.GreatestCommonDivisor([scenario.Steps, .. scenario.Grid.Cells.Select(count => (long)count)]);
        Ladder[] ladders =
        [
            .. from most in Enumerable.Range(1, common).Reverse()
            where common % most == 0
            let unit = scenario.InSteps(scenario.Steps / most).OnCells(scenario.Grid.Cells[0] / most)
            let ladder = new Ladder(unit, most, slab)
            where ladder.Least <= most
            select ladder,
        ];
        Ladder chosen = ladders.FirstOrDefault(ladder => ladder.ResolvesObstacles)
            ?? ladders.FirstOrDefault()
            ?? throw json.Error(
                "the scenario is the finest of four runs, so its steps and its cells along each axis need a "
                    + "common divisor of 5 or more, and the grid at least 80 cells in 1-D, 40² or 15³. "
                    + "Take, say, 128 cells a side and 32 steps."
            );
        json.Guarded(() => chosen.Multiple(Coarsest(chosen.Least)).Parameters);
        return chosen;
    }

    /// <summary>The smallest multiple that has four distinct runs, the coarsest of which still shows a shape.</summary>
    private int Least
    {
        get
        {
            int multiple = 5;
            while (
                Math.Pow(Coarsest(multiple), Unit.Grid.Dimension) * Unit.Grid.CellCount
                < FewestCells[Unit.Grid.Dimension - 1]
            )
            {
                multiple++;
            }

            return multiple;
        }
    }

    private bool ResolvesObstacles =>
        Raster.Averages(Unit.Grid, Unit.Obstacles).All(covered => covered is < 1e-9 or > 1 - 1e-9);

    /// <summary>Coarsest first. They depend on the solver's first line alone.</summary>
    /// <exception cref="UnfitException">The solver takes too few cells, or not this dimension.</exception>
    public Scenario[] RunsFor(SolverInfo solver)
    {
        UnfitException.ThrowIfUnfit(solver, Run(Least).Grid);
        int finest = Least;
        while (finest < Most && Run(finest + 1).Grid.CellCount <= (solver.MaxCells ?? UsualCells))
        {
            finest++;
        }

        return [.. Shares.Select(share => Run((int)Math.Round(share * finest)))];
    }

    public Scenario Multiple(int multiple) =>
        Unit.InSteps(multiple * Unit.Steps).OnCells(multiple * Unit.Grid.Cells[0]);

    private static int Coarsest(int finest) => (int)Math.Round(Shares[0] * finest);

    private Scenario Run(int multiple) => Slab?.Extrude(Multiple(multiple)) ?? Multiple(multiple);
}
