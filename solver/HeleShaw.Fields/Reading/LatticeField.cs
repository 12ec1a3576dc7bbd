using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Reading;

/// <summary>Values on a lattice, set against the grid that they are wanted on.</summary>
internal sealed class LatticeField
{
    private readonly LatticeSamples lattice;
    private readonly FieldInput source;
    private readonly int[] shape;

    // The numbers of the values that are not hidden; null if none is.
    private readonly int[]? shown;

    // Where the values lie along x, y and z: at the points, or half-way between them.
    private readonly double[][] places;
    private readonly Placement?[] placements;

    public LatticeField(LatticeSamples lattice, FieldInput source)
    {
        this.lattice = lattice;
        this.source = source;
        shape = lattice.ValueShape;
        shown = lattice.HiddenValues is { } hidden
            ? [.. Enumerable.Range(0, hidden.Length).Where(i => !hidden[i])]
            : null;
        places = [.. lattice.Axes.Select(axis => lattice.OnPoints || axis.Length == 1 ? axis : Middles(axis))];
        if (shown is [])
        {
            throw source.Error("all its cells are ghosts or hidden. Give the file that has the data.");
        }

        if (Enumerable.Range(0, 3).Skip(source.Size.Length).Any(axis => Along(axis).Count > 1))
        {
            throw source.Error(
                $"the file has {Field.Show(shape)} values along x, y and z, but the domain is {source.Size.Length}-D. "
                    + "Give a field and a domain of the same dimension."
            );
        }

        placements = [.. source.Axes.Select(Place)];
    }

    /// <summary>Null unless the values lie at the centres or the corners of the grid's cells.</summary>
    public Field? OnCells()
    {
        if (placements.Contains(null) || Enumerable.Range(0, 3).Except(source.Axes).Any(axis => Along(axis).Count > 1))
        {
            return null;
        }

        // A hidden cell may have all its corners, and yet it has no mass.
        Placement[] axes = [.. placements.OfType<Placement>()];
        if (
            axes.Any(axis => axis.AtCorners)
            && lattice.HiddenCells?.Count(hidden => !hidden) < source.Domain!.Grid.CellCount
        )
        {
            return null;
        }

        return Placement.Gather(axes, shown?.Length ?? lattice.Values.Length, i => lattice.Values[Shown(i)], source);
    }

    /// <summary>The lattice as a mesh, for one that is not the grid.</summary>
    public MeshSamples ToMesh()
    {
        // Points that are as many as the cells were meant as the cells, so it is their coordinates that are wrong.
        bool meantAsCells = lattice.OnPoints && source.Fits([.. shape]);
        bool wrongBox = !SpansBox(lattice) && (meantAsCells || source.Size.Length == 3);
        if (Array.IndexOf(placements, null) is >= 0 and int misfit && (source.Domain is null || wrongBox))
        {
            throw source.Error(Along(source.Axes[misfit]).Misfit(source, source.Axes[misfit]));
        }

        // The points may be the centres of the cells of another grid in the same box.
        bool centres = lattice.OnPoints && shown is null && source.Axes.All(axis => Along(axis).IsEven);
        LatticeSamples cells = lattice with { Axes = [.. lattice.Axes.Select(Edges)], OnPoints = false };
        return (centres && SpansBox(cells) ? cells : lattice).ToMesh();
    }

    private static double[] Middles(double[] axis) => [.. axis.Skip(1).Select((end, i) => (axis[i] + end) / 2)];

    private static double[] Edges(double[] centres) =>
        centres.Length == 1
            ? centres
            : LatticeSamples.EvenAxis(
                centres[0],
                (centres[^1] - centres[0]) / (centres.Length - 1),
                -0.5,
                centres.Length + 1
            );

    /// <summary>Whether the points reach from one side of the box to the other.</summary>
    private bool SpansBox(LatticeSamples points) =>
        source.Axes.All(axis =>
            Math.Abs(points.Axes[axis].Min() - source.Start(axis))
                + Math.Abs(points.Axes[axis].Max() - source.Start(axis) - source.Size[axis])
            <= 2 * FittedMesh.Tolerance * source.Size.Max()
        );

    private int Shown(int value) => shown?[value] ?? value;

    private Coordinates Along(int axis)
    {
        double[] along = shown is null
            ? places[axis]
            :
            [
                .. shown
                    .Select(value => LatticeSamples.Index(value, shape, axis))
                    .Distinct()
                    .Select(i => places[axis][i]),
            ];
        return new Coordinates(along.Length, i => along[i]);
    }

    private Placement? Place(int axis)
    {
        double tolerance = Math.Min(Coordinates.PrintedTolerance, FittedMesh.Tolerance * shape[axis]);
        if (Along(axis).On(source, axis, tolerance) is not { } placement || (placement.AtCorners && !lattice.OnPoints))
        {
            return null;
        }

        // The centres of cells that are three times as wide are centres of the grid too.
        double[] points = lattice.Axes[axis];
        double step = points.Length == 1 ? 0 : Math.Abs(points[^1] - points[0]) / (points.Length - 1);
        return step > 2 * placement.Step
            ? null
            : placement with
            {
                Coordinate = i => places[axis][LatticeSamples.Index(Shown(i), shape, axis)],
            };
    }
}
