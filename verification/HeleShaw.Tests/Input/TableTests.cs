using HeleShaw.Scenarios.Fields;
using HeleShaw.Verification;

namespace HeleShaw.Tests.Input;

internal sealed class TableTests
{
    private static Field Read(string text, double max = 1, int? dimension = null) =>
        TableReader.Read(text, new FieldHints(max, dimension), "t.csv");

    [TestCase("0,0.5,1\n0.001,0.25,0\n")]
    [TestCase("0, 0.5, 1,\r\n\r\n0.001, 0.25, 0,\r\n,,\r\n")]
    [TestCase("0;0,5;1\r0,001;0,25;0")]
    [TestCase("sep=;\nDichte, Lauf 3;;\na;b;c\n0;0,5;1\n1,0E-03;0,25;0")]
    [TestCase("0\t0,5\t1\n0,001\t0,25\t0")]
    [TestCase("  0.0D+00  5.0d-1 1.0Q0\n  1.0D-3   0.25   0.0-100")]
    [TestCase("0 0,5 1\n0,001 0,25 0")]
    [TestCase("\"0\",\"0,5\",\"1\"\n\"0,001\",\"0,25\",\"0\"")]
    [TestCase("# density\nDensity at t = 0.5 on 2 rows\ny1,y2,y3\nFALSE,.5,True\n% note\n1e\u22123,+0.25,0")]
    [TestCase(",0,1,2\n0,0,0.5,1\n1,0.001,0.25,0")]
    [TestCase("0,1,2\n0,0.5,1\n0.001,0.25,0")]
    [TestCase("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,0.5,1\n\"2\",0.001,0.25,0")]
    [TestCase(",,,\n,a,b,c\n,0,0.5,1\n,0.001,0.25,0")]
    public void AnOrdinaryTableGivesTheCleanOnesValues(string text)
    {
        Field field = Read(text);
        Assert.That(field.Shape, Is.EqualTo(new[] { 2, 3 }));
        Assert.That(field.Values, Is.EqualTo(new[] { 0, 0.5, 1, 0.001, 0.25, 0 }));
    }

    [TestCase("0\n0.5\n1")]
    [TestCase("0,0.5,1")]
    [TestCase("1D density\n0\n0,5\n1")]
    [TestCase("0,0\n0,5\n1,0")]
    [TestCase(",rho\n0,0\n1,0.5\n2,1")]
    public void ARowOrAColumnIsALine(string text)
    {
        Assert.That(Read(text).Shape, Is.EqualTo(new[] { 3 }));
        Assert.That(Read(text).Values, Is.EqualTo(new[] { 0, 0.5, 1 }));
    }

    [TestCase("", "holds no numbers")]
    [TestCase("a,b\nx,1", "no line holds only numbers; line 2")]
    [TestCase("0.1,0.2\n0.3", "line 2 has 1 values")]
    [TestCase("0.1,0.2,0\n0.3,,0", "line 2, column 2: the cell is empty")]
    [TestCase("0.1,,0\n0.3,0.2,0", "line 1, column 2: the cell is empty")]
    [TestCase(",0,1\n0,0,1\n0,1,1", "line 1, column 1: the cell is empty")]
    [TestCase("0.1,0.2\n0.3,nan", "line 2, column 2: \"nan\"")]
    [TestCase("0.1,0.2\n0.3,1e999", "line 2, column 2")]
    [TestCase("0.1,O.2\n0.3,0.4", "line 1: \"O.2\"")]
    [TestCase("NaN\n0.3\n0.4", "line 1: \"NaN\"")]
    [TestCase("0.1x\n0.3\n0.4", "line 1: \"0.1x\"")]
    [TestCase("0.1,0.2\n#N/A,0.4\n0.1,0.2", "line 2, column 1")]
    [TestCase("0.1;0.2\n1,000;0.4", "may mark thousands")]
    [TestCase("0.1,0.2\nTotal,0.2", "line 2, column 1")]
    [TestCase("0,1\n1,0\n0,0", "one number with a decimal comma, or two columns")]
    public void AnAmbiguousOrDamagedTableNamesTheCause(string text, string message) =>
        Assert.That(
            () => Read(text),
            Throws.TypeOf<InputException>().With.Message.StartsWith("t.csv: ").And.Message.Contains(message)
        );

    [Test]
    public void WhatIsKnownOfTheFieldSettlesAComma()
    {
        Assert.That(Read("0,1\n1,0", dimension: 2).Values, Is.EqualTo(new[] { 0.0, 1, 1, 0 }));
        Assert.That(Read("sep=;\n0,1\n1,0").Values, Is.EqualTo(new[] { 0.1, 1 }));
    }

    [Test]
    public void CountingNumbersAreNotDroppedWhereTheyCouldBeData() =>
        Assert.That(
            () => Read("0,1,2\n3,1,4", double.PositiveInfinity),
            Throws.TypeOf<InputException>().With.Message.Contains("column numbers")
        );
}
