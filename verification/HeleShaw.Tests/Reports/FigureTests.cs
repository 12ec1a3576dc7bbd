using System.Xml.Linq;
using HeleShaw.Reports.Figures;
using HeleShaw.Tests.Runs;
using StbImageSharp;

namespace HeleShaw.Tests.Reports;

internal sealed class FigureTests
{
    [Test]
    public void AMarkerSitsAtTheTicksOfItsValues()
    {
        var svg = Parse(Sample.Convergence);
        var box = Named(svg, "rect").Single(rect => (string?)rect.Attribute("fill") == "none");
        XElement Label(string text) => Named(svg, "text").Single(label => label.Value == text);

        // The third point of the first series is (4, 1e-3). A label's baseline is 4 pixels below its tick.
        var marker = Named(svg, "ellipse").ElementAt(2);
        using var scope = Assert.EnterMultipleScope();
        Assert.That(Number(box, "x") + Number(marker, "cx"), Is.EqualTo(Number(Label("4"), "x")).Within(0.11));
        Assert.That(Number(box, "y") + Number(marker, "cy"), Is.EqualTo(Number(Label("10−3"), "y") - 4).Within(0.11));
        Assert.That(Named(svg, "ellipse").Count(), Is.EqualTo(5), "The negative value is left out.");
        Assert.That(
            Named(svg, "path").Count(path => (string?)path.Attribute("stroke-dasharray") == "6 4"),
            Is.EqualTo(2)
        );
    }

    [TestCase(new double[0])]
    [TestCase(new[] { 0.0, 0 })]
    [TestCase(new[] { 1.0 })]
    [TestCase(new[] { 1.0, 1.0000000000000002 })]
    [TestCase(new[] { 1.0, 1.00000001 })]
    [TestCase(new[] { double.NaN, double.NegativeInfinity, -3 })]
    [TestCase(new[] { double.Epsilon, 1e-310 })]
    [TestCase(new[] { 1e-300, 1e300, double.MinValue, double.MaxValue })]
    [TestCase(new[] { 1e290, 1e300 })]
    public void AnyValuesGiveAPlotWithLabelledAxes(double[] values)
    {
        foreach (bool log in new[] { false, true })
        {
            var svg = Parse(
                new LinePlot(
                    "t",
                    "c",
                    new("x", log),
                    new("y", log),
                    [new("s", values, values, SeriesStyle.LineAndMarkers)]
                )
            );

            using var scope = Assert.EnterMultipleScope();
            Assert.That(svg.ToString(), Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
            Assert.That(
                Named(svg, "text")
                    .Where(text => (string?)text.Attribute("text-anchor") == "end")
                    .Select(text => text.Value)
                    .ToList(),
                Has.Count.InRange(2, 10).And.Unique
            );
        }
    }

    [Test]
    public void ALongCurveIsThinnedButKeepsItsSpike()
    {
        double[] x = [.. Enumerable.Range(0, 20_000).Select(i => (double)i)];
        var svg = Parse(
            new LinePlot("t", "c", new("x"), new("y"), [new("", x, [.. x.Select(i => i == 12_345 ? 1.0 : 0)])])
        );

        string curve = Named(svg, "path")
            .Single(path => (string?)path.Attribute("stroke") == "#0072B2")
            .Attribute("d")!
            .Value;
        Assert.That(
            curve.Split('L').Select(vertex => vertex.Split(' ')[1]),
            Is.EqualTo(new[] { "229.1", "229.1", "10.9", "229.1", "229.1" })
        );
    }

    [Test]
    public void AMapHasXToTheRightAndYUpwards()
    {
        string uri = Named(Parse(Sample.Map), "image").First().Attribute("href")!.Value;
        var image = ImageResult.FromMemory(Convert.FromBase64String(uri.Split(',')[1]), ColorComponents.RedGreenBlue);

        const string White = "FFFFFF";
        Assert.That(
            image.Data.Chunk(3).Select(Convert.ToHexString),
            Is.EqualTo(new[] { White, White, White, "08458C", "8C8C8C", White, White, White })
        );
    }

    [Test]
    public void AHeavySeriesIsThinnedAndKeepsItsLastFrame()
    {
        var map = Sample.Map with
        {
            Frames = [.. Enumerable.Range(0, 100).Select(i => new Frame($"{i}", new byte[100_000]))],
        };

        var shown = MapDrawing.Shown(map);

        Assert.That((shown.Count, shown[^1].Label), Is.EqualTo((12, "99")));
    }

    private static XElement Parse(Figure figure) => XElement.Parse(Svg.Standalone(figure));

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static double Number(XElement element, string attribute) => (double)element.Attribute(attribute)!;
}
