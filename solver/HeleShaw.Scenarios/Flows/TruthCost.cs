using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// About how many seconds a <see cref="TrueState"/> takes on one core. They are counted from cells and steps, and never
/// by a clock, so that every machine makes the same choices.
/// </summary>
internal static class TruthCost
{
    // For a first reference, which is chosen by its cost alone.
    private const int UsualRefinement = 16;

    // On one core of the machine in docs/performance.md, for a tumour that fills half the domain.
    private const double SecondsPerCell = 1e-6;

    // A step starts from the last one's solution.
    private const double SecondsPerCellAndStep = 0.3e-6;

    // What a flow in steps costs for each unit of growth, in direct solutions.
    private const double UsualSolves = 40;

    // A stable step crosses 0.4 cells, and the flow is then taken again in half steps.
    private const double StepsPerCellCrossed = 3 / 0.4;

    /// <summary>For one that is solved, from the steps that it needed.</summary>
    public static double Of(TrueState truth) =>
        truth.Flow.Steps > 1
            ? SecondsPerCellAndStep * (truth.Model.HasNutrient ? 2 : 1) * truth.Flow.CellSteps
            : Seconds(truth.Flow.Scenario, truth.Flow.Time, truth.Refinement);

    /// <summary>For twice its refinement, where a drift or the smaller tolerance asks for more steps.</summary>
    public static double OfNext(TrueState truth)
    {
        double moreSteps = truth.Model.Equations.Drift is not null ? 2 : (truth.Flow.Steps > 1 ? Math.Sqrt(2) : 1);
        return Of(truth) * Math.Pow(2, truth.Domain.Grid.Dimension) * moreSteps;
    }

    /// <summary>For one that is yet to be solved.</summary>
    public static double Seconds(Scenario scenario, double time, int refinement)
    {
        Grid grid = scenario.Grid;
        double cells =
            DirectMemory.FineCells(grid, TrueState.Usable(scenario, refinement)) * (1 + Math.Pow(0.5, grid.Dimension));

        if (!Reference.IsExactInTime(scenario.Model))
        {
            double forGrowth = SecondsPerCell * UsualSolves * Math.Max(1, scenario.Model.Rate * time);
            double forDrift = SecondsPerCellAndStep * StepsPerCellCrossed * refinement * CellsCrossed(scenario, time);
            return cells * Math.Max(forGrowth, forDrift) * (scenario.Model.HasNutrient ? 2 : 1);
        }

        // Each further stage of 4λt = 5 solves for the density again, until the front has crossed the domain.
        double exponent = Math.Min(scenario.Model.Rate * time, 10 + (4 * grid.Size.Sum()));
        return SecondsPerCell * cells * (1 + (0.5 * Math.Floor(exponent / 5)));
    }

    /// <summary>The largest power of 2, up to 16, that is predicted to take at most so long; 1 if none is.</summary>
    public static int RefinementWithin(Scenario scenario, double time, double seconds)
    {
        int refinement = UsualRefinement;
        while (
            refinement > 1
            && (Seconds(scenario, time, refinement) > seconds || !DirectMemory.Fits(scenario.Grid, refinement))
        )
        {
            refinement /= 2;
        }

        return refinement;
    }

    /// <summary>The scenario's cells that the drift crosses at its fastest, from its speed at some places and times.</summary>
    private static double CellsCrossed(Scenario scenario, double time)
    {
        const int Samples = 1000;
        if (scenario.Model.Equations.Drift is not { } drift)
        {
            return 0;
        }

        Grid grid = scenario.Grid;
        double Speed(int sample)
        {
            // Multiples of irrational numbers spread evenly.
            double Along(int axis) =>
                axis < grid.Dimension
                    ? scenario.Origin.ElementAtOrDefault(axis)
                        + (grid.Spacing * (0.5 + ((grid.Cells[axis] - 1) * (sample * Math.Cbrt(2 + axis) % 1))))
                    : 0;
            var at = new Local(0, 0, 0, Along(0), Along(1), Along(2), time * (sample + 0.5) / Samples);
            return Enumerable
                .Range(0, grid.Dimension)
                .Sum(axis => Math.Abs(drift.Across(axis, at, grid.Spacing / 2, inward: 0)));
        }

        try
        {
            return Enumerable.Range(0, Samples).Max(Speed) * time / grid.Spacing;
        }
        catch (LawException)
        {
            // The flow itself reports that, if it meets the place.
            return 0;
        }
    }
}
