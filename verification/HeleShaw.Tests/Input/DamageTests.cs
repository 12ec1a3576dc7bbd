using System.Text;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Tests.Input;

/// <summary>
/// Whatever a slip of the hand does to a file, it is read or refused with a message, and never crashes a reader.
/// </summary>
internal sealed class DamageTests
{
    private const int Trials = 1000;

    private static void AssertNoCrash(byte[] sample, Action<byte[]> read)
    {
        byte[] typos = [.. "0011259.,,;\t \n\n\"-eD#[]{}:()\\"u8, 0, 0xA0, 0xFF];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            List<byte> bytes = [.. sample];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, random.Next(2));
                bytes.InsertRange(at, random.GetItems(typos, random.Next(2)));
            }

            try
            {
                read([.. bytes]);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(1, Trials - 1));
    }

    [TestCase(",0,1\n0,0.5,1\n1,0,0\n", 2)]
    [TestCase("sep=;\na;b\n0,5;1\n0;0", 2)]
    [TestCase("\"0,5\"\n1\n0\n", 1)]
    [TestCase("x,y,rho\n.25,.25,1\n.25,.75,0\n.75,.25,0\n.75,.75,1\n", 2)]
    [TestCase("x .25 .75\n.25 2*1\n.75 0 1\n", 2)]
    [TestCase("2\n.25 1\n.75 0\n", 1)]
    public void ATable(string text, int dimension) =>
        AssertNoCrash(Encoding.UTF8.GetBytes(text), bytes =>
            FieldFile.Parse(bytes, Sources.OfSize("t", [.. Enumerable.Repeat(1.0, dimension)]))
        );

    [TestCase(Sources.LegacySquare)]
    [TestCase(Sources.XmlSquare)]
    public void AMesh(string text) =>
        AssertNoCrash(Encoding.UTF8.GetBytes(text + "\n"), bytes =>
            FieldFile.Parse(bytes, Sources.On("m", Sources.Box(2, 2)))
        );

    [Test]
    public void AnArray()
    {
        using var stream = new MemoryStream();
        Npy.Write(stream, [2, 1], [0.5, 1]);
        AssertNoCrash(stream.ToArray(), bytes => NpyReader.Read(bytes, "a"));
    }

    [Test]
    public void AScenario() =>
        AssertNoCrash(
            """
        {"domain":{"size":[1,1],"cells":[3,3],"obstacles":[{"shape":"box","min":[0,0],"max":[0.5,1e1]}]},
        "initial":[{"shape":"ball","center":[0.5,1e-1],"radius":1e0}],"tau":1e-2,"steps":1}
        """u8.ToArray(),
            bytes => ScenarioReader.Read(JsonInput.Parse(InputFile.Decode(bytes, "s"), "s")).Rasterize(_ => { })
        );
}
