using System.Collections.Concurrent;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Studies.Posing;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The true flows of the limit studies. Studies of one flow share it.</summary>
internal static class StudyFlows
{
    // The studies hold the flows, so these go with the suite that asked for them.
    private static readonly ConcurrentDictionary<(string, GrowthModel), WeakReference<TrueFlow?>> Shared = new();

    /// <param name="ladder">The flow, with the equations that the solver is held to.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    public static TrueFlow Of(Ladder ladder, CancellationToken cancellationToken)
    {
        Scenario unit = ladder.Unit;
        var slot = Shared.GetOrAdd((ScenarioWriter.Hash(unit), unit.Model), _ => new(null));
        lock (slot)
        {
            if (!slot.TryGetTarget(out TrueFlow? flow))
            {
                flow = TrueFlow.Of(unit, unit.FinalTime, Refinement(unit), threads: 1, cancellationToken);
                slot.SetTarget(flow);
            }

            return flow;
        }
    }

    // The direct solution has about 8,000 cells in 1-D, 250² and 40³. A reference that takes time steps gets a
    // quarter of that.
    private static int Refinement(Scenario unit)
    {
        Grid grid = unit.Grid;
        double cells = (grid.Dimension == 1 ? 1 << 13 : 1 << 16) / (Reference.IsExactInTime(unit.Model) ? 1 : 4);
        return 2 * Math.Max(1, (int)Math.Round(Math.Pow(cells / grid.CellCount, 1.0 / grid.Dimension) / 2));
    }
}
