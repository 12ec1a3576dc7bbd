using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Fields.Meshes;
using HeleShaw.Scenarios.Fields.VtkFiles;
using HeleShaw.Solver;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Fields;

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
        return data is VtkLattice lattice
            ? FromLattice(lattice, array, source, refusals)
            : FromMesh(((VtkMesh)data).Mesh, array, source);
    }

    private static Field FromLattice(VtkLattice lattice, VtkArray array, FieldInput source, VtkRefusals refusals)
    {
        // Where the values lie: at the points, or half-way between them.
        double[][] at =
        [
            .. lattice.Axes.Select(axis =>
                array.OnPoints || axis.Length == 1 ? axis : [.. axis.Skip(1).Select((end, i) => (axis[i] + end) / 2)]
            ),
        ];
        if (at.Skip(source.Size.Length).Any(axis => axis.Length > 1))
        {
            throw source.Error(
                $"the file has {Field.Show(at.Select(axis => axis.Length))} values along x, y and z, but the domain "
                    + $"is {source.Size.Length}-D. Give a field and a domain of the same dimension."
            );
        }

        int[] strides = [1, at[0].Length, at[0].Length * at[1].Length];
        Coordinates[] axes = [.. source.Axes.Select(axis => new Coordinates(at[axis].Length, i => at[axis][i]))];
        Placement?[] placements =
        [
            .. source.Axes.Select(
                (axis, i) =>
                    axes[i]
                        .On(
                            source,
                            axis,
                            Math.Min(Coordinates.PrintedTolerance, FittedMesh.Tolerance * at[axis].Length)
                        )
            ),
        ];
        int misfit = Array.FindIndex(placements, placement =>
            placement is null || (placement.AtCorners && !array.OnPoints)
        );
        if (misfit < 0 && Enumerable.Range(0, 3).Except(source.Axes).All(axis => at[axis].Length == 1))
        {
            double[] values = array.Read();
            Placement[] placed =
            [
                .. source.Axes.Select(
                    (axis, i) =>
                        placements[i]! with
                        {
                            Coordinate = value => at[axis][value / strides[axis] % at[axis].Length],
                        }
                ),
            ];
            return Placement.Gather(placed, values.Length, value => values[value], source);
        }

        // Points that are as many as the cells were meant as the cells, so it is their coordinates that are wrong.
        Grid? grid = source.Domain?.Grid;
        bool meantAsCells =
            array.OnPoints && source.Fits([.. at.Select(axis => axis.Length)]) && !Spans(lattice, source);
        if (misfit >= 0 && (grid is null || meantAsCells || (grid.Dimension == 3 && !Spans(lattice, source))))
        {
            throw source.Error(axes[misfit].Misfit(source, source.Axes[misfit]));
        }

        if (lattice.Axes[2].Length > 1 || lattice.Axes[0].Length == 1)
        {
            throw refusals.NeedsSampling("the file is on a 3-D grid of its own");
        }

        refusals.Count(
            (double)lattice.Axes[0].Length * lattice.Axes[1].Length,
            "points on a grid of its own",
            Mesh.MaxCount
        );
        return FromMesh(Mesh.OfLattice(lattice.Axes[0], lattice.Axes[1]), array, source);
    }

    /// <summary>Whether the lattice's points reach from one side of the box to the other.</summary>
    private static bool Spans(VtkLattice lattice, FieldInput source) =>
        source.Axes.All(axis =>
            Math.Abs(lattice.Axes[axis].Min()) + Math.Abs(lattice.Axes[axis].Max() - source.Size[axis])
            <= 2 * FittedMesh.Tolerance * source.Size.Max()
        );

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

        // Under a ceiling, open cells have no room for the mass on the rim of a hole. A scenario says what it leaves
        // out.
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
