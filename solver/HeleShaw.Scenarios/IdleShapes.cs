using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios;

/// <summary>Finds the shapes of a scenario that change nothing, as their author hardly meant.</summary>
internal static class IdleShapes
{
    // Whether others hide a shape is found by drawing them without it. That is done up to so many cells, times the
    // square of the number of shapes.
    private const double MostWork = 1 << 26;

    // A share of a shape's own largest cell average, far above the rounding of the others'.
    private const double Nothing = 1e-9;

    private const string Hole =
        "Where shapes overlap the greater density holds, so none cuts a hole in another. For a ring, write one shape "
        + "such as { \"shape\": \"formula\", \"value\": \"(x^2 + y^2 < 1) * (x^2 + y^2 > 0.25)\" }. For a hole that "
        + "stays empty, use domain.obstacles.";

    public static IEnumerable<string> Warnings(Scenario scenario, bool[] blocked) =>
        OfDensity(scenario.Grid, scenario.Initial).Reverse().Concat(OfObstacles(scenario, blocked));

    // From the last to the first, so that of two equal shapes only the later is named.
    private static IEnumerable<string> OfDensity(Grid grid, ImmutableArray<Shape> shapes)
    {
        bool compares = shapes.Length > 1 && (double)shapes.Length * shapes.Length * grid.CellCount <= MostWork;
        double[] all = compares ? Raster.Averages(grid, shapes) : [];
        for (int i = shapes.Length - 1; i >= 0; i--)
        {
            Shape shape = shapes[i];
            if (shape is BallShape { Density: 0 } or BoxShape { Density: 0 })
            {
                yield return $"initial[{i}] changes nothing, as its density is 0. {Hole}";
            }
            else if (!Raster.Support(grid, shape).Any())
            {
                if (shape is not ValuesShape)
                {
                    string idle = shape is FormulaShape ? "is 0 all over" : "lies outside";
                    yield return $"initial[{i}] {idle} the domain, which starts at domain.origin and spans domain.size.";
                }
            }
            else if (compares && IsHidden(grid, shape, all, shapes.RemoveAt(i)))
            {
                shapes = shapes.RemoveAt(i);
                yield return $"initial[{i}] changes nothing, as other shapes are at least as dense all over it. {Hole}";
            }
        }
    }

    private static bool IsHidden(Grid grid, Shape shape, double[] all, ImmutableArray<Shape> others)
    {
        double[] own = shape.CellAverages(grid);
        double[] without = Raster.Averages(grid, others);
        double least = Nothing * own.Max();
        return own.Index().All(cell => cell.Item == 0 || all[cell.Index] - without[cell.Index] <= least);
    }

    private static IEnumerable<string> OfObstacles(Scenario scenario, bool[] blocked) =>
        from shape in scenario.Obstacles.Index()
        where !Raster.Support(scenario.Grid, shape.Item).Any(cell => blocked[cell])
        select $"domain.obstacles[{shape.Index}] blocks no cell, as it covers none by more than half. Move or widen it, "
            + "or take more cells.";
}
