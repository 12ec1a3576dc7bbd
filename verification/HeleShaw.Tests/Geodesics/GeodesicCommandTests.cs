using HeleShaw.Fields.Reading;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Output;
using HeleShaw.Scenarios.Solving;

namespace HeleShaw.Tests.Geodesics;

internal sealed class GeodesicCommandTests
{
    private static readonly Geodesic Short = Geodesic.Between(new Grid([3], [1]), [1, 0, 0], [0, 0, 1]);

    private TempFolder folder = null!;

    [SetUp]
    public void WriteTheEnds()
    {
        folder = new TempFolder();
        folder.Write("a.csv", "4,0,0\n0,0,0\n");
        folder.Write("b.csv", "0,0,4\n0,0,0\n");
    }

    [TearDown]
    public void RemoveThem() => folder.Dispose();

    [Test]
    public void WritesOneFrameMoreThanItsSteps()
    {
        ToolResult result = Run("b.csv", "2");

        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        Assert.That(Frames(), Is.EqualTo(new[] { "density-0000.npy", "density-0001.npy", "density-0002.npy" }));
        var frames = DensityFiles.Read(
            folder.PathOf("out/frames/density-0001.npy"),
            folder.PathOf("out/frames/density-0002.npy"),
            [1, 1.5]
        );
        Assert.That(frames.First, Is.EqualTo(new[] { 0, 2 * (1 + Math.Cos(1)), 0, 0, 0, 0 }).Within(1e-14));
        Assert.That(frames.Second, Is.EqualTo(new[] { 0, 0, 4, 0, 0, 0 }));
        Assert.That(
            File.ReadAllText(folder.PathOf("out/report.html")),
            Does.Contain("type=\"range\" min=\"0\" max=\"2\"")
        );
        Assert.That(File.ReadAllText(folder.PathOf("out/flow.pvd")), Does.Contain("timestep=\"0.5\""));
    }

    [TestCase("0,1,0\n1,0,1\n0,0,0\n", "2", "a.csv has the shape [2, 3] and c.csv has [3, 3]")]
    [TestCase("0,1,0\n1,0,1\n", "0", "--steps is 0")]
    public void NamesTheCauseAndWritesNothing(string second, string steps, string cause)
    {
        folder.Write("c.csv", second);

        ToolResult result = Run("c.csv", steps);

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")), result.ToString());
        Assert.That(result.Error, Does.Contain(cause));
        Assert.That(folder.PathOf("out"), Does.Not.Exist);
    }

    [Test]
    public void ASecondRunLeavesNoFrameOfTheFirst()
    {
        Write(5);
        Write(1);

        Assert.That(Frames(), Is.EqualTo(new[] { "density-0000.npy", "density-0001.npy" }));
    }

    [Test]
    public void ARunThatFailsLeavesNoReportThatLooksCurrent()
    {
        Write(1);

        GeodesicFolder.Supersede(folder.PathOf("out"));

        Assert.That(folder.PathOf("out/report.html"), Does.Not.Exist);
        Assert.That(folder.PathOf("out/report.stale.html"), Does.Exist);
    }

    [Test]
    public void NeitherAnEndNorAnotherCommandsResultsAreReplaced()
    {
        Write(1);
        string frame = folder.PathOf("out/frames/density-0001.npy");
        Assert.That(
            () => GeodesicFolder.Open(folder.PathOf("out"), [frame], Assert.Fail),
            Throws.TypeOf<InputException>().With.Message.Contain("is an input")
        );

        using (var other = OutputFolder.Open(folder.PathOf("out")))
        {
            other.WriteText("summary.json", "{}");
        }

        Assert.That(() => Write(2), Throws.TypeOf<InputException>().With.Message.Contain("another command"));
    }

    [Test]
    public void EveryDimensionGetsASliderInAnyUnit([Values(1, 2, 3)] int dimension, [Values(1e-60, 1e60)] double unit)
    {
        var grid = new Grid([.. Enumerable.Repeat(2, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);
        double[] first = [unit, .. new double[grid.CellCount - 1]];
        var path = Geodesic.Between(grid, first, [.. first.Reverse()]);
        GeodesicStep[] steps = [.. Enumerable.Range(0, 201).Select(k => new GeodesicStep(k, k / 200.0, unit, unit))];

        FieldMap[] maps = [.. GeodesicFigures.Of(path, steps).OfType<FieldMap>()];

        Assert.That(maps, Has.Length.EqualTo(dimension == 3 ? 3 : 1));
        foreach (FieldMap map in maps)
        {
            Assert.That(map.Frames, Has.Count.EqualTo(51));
            Assert.That(map.Max, Is.EqualTo(dimension == 3 ? unit / 2 : unit).Within(1e-4).Percent);
            Assert.That(map.Frames[0].Levels(map.CellsX * map.CellsY)[0], Is.EqualTo(Frame.TopLevel));
            Assert.That(map.Frames[^1].Levels(map.CellsX * map.CellsY)[^1], Is.EqualTo(Frame.TopLevel));
        }
    }

    private ToolResult Run(string second, string steps) =>
        Tool.Run(folder.Path, "geodesic", "a.csv", second, "--size", "1,1.5", "--steps", steps, "--out", "out");

    private void Write(int steps)
    {
        GeodesicFolder.Supersede(folder.PathOf("out"));
        using var output = GeodesicFolder.Open(folder.PathOf("out"), [], Assert.Fail);
        output.WriteFrames(Short, steps, default);
        output.Conclude("", [], "");
    }

    private IEnumerable<string?> Frames() =>
        Directory.GetFiles(folder.PathOf("out/frames"), "*.npy").Select(Path.GetFileName).Order();
}
