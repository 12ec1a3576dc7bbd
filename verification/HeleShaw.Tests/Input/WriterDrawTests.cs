using System.Text.Json;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>
/// Each writer saves fields in which all cells differ, with random options (the scripts in the folder Draws). A file
/// is read cell for cell, or else refused with the cause that its script foresaw and with a cure that works.
/// </summary>
internal sealed class WriterDrawTests
{
    private static readonly string[] Writers = ["h5py", "netCDF4", "scipy", "numpy", "octave", "meshio", "vtk"];
    private static readonly string[] Endings = [".h5", ".nc", ".vtu", ".vti", ".vtr", ".vts"];

    [Test]
    public void AFewFilesAreRead([ValueSource(nameof(Writers))] string writer) =>
        Draw(writer, seed: 1, count: writer == "h5py" ? 50 : 25);

    [Test]
    [Explicit("It takes minutes.")]
    public void ManyFilesAreRead([ValueSource(nameof(Writers))] string writer) => Draw(writer, seed: 2, count: 1000);

    private static void Draw(string writer, int seed, int count)
    {
        using var folder = new TempFolder();
        string module = writer switch
        {
            "octave" => "numpy",
            "vtk" => "vtkmodules",
            _ => writer,
        };
        _ = writer == "octave" ? Prerequisite.Program("octave-cli") : null;
        string scripts = Repository.PathOf("verification/HeleShaw.Tests/Input/Draws");
        Python.Run(
            module,
            folder.Path,
            $"import sys; sys.dont_write_bytecode = True; sys.path.insert(0, r'{scripts}'); import draw; "
                + $"draw.main('{writer}', {seed}, {count})"
        );
        Drawn[] files =
        [
            .. File.ReadLines(folder.PathOf("cases.jsonl"))
                .Select(line => JsonSerializer.Deserialize<Drawn>(line, JsonSerializerOptions.Web)!)
                .Select(file => file with { Path = folder.PathOf(file.Path) }),
        ];
        Assert.That(files, Has.Length.EqualTo(count));
        Drawn[] refused = Array.FindAll(files, file => file.Refusal is not null);
        Assert.Multiple(() => Array.ForEach([.. files.Except(refused)], AssertRead));
        if (refused.Length > 0)
        {
            File.WriteAllLines(
                folder.PathOf("cures.py"),
                refused.Select(file => Cures.Offered(() => file.Read(_ => { }), file.Refusal!))
            );
            Python.Run(module, folder.Path, "exec(open('cures.py', encoding='utf-8').read())");
            Drawn Converted(Drawn file) =>
                file with
                {
                    Path = Endings.Select(ending => file.Path + ending).Single(File.Exists),
                };
            Assert.Multiple(() => Array.ForEach(refused, file => AssertRead(Converted(file))));
        }

        TestContext.Out.WriteLine($"{writer}: {count - refused.Length} read, {refused.Length} refused and converted");
    }

    private static void AssertRead(Drawn file)
    {
        List<FieldNote> notes = [];
        string what = $"{file.Path} {file.Options}";
        Assert.That(
            () => file.Read(notes.Add),
            Is.EqualTo(file.Values).Within(file.Tolerance * file.Values.Max(Math.Abs)),
            what
        );
        Assert.That(
            notes
                .Where(note => note.IsWarning)
                .Select(note => Array.Find(file.Warnings, note.Text.Contains) ?? note.Text),
            Is.EquivalentTo(file.Warnings),
            what
        );
    }

    /// <summary>A line of cases.jsonl, which draw.py explains.</summary>
    internal sealed record Drawn(
        string Path,
        int[] Cells,
        double[] Values,
        double Tolerance,
        string? Refusal,
        string[] Warnings,
        string? Axes,
        bool Blocked,
        string Options
    )
    {
        public ImmutableArray<double> Read(Action<FieldNote> notify)
        {
            Grid grid = Sources.Box(Cells).Grid;
            return CellAverages.Read(
                Path,
                new Domain(grid, [.. Enumerable.Range(0, grid.CellCount).Select(cell => Blocked && cell == 0)]),
                Ramp.Density with
                {
                    Axes = Axes is null ? null : AxisOrder.Parse(Axes),
                    Notify = notify,
                }
            );
        }
    }
}
