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

    /// <param name="scenario">Its shapes.</param>
    /// <param name="density">The cell averages of all of <c>initial</c>.</param>
    /// <param name="blocked">The cells that its obstacles block.</param>
    public static IEnumerable<string> Warnings(Scenario scenario, double[] density, bool[] blocked) =>
        OfDensity(scenario.Grid, scenario.Initial, density).Reverse().Concat(OfObstacles(scenario, blocked));

    // From the last to the first, so that of two equal shapes only the later is named.
    private static IEnumerable<string> OfDensity(Grid grid, ImmutableArray<Shape> shapes, double[] all)
    {
        bool compares = (double)shapes.Length * shapes.Length * grid.CellCount <= MostWork;
        double[][]? own =
            shapes.Length == 1 ? [all] : (compares ? [.. shapes.Select(shape => shape.CellAverages(grid))] : null);
        for (int i = shapes.Length - 1; i >= 0; i--)
        {
            Shape shape = shapes[i];
            if (shape is BallShape { Density: 0 } or BoxShape { Density: 0 })
            {
                yield return $"initial[{i}] changes nothing, as its density is 0. {Hole}";
            }
            else if (!(own?[i].Any(value => value > 0) ?? Raster.Support(grid, shape).Any()))
            {
                if (shape is not ValuesShape)
                {
                    string idle = shape is FormulaShape ? "is 0 all over" : "lies outside";
                    yield return $"initial[{i}] {idle} the domain, which starts at domain.origin and spans domain.size.";
                }
            }
            else if (
                own is not null
                && !StandsOut(own, i)
                && IsHidden(own[i], all, Raster.Averages(grid, shapes.RemoveAt(i)))
            )
            {
                shapes = shapes.RemoveAt(i);
                yield return $"initial[{i}] changes nothing, as other shapes are at least as dense all over it. {Hole}";
            }
        }
    }

    /// <summary>Whether a shape holds more of some cell than all others together, which saves drawing those.</summary>
    private static bool StandsOut(double[][] own, int shape) =>
        own[shape].Index().Any(cell => cell.Item > 0 && (2 - Nothing) * cell.Item > own.Sum(one => one[cell.Index]));

    private static bool IsHidden(double[] own, double[] all, double[] without)
    {
        double least = Nothing * own.Max();
        return own.Index().All(cell => cell.Item == 0 || all[cell.Index] - without[cell.Index] <= least);
    }

    private static IEnumerable<string> OfObstacles(Scenario scenario, bool[] blocked) =>
        from shape in scenario.Obstacles.Index()
        where !Raster.Support(scenario.Grid, shape.Item).Any(cell => blocked[cell])
        select $"domain.obstacles[{shape.Index}] blocks no cell, as it covers none by more than half. Move or widen it, "
            + "or take more cells.";
}
