using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>One number for each point or each cell. It is decoded only if it is asked for.</summary>
internal sealed record VtkArray(string Name, bool OnPoints, Func<double[]> Read);

/// <summary>What a VTK file holds, in either of its formats.</summary>
internal abstract record VtkData(IReadOnlyList<VtkArray> Arrays);

/// <summary>An unstructured grid.</summary>
internal sealed record VtkMesh(Mesh Mesh, IReadOnlyList<VtkArray> Arrays) : VtkData(Arrays);

/// <summary>An image or a rectilinear grid: the coordinates of its points along x, y and z. x varies fastest.</summary>
internal sealed record VtkLattice(double[][] Axes, IReadOnlyList<VtkArray> Arrays) : VtkData(Arrays)
{
    public static double[] EvenAxis(double origin, double spacing, double first, int points) =>
        [.. Enumerable.Range(0, points).Select(i => origin + ((first + i) * spacing))];
}
