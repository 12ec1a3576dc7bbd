using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>
/// Cell averages of the pointwise greatest of some shapes, so that two that meet inside a cell leave no crack. They are
/// exact, unless a shape is a formula.
/// </summary>
internal static class Raster
{
    public static double[] Averages(Grid grid, IEnumerable<Shape> shapes)
    {
        if (shapes.Any(shape => shape is FormulaShape))
        {
            // Balls and boxes then count as formulas too, since only all together give the greatest at each point.
            double[] drawn = FormulaShape.Averages(grid, [.. shapes.Where(shape => shape is not ValuesShape)]);
            return [.. drawn.Zip(Averages(grid, shapes.OfType<ValuesShape>()), Math.Max)];
        }

        var averages = new double[grid.CellCount];
        var cut = new Dictionary<int, List<Body>>();
        foreach (Shape shape in shapes)
        {
            if (shape is ValuesShape field)
            {
                ImmutableArray<double> values = field.On(grid);
                for (int cell = 0; cell < averages.Length; cell++)
                {
                    averages[cell] = Math.Max(averages[cell], values[cell]);
                }
            }
            else
            {
                Paint(grid, BodyOf(shape, grid), averages, cut);
            }
        }

        foreach ((int cell, List<Body> bodies) in cut)
        {
            Point low = Corner(grid, cell);
            double integral = Integral(low, Opposite(low), bodies, averages[cell], grid.Dimension);
            averages[cell] = Math.Clamp(
                integral,
                averages[cell],
                Math.Max(averages[cell], bodies.Max(body => body.Density))
            );
        }

        return averages;
    }

    /// <summary>What a solver gets by sampling the shapes, for each cell.</summary>
    public static double[] Samples(Grid grid, IReadOnlyList<Shape> shapes, Sampling sampling)
    {
        Rate value = FormulaShape.Greatest([.. shapes.Where(shape => shape is not ValuesShape)]).ToLaw().At;
        int points = sampling == Sampling.Nodes ? 1 << grid.Dimension : 1;
        double[] samples = Averages(grid, shapes.OfType<ValuesShape>());
        for (int cell = 0; cell < samples.Length; cell++)
        {
            Point low = Corner(grid, cell);
            double sum = 0;
            for (int point = 0; point < points; point++)
            {
                double X(int axis) =>
                    grid.Spacing
                    * (
                        low[axis]
                        + sampling switch
                        {
                            Sampling.Nodes => (point >> axis) & 1,
                            Sampling.WallToWall when axis < grid.Dimension => low[axis]
                                / Math.Max(1, grid.Cells[axis] - 1),
                            Sampling.LowerCorners => 0,
                            Sampling.UpperCorners => 1,
                            _ => 0.5,
                        }
                    );
                sum += value(default(Local) with { X = X(0), Y = X(1), Z = X(2) });
            }

            // A formula may have no value on a wall.
            samples[cell] = double.IsFinite(sum) ? Math.Max(samples[cell], sum / points) : samples[cell];
        }

        return samples;
    }

    /// <summary>The cells that a shape covers, wholly or in part.</summary>
    public static IEnumerable<int> Support(Grid grid, Shape shape) =>
        shape is ValuesShape or FormulaShape
            ? Averages(grid, [shape]).Index().Where(value => value.Item > 0).Select(value => value.Index)
            : Touched(grid, BodyOf(shape, grid)).Select(touched => touched.Cell);

    private static Body BodyOf(Shape shape, Grid grid) =>
        shape is BallShape ball ? Body.Of(ball, grid) : Body.Of((BoxShape)shape, grid);

    private static void Paint(Grid grid, Body body, double[] averages, Dictionary<int, List<Body>> cut)
    {
        foreach ((int cell, Cover cover) in Touched(grid, body))
        {
            if (cover == Cover.All)
            {
                averages[cell] = Math.Max(averages[cell], body.Density);
            }
            else if (!cut.TryAdd(cell, [body]))
            {
                cut[cell].Add(body);
            }
        }
    }

    private static IEnumerable<(int Cell, Cover Cover)> Touched(Grid grid, Body body)
    {
        int[] cells = [.. grid.Cells, 1, 1];
        int[] first =
        [
            .. Enumerable.Range(0, 3).Select(axis => (int)Math.Clamp(Math.Floor(body.Low[axis]), 0, cells[axis])),
        ];
        int[] end =
        [
            .. Enumerable.Range(0, 3).Select(axis => (int)Math.Clamp(Math.Ceiling(body.High[axis]), 0, cells[axis])),
        ];
        for (int i = first[0]; i < end[0]; i++)
        {
            for (int j = first[1]; j < end[1]; j++)
            {
                for (int k = first[2]; k < end[2]; k++)
                {
                    var low = new Point(i, j, k);
                    if (body.Covers(low, Opposite(low)) is not Cover.None and var cover)
                    {
                        yield return ((((i * cells[1]) + j) * cells[2]) + k, cover);
                    }
                }
            }
        }
    }

    private static Point Corner(Grid grid, int cell) =>
        Point.Of(axis => axis < grid.Dimension ? grid.IndexAlong(cell, axis) : 0);

    private static Point Opposite(Point low) => new(low.X + 1, low.Y + 1, low.Z + 1);

    /// <summary>Integrates over a box, which is split at the faces of boxes until only balls cut it.</summary>
    private static double Integral(Point low, Point high, List<Body> bodies, double floor, int dimension)
    {
        floor = bodies
            .Where(body => body.Covers(low, high) == Cover.All)
            .Select(body => body.Density)
            .Append(floor)
            .Max();
        bodies = bodies.FindAll(body => body.Density > floor && body.Covers(low, high) == Cover.Part);
        if (bodies.Find(body => body.Radius == 0) is { } box)
        {
            (int axis, double face) = Enumerable
                .Range(0, 3)
                .SelectMany(a => new[] { (Axis: a, At: box.Low[a]), (Axis: a, At: box.High[a]) })
                .First(f => f.At > low[f.Axis] && f.At < high[f.Axis]);
            return Integral(low, high.With(axis, face), bodies, floor, dimension)
                + Integral(low.With(axis, face), high, bodies, floor, dimension);
        }

        var size = new Point(high.X - low.X, high.Y - low.Y, high.Z - low.Z);
        PlacedBall[] balls =
        [
            .. bodies.Select(b => new PlacedBall(
                b.Center.X - low.X,
                b.Center.Y - low.Y,
                b.Center.Z - low.Z,
                b.Radius,
                b.Density - floor
            )),
        ];
        double excess =
            balls.Length == 0 ? 0
            : dimension == 2 ? DiscIntegral.Over(size.X, size.Y, balls)
            : SphereIntegral.Over(size, balls);
        return (floor * size.X * size.Y * size.Z) + excess;
    }
}
