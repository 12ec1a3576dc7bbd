using HeleShaw.Results.Flows;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Scenarios.Solving;

namespace HeleShaw.Tests.Solving;

internal sealed class FlowFiguresTests
{
    private static IReadOnlyList<Figure> Draw(Grid grid, double[] density, int states, int maxBytes = 2 << 20)
    {
        ImmutableArray<double> field = [.. density];
        var figures = new FlowFigures(new Domain(grid), field, states);
        for (int state = 1; state <= states; state++)
        {
            figures.Add(state, state, field, field);
        }

        return figures.Figures(maxBytes);
    }

    [Test]
    public void ALongLineGetsAFewShortProfiles()
    {
        var plot = (LinePlot)Draw(new Grid([5000], [1]), [.. Enumerable.Repeat(0.5, 5000)], 1001)[0];
        Assert.That(plot.Series, Has.Count.EqualTo(9));
        Assert.That((plot.Series[0].Label, plot.Series[^1].Label), Is.EqualTo(("t = 0", "t = 1001")));
        Assert.That(plot.Series[0].Y, Has.Count.AtMost(2048).And.All.EqualTo(0.5).Within(1e-7));
    }

    [Test]
    public void NoiseIsThinnedToTheBudgetAndKeepsItsEnds()
    {
        var random = new Random(1);
        double[] noise = [.. Enumerable.Range(0, 64 * 64).Select(_ => random.NextDouble())];
        FieldMap[] maps = [.. Draw(new Grid([64, 64], [1, 1]), noise, 60, maxBytes: 100_000).Cast<FieldMap>()];
        Assert.That(maps.Sum(map => map.Frames.Sum(frame => frame.Data.Length)), Is.InRange(50_000, 100_000));
        Assert.That((maps[0].Frames[0].Label, maps[0].Frames[^1].Label), Is.EqualTo(("t = 0", "t = 60")));
    }

    [Test]
    public void SlicesGoThroughTheMass()
    {
        var grid = new Grid([2, 3, 4], [2, 3, 4]);
        FieldMap[] maps = [.. Draw(grid, new BoxShape([1, 0, 2], [2, 1, 3]).CellAverages(grid), 1).Cast<FieldMap>()];
        Assert.That(
            maps.Where(map => map.Palette == Palette.Density)
                .Select(map =>
                    (map.Title, Array.IndexOf(map.Frames[0].Levels(map.CellsX * map.CellsY), Frame.TopLevel))
                ),
            Is.EqualTo(new[] { ("Density at z = 2.5", 3), ("Density at y = 0.5", 6), ("Density at x = 1.5", 2) })
        );
    }

    [TestCase(32, 60, 1)]
    [TestCase(32, 5000, 50)]
    [TestCase(1024, 230, 10)]
    public void FramesOnDiskKeepToAHundredAndAGigabyte(int cells, int steps, int every) =>
        Assert.That(
            FrameSeries.Interval(
                new Scenario
                {
                    Grid = new Grid([cells, cells], [1, 1]),
                    Initial = [],
                    Tau = 0.01,
                    Steps = steps,
                }
            ),
            Is.EqualTo(every)
        );
}
