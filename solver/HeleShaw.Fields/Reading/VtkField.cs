using System.Runtime.InteropServices;
using HeleShaw.Fields.Meshes;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Solver;
using static System.FormattableString;

namespace HeleShaw.Fields.Reading;

/// <summary>
/// Takes one array of a VTK file to the cells of the grid: as it is if it lies on them, and else as averages.
/// </summary>
internal static class VtkField
{
    // Less than this share of the mass on obstacles is rounding.
    private const double NoMass = 1e-9;

    public static Field Read(byte[] bytes, bool isXml, FieldInput source)
    {
        var refusals = new VtkRefusals(source.Path, isXml, source.Domain?.Grid);
        VtkData data = isXml ? XmlVtkReader.Read(bytes, refusals) : LegacyVtkReader.Read(bytes, refusals);
        string[] names = [.. data.Arrays.Select(array => array.Name)];
        if (
            data is VtkMesh outline
            && source.Request is { Quantity: Quantity.Obstacle, Array: null }
            && ArrayChoice.Find(names, source.Request) is null
        )
        {
            source.Note("took the holes in the mesh as the obstacles.");
            return OnGrid(Average(outline.Mesh, (_, _) => 0, source).Holes(), source);
        }

        VtkArray array = data.Arrays[ArrayChoice.Pick(names, "array", source)];
        ArrayChoice.Announce(array.Name, array.OnPoints ? "point array" : "cell array", source);
        if (data is VtkMesh mesh)
        {
            return FromMesh(mesh.Mesh, array, source);
        }

        var lattice = new LatticeField((VtkLattice)data, array, source);
        return lattice.OnCells() ?? FromMesh(lattice.ToMesh(refusals), array, source);
    }

    private static Field FromMesh(Mesh mesh, VtkArray array, FieldInput source)
    {
        double[] values = array.Read();
        MeshAverages averages = Average(
            mesh,
            array.OnPoints ? (_, point) => values[point] : (element, _) => values[element],
            source
        );
        if (source.Request.Quantity != Quantity.Density)
        {
            return OnGrid(averages.Means(), source);
        }

        // Under a ceiling, open cells have no room for the mass on a hole's rim. A scenario warns of what it drops.
        if (double.IsFinite(source.Request.Range.Max))
        {
            return OnGrid(averages.Densities(), source);
        }

        double[] density = averages.DensitiesOnOpenCells();
        double inside =
            density.Where((_, cell) => source.Domain!.Obstacles[cell]).Sum(Math.Abs) / density.Sum(Math.Abs);
        if (inside > NoMass)
        {
            source.Warn(
                Invariant($"{100 * inside:G3}% of the mass lies inside obstacles, where the mesh has no hole.")
            );
        }

        return OnGrid(density, source);
    }

    private static MeshAverages Average(Mesh mesh, Func<int, int, double> value, FieldInput source)
    {
        Domain domain = source.Domain
            ?? throw source.Error("this is a mesh, so it does not say how many cells to take. Give them with --cells.");
        return new MeshAverages(new FittedMesh(mesh, domain.Grid, source.Path), domain, value);
    }

    private static Field OnGrid(double[] values, FieldInput source) =>
        new(source.Domain!.Grid.Cells, ImmutableCollectionsMarshal.AsImmutableArray(values));
}
