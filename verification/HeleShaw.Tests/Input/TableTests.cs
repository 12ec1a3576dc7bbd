using System.Text;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

internal sealed class TableTests
{
    /// <summary>As a scenario reads it, but with only the size of the box known.</summary>
    private static Field Read(string text, params double[] size) =>
        FieldFile.Parse(
            Encoding.UTF8.GetBytes(text),
            new FieldInput("t.csv", new FieldRequest(Quantity.Density, ValueRange.Fraction), size)
        );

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
    [TestCase("       0     1  2\n0  0.000  0.50  1\n1  0.001  0.25  0\n")]
    [TestCase("2 3\n0 0.5 1\n0.001 0.25 0\n")]
    [TestCase("0,0.5,1\f0.001\u00A0,0.25,0\u001A")]
    public void AnOrdinaryTableGivesTheCleanOnesValues(string text)
    {
        Field field = Read(text, 2, 3);
        Assert.That(field.Shape, Is.EqualTo(new[] { 2, 3 }));
        Assert.That(field.Values, Is.EqualTo(new[] { 0, 0.5, 1, 0.001, 0.25, 0 }));
    }

    [TestCase("0\n0.5\n1")]
    [TestCase("0,0.5,1")]
    [TestCase("1D density\n0\n0,5\n1")]
    [TestCase("0,0\n0,5\n1,0")]
    [TestCase(",rho\n0,0\n1,0.5\n2,1")]
    [TestCase("T\n0\n0.5\n1")]
    [TestCase("0    0.0\n1    0.5\n2    1.0\nName: density, dtype: float64")]
    [TestCase(",0\n0,0.0\n1,0.5\n2,1.0")]
    [TestCase("pressure,density\n0.3,0\n0.1,0.5\n0.0,1")]
    public void ARowOrAColumnIsALine(string text)
    {
        Assert.That(Read(text, 1).Shape, Is.EqualTo(new[] { 3 }));
        Assert.That(Read(text, 1).Values, Is.EqualTo(new[] { 0, 0.5, 1 }));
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
    [TestCase("NaN\n0.3\n0.4", "line 1, column 1: \"NaN\"")]
    [TestCase("0.1x\n0.3\n0.4", "line 1: \"0.1x\"")]
    [TestCase("0.1,0.2\n#N/A,0.4\n0.1,0.2", "line 2, column 1")]
    [TestCase("0.1;0.2\n1,000;0.4", "may mark thousands")]
    [TestCase("0.1,0.2\nTotal,0.2", "line 2, column 1")]
    [TestCase("0,1\n1,0\n0,0", "one number with a decimal comma, or two columns")]
    [TestCase("0\n1.0\n1.0\n0.0", "line 1 is ambiguous: 0 may be the first value, or the header")]
    [TestCase("0\n0.3\n0.7", "line 1 is ambiguous")]
    [TestCase("0\nTrue\nFalse", "line 1 is ambiguous")]
    [TestCase("3\n1\n1\n0", "or the number of values")]
    [TestCase("density\n1.0\n\"\"\n0.0", "line 3 has only empty cells")]
    [TestCase("density\n\"\"\n1.0\n0.0", "line 2 has only empty cells")]
    [TestCase("density\n1.0\n0.0\n\"\"\n", "line 4 has only empty cells")]
    [TestCase("0  0.1\n1  0.2\n..  ...\n99  0.3", "printed with parts left out")]
    [TestCase("0.5 0.5 0.5\n0.5", "wrapped lines")]
    public void AnAmbiguousOrDamagedTableNamesTheCause(string text, string message) =>
        Assert.That(
            () => Read(text, 1),
            Throws.TypeOf<InputException>().With.Message.StartsWith("t.csv: ").And.Message.Contains(message)
        );

    [TestCase(" 2*0.0, 2*1.0\n")]
    [TestCase(" 2*0 1.0 1*1.0D0\n")]
    [TestCase("mask\n F F T T\n")]
    [TestCase(" 2*F, 2*T\n")]
    public void FortransListOutputIsRead(string text) =>
        Assert.That(Read(text, 1).Values, Is.EqualTo(new[] { 0.0, 0, 1, 1 }));

    [TestCase("0\n1.0\n0.5\n0.0")]
    [TestCase("3\n1\n0.5\n0")]
    [TestCase("1.0\n\n0.5\n0.0\n,")]
    public void AKnownGridSettlesWhatIsAValue(string text) =>
        Assert.That(
            FieldFile.Parse(Encoding.UTF8.GetBytes(text), Sources.On("t.csv", Sources.Box(3))).Values,
            Is.EqualTo(new[] { 1, 0.5, 0 })
        );

    [Test]
    public void AnEmptyLineInAColumnIsWarnedOf()
    {
        List<FieldNote> notes = [];
        var request = new FieldRequest(Quantity.Density, ValueRange.NonNegative) { Notify = notes.Add };
        FieldFile.Parse("\n1.0\n\n0.5\n\n"u8.ToArray(), new FieldInput("t.csv", request, [1]));
        Assert.That(notes.Single().ToString(), Does.StartWith("warning: t.csv: passed over line 3"));
    }

    [Test]
    public void ALongColumnIsRefusedWhereItOutgrowsTheGrid()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("0.5\n", 250_000)));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var error = Assert.Throws<InputException>(() => FieldFile.Parse(bytes, Sources.On("t.csv", Sources.Box(16))));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(bytes.Length));
        Assert.That(error!.Message, Does.Contain("by line 39 the table has more rows than the grid, of [16] cells"));
    }

    [Test]
    public void WhatIsKnownOfTheFieldSettlesAComma()
    {
        Assert.That(Read("0,1\n1,0", 1, 1).Values, Is.EqualTo(new[] { 0.0, 1, 1, 0 }));
        Assert.That(Read("sep=;\n0,1\n1,0", 1).Values, Is.EqualTo(new[] { 0.1, 1 }));
    }

    [Test]
    public void CountingNumbersAreNotDroppedWhereTheyCouldBeData() =>
        Assert.That(
            () => FieldFile.Parse("0,1,2\n3,1,4"u8.ToArray(), Sources.OfSize("t.csv", 2, 3)),
            Throws.TypeOf<InputException>().With.Message.Contains("column numbers")
        );
}
