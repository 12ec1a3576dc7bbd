namespace HeleShaw.Scenarios.Shapes;

/// <summary>A point in units of cells; the axes that a grid lacks run from 0 to 1.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Point Of(Func<int, double> coordinate) => new(coordinate(0), coordinate(1), coordinate(2));

    public Point With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);
}

internal enum Cover
{
    None,
    Part,
    All,
}

/// <summary>A box, or a ball in 2 or 3 dimensions with its bounding box, in units of cells.</summary>
internal sealed record Body(Point Low, Point High, double Density)
{
    public Point Center { get; private init; }

    /// <summary>0 for a box.</summary>
    public double Radius { get; private init; }

    private int Dimension { get; init; }

    private double Rounding { get; init; }

    public static Body Of(BoxShape box, Grid grid) =>
        new(InCells(box.Min, grid, 0), InCells(box.Max, grid, 1), box.Density);

    public static Body Of(BallShape ball, Grid grid)
    {
        Body bounds = Of(
            new BoxShape(
                [.. ball.Center.Select(c => c - ball.Radius)],
                [.. ball.Center.Select(c => c + ball.Radius)],
                ball.Density
            ),
            grid
        );
        return grid.Dimension == 1
            ? bounds
            : bounds with
            {
                Center = InCells(ball.Center, grid, 0),
                Radius = InCells(ball.Radius, grid, 0),
                Dimension = grid.Dimension,
                Rounding = RoundingOf(grid),
            };
    }

    /// <summary>
    /// How much of the box between two corners this covers. A rim that only touches it does not cut it.
    /// </summary>
    public Cover Covers(Point low, Point high)
    {
        bool inside = true;
        double nearest = 0;
        double farthest = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            if (High[axis] <= low[axis] || Low[axis] >= high[axis])
            {
                return Cover.None;
            }

            inside &= Low[axis] <= low[axis] && High[axis] >= high[axis];
            if (axis < Dimension)
            {
                double below = low[axis] - Center[axis];
                double above = Center[axis] - high[axis];
                double near = Math.Max(0, Math.Max(below, above));
                double far = Math.Min(below, above);
                nearest = nearest + (near * near);
                farthest = farthest + (far * far);
            }
        }

        if (Radius == 0)
        {
            return inside ? Cover.All : Cover.Part;
        }

        if (Math.Sqrt(nearest) >= Radius - Rounding)
        {
            return Cover.None;
        }

        return Math.Sqrt(farthest) <= Radius + Rounding ? Cover.All : Cover.Part;
    }

    // A few units in the last place of the largest coordinate.
    private static double RoundingOf(Grid grid) => 1e-15 * grid.Cells.Max();

    private static Point InCells(ImmutableArray<double> point, Grid grid, double absent) =>
        Point.Of(axis => axis < grid.Dimension ? InCells(point[axis], grid, axis) : absent);

    // 0.6 / 0.1 is not 6 in binary. What lies on a face or a centre up to rounding is put there, so that no sliver is
    // left.
    private static double InCells(double length, Grid grid, int axis)
    {
        double cells = length / grid.Size[axis] * grid.Cells[axis];
        double nearest = Math.Round(2 * cells) / 2;
        return Math.Abs(cells - nearest) <= RoundingOf(grid) ? nearest : cells;
    }
}
