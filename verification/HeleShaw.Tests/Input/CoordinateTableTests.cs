using System.Text;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>
/// Each table is read twice: on a known grid, as an answer is, and with only the size, as in a distance.
/// </summary>
internal sealed class CoordinateTableTests
{
    private static Field Read(string text, FieldInput source) =>
        FieldFile.Parse(Encoding.UTF8.GetBytes(text.Replace('/', '\n')), source);

    private static IEnumerable<FieldInput> BothWays(Domain domain) =>
        [Sources.On("t.csv", domain), Sources.OfSize("t.csv", [.. domain.Grid.Size])];

    private static void AssertRead(string text, Domain domain, double[] expected)
    {
        foreach (FieldInput source in BothWays(domain))
        {
            Field field = Read(text, source);
            Assert.That(field.Shape, Is.EqualTo(domain.Grid.Cells.ToArray()));
            Assert.That(field.Values, Is.EqualTo(expected));
        }
    }

    [TestCase("x,y,density/.25,.25,.1/.25,.75,.9/.75,.25,.4/.75,.75,0")]
    [TestCase("rho;Y [mm];X [mm]/0;0,75;0,75/0,4;0,25;0,75/0,1;0,25;0,25/0,9;0,75;0,25")]
    [TestCase(".25 .25 .1/.75 .25 .4//.25 .75 .9/.75 .75 0")]
    [TestCase(".1 .25 .25/.4 .75 .25/.9 .25 .75/0 .75 .75")]
    [TestCase("y,x,u/mm,mm,a.u./# made today/.25,.25,.1/.25,.75,.4/.75,.25,.9/.75,.75,0")]
    [TestCase("# y,x,u/.25 .25 .1/.25 .75 .4/.75 .25 .9/.75 .75 0")]
    [TestCase("# x y z type/.25 .25 .1 i/.75 .25 .4 i//# IsoCurve 1/# x y z type/.25 .75 .9 o/.75 .75 0 i")]
    [TestCase(
        "\"pressure\",\"density\",\"Points:0\",\"Points:1\",\"Points:2\""
            + "/5,.1,.25,.25,0/5,.4,.75,.25,0/5,.9,.25,.75,0/5,0,.75,.75,0"
    )]
    [TestCase(",x,y,u/3,.75,.75,0/0,.25,.25,.1/1,.25,.75,.9/2,.75,.25,.4")]
    [TestCase("\"x\" \"y\" \"u\"/\"1\" .25 .25 .1/\"2\" .25 .75 .9/\"3\" .75 .25 .4/\"4\" .75 .75 0")]
    [TestCase(",0,1,2/0,.25,.25,.1/1,.25,.75,.9/2,.75,.25,.4/3,.75,.75,0")]
    [TestCase(",.25,.75/.25,.1,.9/.75,.4,0")]
    [TestCase("0,.25,.75/.25,.1,.9/.75,.4,0")]
    [TestCase("x\\y\t.25\t.75/.75\t.4\t0/.25\t.1\t.9")]
    [TestCase("y,.25,.75/.75,.9,0/.25,.1,.4")]
    [TestCase("2 .25 .75/.25 .1 .4/.75 .9 0")]
    [TestCase("     .25 .75/.25  .1  .9/.75  .4   0")]
    [TestCase("y,a,b/.25,.1,.4/.75,.9,0")]
    [TestCase("x,a,b/.25,.1,.9/.75,.4,0")]
    [TestCase(".25,.75/.1,.9/.4,0")]
    public void CoordinatesPlaceTheValues(string text) => AssertRead(text, Sources.Box(2, 2), [0.1, 0.9, 0.4, 0]);

    [TestCase("x,density/.167,.1/.5,.9/.833,.4")]
    [TestCase(".833 .4/.167 .1/.5 .9")]
    [TestCase("Density profile/.167 .1/.5 .9/.833 .4")]
    [TestCase("u,x/.1,.167/.9,.5/.4,.833")]
    [TestCase(",density/.167,.1/.5,.9/.833,.4")]
    [TestCase("x,0/.167,.1/.5,.9/.833,.4")]
    [TestCase("0,1/.167,.1/.5,.9/.833,.4")]
    [TestCase("3/.167 .1/.5 .9/.833 .4")]
    [TestCase("i,density/3,.4/1,.1/2,.9")]
    [TestCase(".167,.5,.833/.1,.9,.4")]
    [TestCase("# x y type/.167 .1  i/.5 .9  i/.833 .4  i")]
    public void ALineMayHaveCoordinates(string text) => AssertRead(text, Sources.Box(3), [0.1, 0.9, 0.4]);

