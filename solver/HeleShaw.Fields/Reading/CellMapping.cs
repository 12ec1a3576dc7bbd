using System.Runtime.InteropServices;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Reading;

/// <summary>Takes values to the cells of the grid: as they are if they lie on them, and else as averages.</summary>
internal static class CellMapping
{
    // Less than this share of the mass on obstacles is rounding.
    private const double NoMass = 1e-9;

    /// <summary>A plain array keeps its own shape, which may not fit.</summary>
    public static Field Of(Samples samples, FieldInput source)
    {
        switch (samples)
        {
            case PlainSamples plain:
                return plain.MayBeNodes ? FromNodes(plain.Field, source) : plain.Field;
            case LatticeSamples lattice:
                var field = new LatticeField(lattice, source);
                return field.OnCells() ?? FromMesh(field.ToMesh(), source);
            default:
                return FromMesh((MeshSamples)samples, source);
        }
    }

    /// <summary>The share of each cell that a mesh leaves out.</summary>
    public static Field Holes(MeshSamples outline, FieldInput source) =>
        OnGrid(Average(outline.Mesh, (_, _) => 0, source).Holes(), source);

    /// <summary>Leaves an array as it is, unless it has one more value than cells along each axis.</summary>
    private static Field FromNodes(Field field, FieldInput source)
    {
        int[] shape = [.. Field.Squeeze(field.Shape)];
        if (source.Domain is null || !source.Fits([.. shape.Select(n => n - 1)]))
        {
            return field;
        }

        return OnGrid(Placement.FromCorners([.. field.Values], shape, _ => true, source), source);
    }

    private static Field FromMesh(MeshSamples samples, FieldInput source)
    {
        double[] values = samples.Values;
        MeshAverages averages = Average(
            samples.Mesh,
            samples.OnPoints ? (_, point) => values[point] : (element, _) => values[element],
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
        return new MeshAverages(new FittedMesh(mesh, domain.Grid, source.Path, source.Request.Origin), domain, value);
    }

    private static Field OnGrid(double[] values, FieldInput source) =>
        new(source.Domain!.Grid.Cells, ImmutableCollectionsMarshal.AsImmutableArray(values));
}
