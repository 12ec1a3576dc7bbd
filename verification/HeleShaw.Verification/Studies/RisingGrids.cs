using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Verification.Studies;

/// <summary>Reads the "cells" of a study that refines the grid alone.</summary>
internal static class RisingGrids
{
    public static Scenario[] Read(JsonInput list, Scenario scenario)
    {
        var cells = StudyEntry.List(list, item => item.Integer(1));
        return cells.Length >= 2 && cells.Zip(cells.Skip(1)).All(pair => pair.First < pair.Second)
            ? list.Guarded(() => cells.Select(scenario.OnCells).ToArray())
            : throw list.Error("give two or more numbers of cells along x in rising order, like [16, 32, 64].");
    }
}
