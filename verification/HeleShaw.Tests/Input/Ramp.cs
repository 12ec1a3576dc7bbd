using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>
/// The fields that the writers' files hold at t = 0.5: the density x + 2y + 4z and the pressure 3. No turn or mirror of
/// the box keeps that density. A file's name gives its domain: a line, a square, a brick, or else [0, 1] × [0, 0.5].
/// </summary>
internal static class Ramp
{
    // The values are exact in binary, but Gmsh and DOLFIN place some points only to 1e-12.
    private const double Rounding = 1e-11;

    public static FieldRequest Density { get; } = Sources.Answer with { Time = 0.5 };

    public static Domain DomainOf(string path) =>
        Path.GetFileName(path) switch
        {
            var name when name.Contains("interval", StringComparison.Ordinal) => Sources.Box(8),
            var name when name.Contains("square", StringComparison.Ordinal) => Sources.Box(4, 4),
            var name when name.Contains("brick", StringComparison.Ordinal) => Sources.Box(8, 4, 2),
            _ => Sources.Box(8, 4),
        };

    public static ImmutableArray<double> Read(string path) => CellAverages.Read(path, DomainOf(path), Density);

    /// <summary>Requires the density, with no warning unless one is expected.</summary>
    public static void AssertDensity(string path, FieldRequest? request = null, string? warning = null)
    {
        Domain domain = DomainOf(path);
        Grid grid = domain.Grid;
        List<FieldNote> notes = [];
        double At(int cell) => Enumerable.Range(0, grid.Dimension).Sum(axis => (1 << axis) * grid.Center(cell, axis));
        Assert.That(
            () => CellAverages.Read(path, domain, (request ?? Density) with { Notify = notes.Add }),
            Is.EqualTo(Enumerable.Range(0, grid.CellCount).Select(At)).Within(Rounding),
            path
        );
        Assert.That(
            notes.Where(note => note.IsWarning).Select(note => note.Text),
            warning is null ? Is.Empty : Has.One.Contains(warning)
        );
    }

    public static void AssertBoth(string path)
    {
        AssertDensity(path);
        Assert.That(
            () => CellAverages.Read(path, DomainOf(path), Density with { Quantity = Quantity.Pressure }),
            Has.All.EqualTo(3).Within(Rounding),
            path
        );
    }

    /// <summary>Requires the density in each of so many files whose names start with "ok".</summary>
    public static void AssertAllOk(TempFolder folder, int count)
    {
        string[] paths = Directory.GetFiles(folder.Path, "ok*");
        Assert.That(paths, Has.Length.EqualTo(count));
        Assert.Multiple(() => Array.ForEach(paths, path => AssertDensity(path)));
    }

    public static void AssertRefused(string path, string cause, FieldRequest? request = null) =>
        Assert.That(
            () => CellAverages.Read(path, DomainOf(path), request ?? Density),
            Throws.TypeOf<InputException>().With.Message.Contains(cause),
            path
        );

    public static void AssertRefused(TempFolder folder, params (string Name, string Cause)[] files) =>
        Assert.Multiple(() => Array.ForEach(files, file => AssertRefused(folder.PathOf(file.Name), file.Cause)));
}
