using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>
/// Files of DOLFIN, DOLFINx and Gmsh, which the scripts in the folder Written made, and meshio's XDMF.
/// </summary>
internal sealed class FiniteElementFileTests
{
    private static string Written(string name) =>
        Repository.PathOf($"verification/HeleShaw.Tests/Input/Written/{name}");

    [TestCase("dolfin/plain.xdmf")]
    [TestCase("dolfin/shared.xdmf")]
    [TestCase("dolfin/ascii.xdmf")]
    [TestCase("dolfin/checkpoint.xdmf")]
    [TestCase("dolfin/checkpoint-dg.xdmf")]
    [TestCase("dolfin/checkpoint-parallel.xdmf")]
    [TestCase("dolfin/checkpoint-quadrilaterals.xdmf")]
    [TestCase("dolfinx/triangles.xdmf")]
    [TestCase("dolfinx/quadrilaterals.xdmf")]
    [TestCase("dolfinx/interval.xdmf")]
    [TestCase("dolfinx/ascii.xdmf")]
    [TestCase("dolfinx/parallel.xdmf")]
    [TestCase("dolfinx/parallel.pvd")]
    [TestCase("dolfinx/quadrilaterals.pvd")]
    [TestCase("dolfinx/apart.pvd")]
    public void ASeriesGivesBothFieldsAtTheTimeAsked(string name)
    {
        Ramp.AssertBoth(Written(name));
        Ramp.AssertRefused(
            Written(name),
            "no state at t = 0.4: the file has 2 states, at t = 0.25, 0.5",
            Ramp.Density with
            {
                Time = 0.4,
            }
        );
    }

    [Test]
    public void DolfinsOwnVtkIsRead([Values("ascii", "base64", "compressed")] string encoding) =>
        Ramp.AssertDensity(Written($"dolfin/rho-{encoding}.pvd"));

    [TestCase("dolfin/quadratic.xdmf", "a function in CG2")]
    [TestCase("dolfin/labels.xdmf", "as labels do")]
    [TestCase("dolfin/rho.xml", "write .xdmf or .pvd")]
    [TestCase("gmsh/elements.msh", "values on its elements")]
    [TestCase("dolfin/vector.h5", "Give the .xdmf file")]
    [TestCase("dolfinx/interval.h5", "Give the .xdmf file")]
    [TestCase("gmsh/bare-0.vtk", "no array is plainly the density")]
    [TestCase("gmsh/bare-1.vtk", "no array is plainly the density")]
    [TestCase("gmsh/rho.pos", "Save the view as .msh")]
    public void WhatHasNoDensityToReadGetsItsCause(string name, string cause) =>
        Ramp.AssertRefused(Written(name), cause);

    [Test]
    public void AMeshGivesItsHolesAtAnyTime(
        [Values("gmsh/bare-1.vtk", "dolfinx/triangles.xdmf", "dolfinx/parallel.pvd")] string name
    ) =>
        Assert.That(
            CellAverages.Read(Written(name), Sources.Box(4, 4), Sources.Answer with { Quantity = Quantity.Obstacle }),
            Is.EqualTo(Sources.AtCentres(Sources.Box(4, 4), (_, y) => y > 0.5 ? 1 : 0)).Within(1e-11)
        );

    [Test]
    public void TheCuresWorkOnTheWritersOwnFiles()
    {
        using var folder = new TempFolder();
        foreach (
            string file in Directory
                .GetFiles(Written("gmsh"), "rho*.msh")
                .Concat(Directory.GetFiles(Written("dolfinx"), "quadratic*"))
        )
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }

