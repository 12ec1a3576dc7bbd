using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>The parts of XDMF that codes use who write its XML by hand.</summary>
internal sealed class XdmfFormTests
{
    private static string Grid(string item, int firstPoint = 0) =>
        $"""
            <Grid><Topology TopologyType="Polyline" NodesPerElement="2" BaseOffset="{firstPoint}">
            <DataItem Dimensions="2 2">{firstPoint} {firstPoint + 1} {firstPoint + 1} {firstPoint
                + 2}</DataItem></Topology>
            <Geometry GeometryType="X"><DataItem Dimensions="3">0 0.5 1</DataItem></Geometry>
            <Attribute Name="rho" Center="Cell">{item}</Attribute></Grid>
            """;

    private static string Text(string values) => $"""<DataItem Dimensions="2">{values}</DataItem>""";

    private static ImmutableArray<double> Read(string grid, double? time = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("a.bin"), [3, 0, 0xFF, 0xFF]);
        string path = folder.Write("a.xdmf", $"<Xdmf><Domain>{grid}</Domain></Xdmf>");
        return CellAverages.Read(path, Sources.Box(2), Sources.Answer with { Time = time });
    }

    private static string Binary(string type) =>
        Grid($"""<DataItem Dimensions="2" Format="Binary" Precision="2" NumberType="{type}">a.bin</DataItem>""");

    [Test]
    public void PointsMayBeNumberedFromOne() => Assert.That(Read(Grid(Text("3 4"), 1)), Is.EqualTo([3, 4]));

    [TestCase("Short", -1)]
    [TestCase("UShort", 65535)]
    [TestCase("Int", -1)]
    public void ShortIntegersAreNoFloats(string type, int second) =>
        Assert.That(Read(Binary(type)), Is.EqualTo([3, second]));

    [Test]
    public void AnUnknownTypeIsRefused() =>
        Assert.That(() => Read(Binary("Word")), Throws.TypeOf<InputException>().With.Message.Contains("\"WORD\""));

    [TestCase("HyperSlab", "0.1 0.2 3")]
    [TestCase("List", "0.1 0.3 0.5")]
    public void ACollectionMayGiveTheTimesOfItsMembers(string type, string times)
    {
        string series = $"""
            <Grid GridType="Collection" CollectionType="Temporal">
            <Time TimeType="{type}"><DataItem Dimensions="3">{times}</DataItem></Time>
            {Grid(Text("1 2"))}{Grid(Text("3 4"))}{Grid(Text("5 6"))}</Grid>
            """;
        Assert.That(Read(series, 0.3), Is.EqualTo([3, 4]));
    }
}
