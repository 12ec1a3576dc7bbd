using System.Text.RegularExpressions;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>A user who does what an error says must end with the field that they meant.</summary>
internal sealed class AdviceTests
{
    private static readonly double[] Meant = [0.1, 1 / 3.0, 0.5, 0, 1, 1e-120];

    private static ImmutableArray<double> Read(string path) =>
        CellAverages.Read(path, Sources.Box(3, 2), Sources.Answer);

    private static void Run(TempFolder folder, string program, params string[] arguments)
    {
        using var tool = Tool.StartProgram(program, folder.Path, [], arguments);
        ToolResult result = tool.Finish();
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
    }

    private static ImmutableArray<double> ReadPair(string text, params double[] size)
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.csv", text.Replace('/', '\n'));
        return DensityFiles.Read(path, path, size).First;
    }

    private static string Refusal(string text, params double[] size) =>
        Assert.Throws<InputException>(() => ReadPair(text, size))!.Message;

    [Test]
    public void NumPysFilesAreReadOrCured()
    {
        using var folder = new TempFolder();
        Python.Run(
            "scipy",
            folder.Path,
            """
            import numpy as np, scipy.sparse, zipfile
            a = np.reshape([0.1, 1 / 3, 0.5, 0, 1, 1e-120], (3, 2))
            np.savez("one", a)
            np.savez_compressed("several", x=[1, 2, 3], p=2 * a, rho=np.asfortranarray(a))
            np.save("long", np.longdouble(a))
            np.save("complex", a + 0j)
            scipy.sparse.save_npz("sparse", scipy.sparse.csr_matrix(a))
            with zipfile.ZipFile("sheet.xlsx", "w") as sheet: sheet.writestr("xl/workbook.xml", "")
            whole = open("one.npz", "rb").read()
            open("short.npz", "wb").write(whole[:-30])
            open("flipped.npz", "wb").write(whole.replace(a.tobytes(), a[::-1].tobytes()))
            """
        );
        Assert.That(Read(folder.PathOf("one.npz")), Is.EqualTo(Meant));
        Assert.That(Read(folder.PathOf("several.npz")), Is.EqualTo(Meant));
        Assert.That(
            () => Read(folder.PathOf("sheet.xlsx")),
            Throws.TypeOf<InputException>().With.Message.Contains("spreadsheet")
        );
        Assert.That(
            () => Read(folder.PathOf("short.npz")),
            Throws.TypeOf<InputException>().With.Message.Contains("cut short")
        );
        Assert.That(
            () => Read(folder.PathOf("flipped.npz")),
            Throws.TypeOf<InputException>().With.Message.Contains("damaged")
        );

        // On some machines a long double is a double.
        string[] refused =
        [
            .. new[] { "long.npy", "complex.npy", "sparse.npz" }.Where(name =>
                new FileInfo(folder.PathOf(name)).Length > 128 + 48
            ),
        ];
        Python.Run(
            "scipy",
            folder.Path,
            string.Join('\n', refused.Select(name => Cures.Offered(() => Read(folder.PathOf(name)), $" {name[..^4]} ")))
        );
        Assert.That(refused.Select(name => Read(folder.PathOf($"{name}.npy"))), Has.All.EqualTo(Meant));
    }

    [Test]
    public void AnUnformattedFileIsCuredInFortran()
    {
        using var folder = new TempFolder();
        void Write(string file, string form, string statements)
        {
            folder.Write(
                "a.f90",
                $"""
                integer :: i, u
                real(8) :: a(3, 2) = reshape([0.1d0, 0.5d0, 1d0, 1 / 3d0, 0d0, 1d-120], [3, 2])
                open (newunit=u, file='{file}', form='{form}')
                {statements}
                end
                """
            );
            Run(folder, Prerequisite.Program("gfortran"), "a.f90", "-o", "a.exe");
            Run(folder, folder.PathOf("a.exe"));
        }

        Write("a.bin", "unformatted", "write (u) a");
        Write("a.txt", "formatted", Cures.Offered(() => Read(folder.PathOf("a.bin")), "unformatted Fortran"));
        Assert.That(Read(folder.PathOf("a.txt")), Is.EqualTo(Meant));
    }

    [TestCase("0/0.5/0.25", "write 0.0", "0.0/0.5/0.25", new[] { 0, 0.5, 0.25 })]
    [TestCase("0/0.5/0.25", "remove the line", "0.5/0.25", new[] { 0.5, 0.25 })]
    [TestCase("0,5/0,25", "sep=; for decimal commas", "sep=;/0,5/0,25", new[] { 0.5, 0.25 })]
    [TestCase("0,1/1,0/2,1", "sep=, for two columns", "sep=,/0,1/1,0/2,1", new[] { 1.0, 0, 1 })]
    [TestCase("x,1e/.25,.5/.75,.25", "start the line with #", "# x,1e/.25,.5/.75,.25", new[] { 0.5, 0.25 })]
    public void ALineIsReadOnceItIsEditedAsAdvised(string text, string advice, string edited, double[] meant)
    {
        Assert.That(Refusal(text, 1), Does.Contain(advice));
        Assert.That(ReadPair(edited, 1), Is.EqualTo(meant));
    }

    [Test]
    public void TheSizeThatIsOfferedFits()
    {
        const string Text = "1,0,0/0,0,0.5";
        string size = Regex.Match(Refusal(Text, 1, 1), @"--size (\S+) would fit").Groups[1].Value;
        Assert.That(size, Is.EqualTo("1,1.5"));
        Assert.That(ReadPair(Text, 1, 1.5), Is.EqualTo(new[] { 1, 0, 0, 0, 0, 0.5 }));
    }

    [TestCase("0,0,1/0,.3,1/0,1,0/1,0,1/1,.3,0/1,1,0", 1, "name them in a first line, as x,y,density")]
    [TestCase("1,0,0/0,0,0.5", 2 / 3.0, "transposed")]
    [TestCase("0,.1,.7/1,0,0/0,1,0/0,0,1", 1, "coordinates")]
    [TestCase("0,.1,.7,1/1,0,0,0/0,1,0,0/0,0,1,0/0,0,1,0", 1, "a row or a column too many")]
    [TestCase("1.0,0.0,0.0/,,/0.0,1.0,0.0", 1, "line 2 has only empty cells")]
    public void NoSizeIsOfferedForAFaultOfTheFile(string text, double height, string cause) =>
        Assert.That(Refusal(text, 1, height), Does.Contain(cause).And.Not.Contain("would fit"));

    [TestCase("0,1/.1,.5/.7,0")]
    [TestCase("r,density/.1,1/.2,.5/.7,0")]
    public void UnevenCoordinatesAreNotPassedOver(string text) =>
        Assert.That(Refusal($"{text}/1,0", 1), Does.Contain("name them in a first line, as x,density"));

    [Test]
    public void APressureThatIsNamedIsNeverTheDensity()
    {
        using var folder = new TempFolder();
        var request = new FieldRequest(Quantity.Pressure, ValueRange.Any) { Array = "q" };
        Assert.That(
            CellAverages.Read(folder.Write("a.csv", "q\n2.0\n3.0"), Sources.Box(2), request),
            Is.EqualTo(new[] { 2.0, 3 })
        );
        Assert.That(
            () => CellAverages.Read(folder.Write("b.csv", "density\n1.0\n0.5"), Sources.Box(2), request),
            Throws.TypeOf<InputException>().With.Message.Contains("no array \"q\"")
        );
    }

    [TestCase("1.0000000000000002/-1e-17/0.5", null)]
    [TestCase("1.0000001/0/0.5", null)]
    [TestCase("1.0001/0/0.5", "clip an overshoot")]
    [TestCase("1/-0.0001/0.5", "If it is an undershoot")]
    public void OnlyRoundingIsClipped(string text, string? refusal)
    {
        using var folder = new TempFolder();
        List<FieldNote> notes = [];
        string path = folder.Write("a.csv", text.Replace('/', '\n'));
        var request = new FieldRequest(Quantity.Density, ValueRange.Fraction) { Notify = notes.Add };
        Assert.That(
            () => CellAverages.Read(path, Sources.Box(3), request),
            refusal is null
                ? Is.EqualTo(new[] { 1, 0, 0.5 })
                : Throws.TypeOf<InputException>().With.Message.Contains(refusal)
        );
        Assert.That(notes.Select(note => note.Text), Has.Exactly(refusal is null ? 1 : 0).Contains("clipped"));
    }
}
