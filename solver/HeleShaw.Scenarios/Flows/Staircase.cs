using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// A start from a file gives only cell averages, and so is a staircase on a finer grid. The flow from sloping cells with
/// the same averages shows how much the unknown rest matters.
/// </summary>
internal static class Staircase
{
    public const string Source = "a start that is known only by its cell averages";

    /// <summary>The scenario with a slope in each cell of its values; null if its grid is no finer than any of them.</summary>
    public static Scenario? Smoothed(Scenario scenario)
    {
        Grid grid = scenario.Grid;
        bool IsCoarser(Shape shape) => shape is ValuesShape values && values.Cells[0] < grid.Cells[0];
        Shape Smooth(Shape shape) => IsCoarser(shape) ? Sloping((ValuesShape)shape, scenario) : shape;
        return scenario.Initial.Any(IsCoarser)
            ? scenario with
            {
                Initial = [.. scenario.Initial.Select(Smooth)],
            }
            : null;
    }

    private static ValuesShape Sloping(ValuesShape shape, Scenario scenario)
    {
        var coarse = new Grid(shape.Cells, scenario.Grid.Size);
        Domain domain = (scenario with { Grid = coarse }).DrawDomain();
        int parts = (scenario.Grid.Cells[0] + coarse.Cells[0] - 1) / coarse.Cells[0];
        var fine = new Grid([.. coarse.Cells.Select(n => n * parts)], coarse.Size);
        double most = scenario.Model.MostDensity;
        double[][] slopes =
        [
            .. Enumerable.Range(0, coarse.CellCount).Select(cell => Slopes(domain, shape.Values, most, cell)),
        ];
        double Value(int part)
        {
            int cell = 0;
            for (int axis = 0; axis < fine.Dimension; axis++)
            {
                cell = (cell * coarse.Cells[axis]) + (fine.IndexAlong(part, axis) / parts);
            }

            double value = shape.Values[cell];
            for (int axis = 0; axis < fine.Dimension; axis++)
            {
                value += slopes[cell][axis] * ((((fine.IndexAlong(part, axis) % parts) + 0.5) / parts) - 0.5);
            }

            return Math.Clamp(value, 0, most);
        }

        return new ValuesShape(fine.Cells, [.. Enumerable.Range(0, fine.CellCount).Select(Value)]);
    }

    /// <summary>
    /// Central differences over a cell's side, scaled down until no corner passes the range of the neighbours (Barth
    /// and Jespersen's limiter). Beside a wall the difference is one-sided, and the range is continued beyond it.
    /// </summary>
    private static double[] Slopes(Domain domain, ImmutableArray<double> values, double mostDensity, int cell)
    {
        Grid grid = domain.Grid;
        double own = values[cell];
        (double least, double most) = (own, own);
        var slopes = new double[grid.Dimension];
        for (int axis = 0, stride = grid.CellCount; axis < grid.Dimension; axis++)
        {
            stride /= grid.Cells[axis];
            int index = grid.IndexAlong(cell, axis);
            double? below = index > 0 && !domain.Obstacles[cell - stride] ? values[cell - stride] : null;
            double? above =
                index < grid.Cells[axis] - 1 && !domain.Obstacles[cell + stride] ? values[cell + stride] : null;
            (double low, double high) = (below ?? ((2 * own) - above) ?? own, above ?? ((2 * own) - below) ?? own);
            slopes[axis] = (high - low) / 2;
            (least, most) = (Math.Min(least, Math.Min(low, high)), Math.Max(most, Math.Max(low, high)));
        }

        double rise = slopes.Sum(Math.Abs) / 2;
        double room = Math.Min(own - Math.Max(0, least), Math.Min(most, mostDensity) - own);
        return rise > room ? Array.ConvertAll(slopes, slope => slope * room / rise) : slopes;
    }
}