        string[] refused = [.. Directory.GetFiles(folder.Path, "*.msh"), folder.PathOf("quadratic.pvd")];
        IEnumerable<string> cures = refused.Select(path =>
            Cures.Offered(
                () => Ramp.Read(path),
                path.EndsWith("msh", StringComparison.Ordinal) ? "Gmsh" : "higher order"
            )
        );
        Python.Run("vtk, meshio, h5py", folder.Path, string.Join('\n', cures));
        string[] cured = Directory
            .GetFiles(folder.Path, "*.*.vtu")
            .Where(path => !path.Contains("_p0_", StringComparison.Ordinal))
            .ToArray();
        Assert.That(cured, Has.Length.EqualTo(refused.Length));
        Assert.Multiple(() => Array.ForEach(cured, path => Ramp.AssertDensity(path)));
    }

    [Test]
    public void MeshiosXdmfIsRead()
    {
        using var folder = new TempFolder();
        Python.Run(
            "vtk, meshio, h5py",
            folder.Path,
            """
            import meshio, numpy as np
            points = np.array([[0, 0, 0], [.375, 0, 0], [1, 0, 0], [0, .5, 0], [.625, .5, 0], [1, .5, 0]])
            mixed = [("quad", [[0, 1, 4, 3]]), ("triangle", [[1, 2, 5], [1, 5, 4]]), ("line", [[0, 1]])]
            quads = [("quad", [[0, 1, 4, 3], [1, 2, 5, 4]])]
            rho = points[:, 0] + 2 * points[:, 1]
            for form in "HDF", "XML", "Binary":
                meshio.Mesh(points, mixed, dict(rho=np.float32(rho))).write(f"{form}.xdmf", data_format=form)
                with meshio.xdmf.TimeSeriesWriter(f"{form}-series.xdmf", form) as series:
                    series.write_points_cells(points[:, :2], quads)
                    for t in 0, .5, 1:
                        series.write_data(t, dict(rho=2 * t * rho), dict(p=[np.full(2, 6. * t)]))
            meshio.Mesh(points, quads, dict(rho=points)).write("vector.xdmf")
            meshio.Mesh(points, quads, {}, dict(zone=[np.array([1, 2])])).write("labels.xdmf")
            meshio.Mesh(points, [("triangle6", [range(6)])], dict(rho=rho)).write("curved.xdmf")
            meshio.Mesh(points, [("tetra", [range(4)])], dict(rho=rho)).write("brick.xdmf")
            """
        );
        foreach (string form in new[] { "HDF", "XML", "Binary" })
        {
            Ramp.AssertDensity(folder.PathOf($"{form}.xdmf"));
            Ramp.AssertBoth(folder.PathOf($"{form}-series.xdmf"));
        }

        File.Delete(folder.PathOf("HDF.h5"));
        File.WriteAllBytes(folder.PathOf("HDF-series.h5"), File.ReadAllBytes(folder.PathOf("HDF-series.h5"))[..1000]);
        Ramp.AssertRefused(
            folder,
            ("vector.xdmf", "has 3 components"),
            ("labels.xdmf", "whole numbers, as labels do"),
            ("curved.xdmf", "quadratic triangles"),
            ("brick.xdmf", "tetrahedra"),
            ("HDF.xdmf", "names the file \"HDF.h5\", which is not there"),
            ("HDF-series.xdmf", "cut short")
        );
    }

    [TestCase("<Domain>", "<Domain>&x;", "not well formed")]
    [TestCase("[]>", "[<!ENTITY x \"y\">]><Xdmf>&x;", "entities")]
    [TestCase("/Xdmf/Domain/Grid", "//*[count(//*)]", "is not followed")]
    [TestCase("Value=\"0.25\"", "Value=\"0.5\"", "2 arrays named \"rho\"")]
    [TestCase("Dimensions=\"16 3\"", "Dimensions=\"16000000 30\"", "the limit is")]
    [TestCase("<Domain>", "<Domain>NEST", "nested over 32 deep")]
    public void XdmfIsHeldToItsLimits(string old, string replacement, string cause)
    {
        using var folder = new TempFolder();
        string edit = replacement.Replace(
            "NEST",
            string.Concat(Enumerable.Repeat("<Grid>", 100_000)),
            StringComparison.Ordinal
        );
        string text = File.ReadAllText(Written("dolfinx/ascii.xdmf")).Replace(old, edit, StringComparison.Ordinal);
        Ramp.AssertRefused(folder.Write("a.xdmf", text), cause);
    }
}