    [Test]
    public void ThreeAxesMayComeInAnyOrder()
    {
        Domain domain = Sources.Box(4, 2, 3);
        Grid grid = domain.Grid;
        int[] cells = [.. Enumerable.Range(0, grid.CellCount)];
        new Random(1).Shuffle(cells);
        IEnumerable<string> rows = cells.Select(cell =>
            FormattableString.Invariant(
                $"{grid.Center(cell, 2)},{cell}.5,{grid.Center(cell, 0)},{grid.Center(cell, 1)}"
            )
        );
        AssertRead($"z,density,x,y/{string.Join('/', rows)}", domain, [.. cells.Order().Select(cell => cell + 0.5)]);
    }

    [Test]
    public void MarginsOnAnOblongTellWhichAxisIsWhich() =>
        AssertRead(",.25,.75/.25,.1,.4/.75,.2,.5/1.25,.3,.6", Sources.Box(2, 3), [.1, .2, .3, .4, .5, .6]);

    [TestCase(".25,.5,.75/.5,.75,1/.75,1,1.25")]
    [TestCase("0,.25,.75/0,.25,.75/0,.25,.75")]
    [TestCase("1,.75,.25/.75,.25,.25/.25,.75,0")]
    [TestCase(".167,.167,.167/.5,.5,.5/.833,.833,.833")]
    public void ARampIsData(string text) =>
        AssertRead(
            text,
            Sources.Box(3, 3),
            [
                .. text.Split(',', '/')
                    .Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)),
            ]
        );

    [TestCase("x,y,density/.5,.5,1/.5,1.5,1/1.5,.5,1/1.5,1.5,1", "another domain, of length 2")]
    [TestCase("x,y,density/-.25,.25,1/-.25,.75,1/.25,.25,1/.25,.75,1", "starts at 0")]
    [TestCase("x,y,density/0,0,1/0,.5,1/.5,0,1/.5,.5,1", "belongs at its centre")]
    [TestCase("x,y,density/.25,.25,1/.25,.75,1/.75,.25,1", "x = 0.75, y = 0.75 has no value")]
    [TestCase("x,y,density/.25,.25,1/.25,.75,1/.75,.25,1/.75,.75,1/.25,.75,0", "x = 0.25, y = 0.75 has two values")]
    [TestCase("x,density/.125,1/.375,1/.625,0/.875,0", "no column for y")]
    [TestCase("x,y,a,b/.25,.25,1,0/.25,.75,1,0/.75,.25,1,0/.75,.75,1,0", "the file has \"a\", \"b\"")]
    [TestCase("x,y,p/.25,.25,1/.25,.75,1/.75,.25,1/.75,.75,1", "no column is plainly the density")]
    [TestCase("x,y/.25,.25/.25,.75/.75,.25/.75,.75", "only coordinates")]
    [TestCase("x,y,u/.25,.25,/.25,.75,/.75,.25,/.75,.75,", "names 3 columns, but the rows fill 2")]
    [TestCase(",.5,1.5/.5,1,0/1.5,0,0", "another domain")]
    [TestCase(",.1,.2,.9/.25,1,0,0/.75,0,0,0", "not evenly spaced coordinates")]
    public void CoordinatesAreCheckedAgainstTheGrid(string text, string message)
    {
        foreach (FieldInput source in BothWays(Sources.Box(2, 2)))
        {
            Assert.That(
                () => Read(text, source),
                Throws.TypeOf<InputException>().With.Message.StartsWith("t.csv: ").And.Message.Contains(message)
            );
        }
    }

    [Test]
    public void ValuesAtCornersAreAveragedOnlyWhereTheGridIsKnown()
    {
        const string Text = "x,density/0,1/0.5,0.5/1,0.25";
        Assert.That(Read(Text, Sources.On("t.csv", Sources.Box(2))).Values, Is.EqualTo(new[] { 0.75, 0.375 }));
        Assert.That(
            () => Read(Text, Sources.OfSize("t.csv", 1)),
            Throws.TypeOf<InputException>().With.Message.Contains("corners of 2 cells, say so with --cells")
        );
    }

    [TestCase("x,y,u/.25,.25,.1/.75,.25,.4/.75,.75,0")]
    [TestCase(".1,NaN/.4,0")]
    public void ABlockedCellNeedsNoValue(string text)
    {
        using var folder = new TempFolder();
        string path = folder.Write("t.csv", text.Replace('/', '\n'));
        Grid grid = Sources.Box(2, 2).Grid;
        Assert.That(
            CellAverages.Read(path, new Domain(grid, [false, true, false, false]), Sources.Answer),
            Is.EqualTo(new[] { 0.1, 0, 0.4, 0 })
        );
        Assert.That(
            () => CellAverages.Read(path, new Domain(grid, [true, false, false, false]), Sources.Answer),
            Throws.TypeOf<InputException>()
        );
    }
}
