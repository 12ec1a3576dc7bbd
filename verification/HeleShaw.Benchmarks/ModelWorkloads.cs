using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Benchmarks;

/// <summary>The other models than the paper's, whose reference the benchmarks time and the tests check.</summary>
internal static class ModelWorkloads
{
    private static readonly Law Reaction = new(
        (in Local at) => (400 * (1 - at.Rho) * (1 - at.C)) - (25 * at.Rho * at.C),
        Inputs.Density | Inputs.Nutrient
    );

    /// <summary>The laws of references/data/models.json, and a line.</summary>
    public static IReadOnlyDictionary<string, Equations> Laws { get; } =
        new Dictionary<string, Equations>
        {
            ["line"] = new(Law.OfPressure(p => 3 - (2 * p))),
            ["cubic"] = new(Law.OfPressure(p => 4 * Math.Pow(Math.Max(1 - p, 0), 3))),
            ["arctan"] = new(Law.OfPressure(p => 10 / Math.PI * Math.Atan(4 * Math.Max(1 - p, 0)))),
            ["nutrient"] = new(new Law((in Local at) => 4 * at.C, Inputs.Nutrient), Nutrient: new(1, Reaction, true)),
        };

    /// <summary>A full ball around the corner of the unit cube.</summary>
    public static FlowStart Ball(int dimension, int cells, double radius = 0.3)
    {
        Grid grid = Workloads.Cube([.. Enumerable.Repeat(cells, dimension)]);
        return new(grid.Cells, grid.Size, [.. new BallShape([.. new double[dimension]], radius).CellAverages(grid)]);
    }
}
