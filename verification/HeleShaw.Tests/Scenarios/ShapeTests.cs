using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Tests.Scenarios;

internal sealed class ShapeTests
{
    // Each cut cell is good to a few units in the last place of the radius in cells.
    private const double Rounding = 1e-13;

    private static Grid Cube(int dimension, int cells) =>
        new([.. Enumerable.Repeat(cells, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);

    private static double Volume(int dimension, double r) =>
        dimension switch
        {
            1 => 2 * r,
            2 => Math.PI * r * r,
            _ => 4 * Math.PI * r * r * r / 3,
        };

    private static IEnumerable<BallShape> RandomBalls(int dimension, int count)
    {
        var random = new Random(dimension);
        return Enumerable
            .Range(0, count)
            .Select(_ => new BallShape(
                [.. Enumerable.Range(0, dimension).Select(_ => 0.4 + (0.2 * random.NextDouble()))],
                0.01 + (0.39 * random.NextDouble())
            ));
    }

    [Test]
    public void ABallHasItsExactVolume([Values(1, 2, 3)] int dimension, [Values(1, 2, 7, 10)] int cells)
    {
        Grid grid = Cube(dimension, cells);
        BallShape[] onFaces =
        [
            .. new[] { 0.1, 0.25, 0.3, 0.5 }.Select(r => new BallShape([.. Enumerable.Repeat(0.5, dimension)], r)),
        ];
        foreach (BallShape ball in RandomBalls(dimension, 10).Concat(onFaces))
        {
            double[] averages = ball.CellAverages(grid);
            Assert.That(
                grid.Mass(averages),
                Is.EqualTo(Volume(dimension, ball.Radius)).Within(Rounding),
                $"radius {ball.Radius}"
            );
            Assert.That(averages, Has.All.InRange(0.0, 1.0));
        }
    }

    [TestCase(2, 64)]
    [TestCase(3, 6)]
    public void EachCellIsTheMeanOfItsParts(int dimension, int cells)
    {
        Grid coarse = Cube(dimension, cells);
        Grid fine = Cube(dimension, 3 * cells);
        Shape[] shapes =
        [
            .. RandomBalls(dimension, 3).Select((ball, i) => ball with { Density = 1 - (0.3 * i) }),
            new BoxShape([.. Enumerable.Repeat(0.13, dimension)], [.. Enumerable.Repeat(0.47, dimension)], 0.8),
        ];
        var parts = new ValuesShape(fine.Cells, [.. Raster.Averages(fine, shapes)]);
        Assert.That(Raster.Averages(coarse, shapes), Is.EqualTo(parts.CellAverages(coarse)).Within(1e-11));
    }

    [Test]
    public void CellsAwayFromTheRimAreExactlyEmptyOrFull([Values(1, 2, 3)] int dimension)
    {
        Grid grid = Cube(dimension, 10);
        double[] averages = new BallShape([.. Enumerable.Repeat(0.3, dimension)], 0.5).CellAverages(grid);
        for (int cell = 0; cell < averages.Length; cell++)
        {
            int[] offsets =
            [
                .. Enumerable
                    .Range(0, dimension)
                    .Select(axis => grid.IndexAlong(cell, axis) - 3)
                    .Select(i => i < 0 ? -i - 1 : i),
            ];
            Assert.That(averages[cell] == 0, Is.EqualTo(offsets.Sum(i => i * i) >= 25), $"cell {cell} is empty");
            Assert.That(
                averages[cell] == 1,
                Is.EqualTo(offsets.Sum(i => (i + 1) * (i + 1)) <= 25),
                $"cell {cell} is full"
            );
        }
    }

    [Test]
    public void ABallInACornerKeepsItsShare([Values(1, 2, 3)] int dimension)
    {
        Grid grid = Cube(dimension, 9);
        double mass = grid.Mass(new BallShape([.. new double[dimension]], 0.7, 0.5).CellAverages(grid));
        Assert.That(mass, Is.EqualTo(0.5 * Volume(dimension, 0.7) / (1 << dimension)).Within(Rounding));
    }

    [Test]
    public void TwoBallsThatOverlapHaveTheVolumeOfTheirUnion([Values(2, 3)] int dimension, [Values(1, 5, 12)] int cells)
    {
        const double R = 0.25;
        double[] first = [0.4, 0.42, 0.47];
        double[] second = [0.61, 0.55, 0.58];
        double d = Math.Sqrt(first.Zip(second).Take(dimension).Sum(pair => Math.Pow(pair.First - pair.Second, 2)));
        double lens =
            dimension == 2
                ? (2 * R * R * Math.Acos(d / (2 * R))) - (d / 2 * Math.Sqrt((4 * R * R) - (d * d)))
                : Math.PI * ((4 * R) + d) * Math.Pow((2 * R) - d, 2) / 12;
        Grid grid = Cube(dimension, cells);
        double[] averages = Raster.Averages(
            grid,
            [new BallShape([.. first[..dimension]], R), new BallShape([.. second[..dimension]], R, 0.4)]
        );
        Assert.That(grid.Mass(averages), Is.EqualTo((1.4 * Volume(dimension, R)) - (0.4 * lens)).Within(1e-12));
    }

    [Test]
    public void AShapeGivenTwiceCountsOnce([Values(1, 2, 3)] int dimension)
    {
        BallShape ball = RandomBalls(dimension, 1).Single();
        Assert.That(
            Raster.Averages(Cube(dimension, 5), [ball, ball]),
            Is.EqualTo(ball.CellAverages(Cube(dimension, 5))).Within(Rounding)
        );
    }

    [Test]
    public void AnEdgeOnAFaceLeavesNoSliver([Values(10, 30, 100, 1000)] int cells)
    {
        for (int tenths = 1; tenths < 9; tenths++)
        {
            double[] box = new BoxShape([tenths / 10.0], [(tenths + 1) / 10.0]).CellAverages(Cube(1, cells));
            double[] ball = new BallShape([tenths / 10.0], 0.1).CellAverages(Cube(1, cells));
            Assert.That(box.Concat(ball), Has.All.EqualTo(0).Or.EqualTo(1));
            Assert.That((box.Sum(), ball.Sum()), Is.EqualTo((cells / 10.0, cells / 5.0)));
        }
    }

    [Test]
    public void BoxesThatMeetInsideACellLeaveNoCrack() =>
        Assert.That(
            Raster.Averages(
                Cube(1, 4),
                [new BoxShape([0], [0.3]), new BoxShape([0.3], [0.6], 0.5), new BoxShape([0.1], [0.2], 0.7)]
            ),
            Is.EqualTo(new[] { 1, 0.6, 0.2, 0 }).Within(1e-15)
        );

    [Test]
    public void AnObstacleBlocksOnlyMoreThanHalfACell()
    {
        static int[] Blocked(params Shape[] obstacles) =>
            [
                .. new Scenario
                {
                    Grid = Cube(1, 10),
                    Initial = [],
                    Obstacles = [.. obstacles],
                    Tau = 0.01,
                    Steps = 1,
                }
                    .Rasterize()
                    .Domain.Obstacles.Index()
                    .Where(cell => cell.Item)
                    .Select(cell => cell.Index),
            ];

        Assert.That(Blocked(new BoxShape([0.35], [0.65])), Is.EqualTo(new[] { 4, 5 }));
        Assert.That(Blocked(new BoxShape([0.349], [0.651])), Is.EqualTo(new[] { 3, 4, 5, 6 }));
        Assert.That(
            Blocked(new BoxShape([0.2], [0.35]), new BoxShape([0.35], [0.5])),
            Is.EqualTo(new[] { 2, 3, 4 }),
            "two halves"
        );
        Assert.That(Blocked(new BoxShape([0.3], [0.34]), new BoxShape([0.3], [0.34])), Is.Empty, "the same part twice");
    }

    [Test]
    public void ValuesAreAveragedExactlyOnAnotherGrid()
    {
        var values = new ValuesShape([2, 2], [1, 0, 0.5, 0]);
        Assert.That(values.CellAverages(Cube(2, 3)), Is.EqualTo(new[] { 1, 0.5, 0, 0.75, 0.375, 0, 0.5, 0.25, 0 }));
        Assert.That(values.CellAverages(Cube(2, 1)), Is.EqualTo(new[] { 0.375 }));
    }
}
