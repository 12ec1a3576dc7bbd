using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Meshes;
using HeleShaw.Fields.VtkFiles;

namespace HeleShaw.Fields.Reading;

/// <summary>An array of a VTK image or rectilinear grid, set against the grid that it is wanted on.</summary>
internal sealed class LatticeField
{
    private readonly VtkLattice lattice;
    private readonly VtkArray array;
    private readonly FieldInput source;

    // Where the values lie along x, y and z: at the points, or half-way between them.
    private readonly double[][] places;
    private readonly Placement?[] placements;

    public LatticeField(VtkLattice lattice, VtkArray array, FieldInput source)
    {
        this.lattice = lattice;
        this.array = array;
        this.source = source;
        places = [.. lattice.Axes.Select(axis => array.OnPoints || axis.Length == 1 ? axis : Middles(axis))];
        if (places.Skip(source.Size.Length).Any(axis => axis.Length > 1))
        {
            throw source.Error(
                $"the file has {Field.Show(Shape)} values along x, y and z, but the domain is {source.Size.Length}-D. "
                    + "Give a field and a domain of the same dimension."
            );
        }

        placements = [.. source.Axes.Select(Place)];
    }

    private ImmutableArray<int> Shape => [.. places.Select(axis => axis.Length)];

    /// <summary>Whether the lattice's points reach from one side of the box to the other.</summary>
    private bool SpansBox =>
        source.Axes.All(axis =>
            Math.Abs(lattice.Axes[axis].Min()) + Math.Abs(lattice.Axes[axis].Max() - source.Size[axis])
            <= 2 * FittedMesh.Tolerance * source.Size.Max()
        );

    /// <summary>Null unless the values lie at the centres or the corners of the grid's cells.</summary>
    public Field? OnCells()
    {
        if (
            placements.Contains(null) || Enumerable.Range(0, 3).Except(source.Axes).Any(axis => places[axis].Length > 1)
        )
        {
            return null;
        }

        double[] values = array.Read();
        return Placement.Gather([.. placements.OfType<Placement>()], values.Length, value => values[value], source);
    }

    /// <summary>The lattice as a mesh, for one that is not the grid.</summary>
    public Mesh ToMesh(VtkRefusals refusals)
    {
        // Points that are as many as the cells were meant as the cells, so it is their coordinates that are wrong.
        bool meantAsCells = array.OnPoints && source.Fits(Shape);
        bool wrongBox = !SpansBox && (meantAsCells || source.Size.Length == 3);
        if (Array.IndexOf(placements, null) is >= 0 and int misfit && (source.Domain is null || wrongBox))
        {
            throw source.Error(Along(source.Axes[misfit]).Misfit(source, source.Axes[misfit]));
        }

        if (lattice.Axes[2].Length > 1 || lattice.Axes[0].Length == 1)
        {
            throw refusals.NeedsSampling("the file is on a 3-D grid of its own");
        }

        refusals.Count((double)lattice.Axes[0].Length * lattice.Axes[1].Length, "points to map", Mesh.MaxCount);
        return Mesh.OfLattice(lattice.Axes[0], lattice.Axes[1]);
    }

    private static double[] Middles(double[] axis) => [.. axis.Skip(1).Select((end, i) => (axis[i] + end) / 2)];

    private Coordinates Along(int axis) => new(places[axis].Length, i => places[axis][i]);

    private Placement? Place(int axis)
    {
        double[] along = places[axis];
        double tolerance = Math.Min(Coordinates.PrintedTolerance, FittedMesh.Tolerance * along.Length);
        int stride = Shape.Take(axis).Aggregate(1, (product, n) => product * n);
        return Along(axis).On(source, axis, tolerance) is { } placement && (array.OnPoints || !placement.AtCorners)
            ? placement with
            {
                Coordinate = value => along[value / stride % along.Length],
            }
            : null;
    }
}
