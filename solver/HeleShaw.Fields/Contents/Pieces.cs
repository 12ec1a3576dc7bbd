using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Contents;

/// <summary>Joins the pieces in which a parallel run writes a state.</summary>
internal static class Pieces
{
    /// <summary>
    /// One array for each name and time. A piece that lacks it leaves a hole, which the mapping refuses.
    /// </summary>
    public static IReadOnlyList<FileArray> Join(IEnumerable<IEnumerable<FileArray>> pieces, FieldInput source) =>
        [
            .. from piece in pieces
            from twins in piece.GroupBy(array => (array.Name, array.Kind, array.Time))
            from twin in twins.Index()
            group twin.Item by (twins.Key, twin.Index) into parts
            select parts.First() with
            {
                Read = () => Join(parts, source),
            },
        ];

    private static PlacedSamples Join(IEnumerable<FileArray> arrays, FieldInput source)
    {
        List<PlacedSamples> parts = [];
        long count = 0;
        foreach (PlacedSamples part in arrays.Select(array => (PlacedSamples)array.Read()))
        {
            parts.Add(part);
            count += part is MeshSamples { Mesh: var mesh }
                ? Math.Max(mesh.Elements, mesh.Points.Length / 3)
                : part.Values.Length;
            int limit = part is MeshSamples ? Mesh.MaxCount : 2 * Grid.MaxCellCount;
            if (count > limit)
            {
                throw source.Error(
                    $"the pieces have more than the limit of {limit} points or cells. Use a coarser mesh."
                );
            }
        }

        if (parts is [var only])
        {
            return only;
        }

        LatticeSamples[] lattices = [.. parts.OfType<LatticeSamples>()];
        PlacedSamples? whole = lattices.Length == parts.Count ? Lattices(lattices, source) : null;
        return whole ?? Meshes([.. parts.Select(part => part as MeshSamples ?? ((LatticeSamples)part).ToMesh())]);
    }

    private static MeshSamples Meshes(List<MeshSamples> parts)
    {
        List<double> points = [];
        List<int> corners = [];
        foreach (Mesh mesh in parts.Select(part => part.Mesh))
        {
            int first = points.Count / 3;
            points.AddRange(mesh.Points);
            corners.AddRange(mesh.Corners.Select(corner => corner < 0 ? corner : first + corner));
        }

        return parts[0] with
        {
            Mesh = new Mesh([.. points], [.. corners]),
            Values = [.. parts.SelectMany(part => part.Values)],
        };
    }

    /// <summary>Null unless they are pieces of one lattice, which have its coordinates bit for bit.</summary>
    private static LatticeSamples? Lattices(LatticeSamples[] parts, FieldInput source)
    {
        double[] Merged(int axis) => [.. parts.SelectMany(part => part.Axes[axis]).Distinct().Order()];
        LatticeSamples whole = parts[0] with { Axes = [Merged(0), Merged(1), Merged(2)] };
        int[] Offsets(LatticeSamples part) =>
            [.. whole.Axes.Select((merged, axis) => merged.AsSpan().IndexOf(part.Axes[axis]))];
        static int Dimension(LatticeSamples lattice) => lattice.Axes.Count(axis => axis.Length > 1);
        if (parts.Any(part => Offsets(part).Contains(-1) || Dimension(part) != Dimension(whole)))
        {
            return null;
        }

        var values = new double[Field.Count([.. whole.ValueShape.Select(n => (long)n)], source.Path)];
        bool[] noValue = [.. values.Select(_ => true)];
        bool[] noCell = [.. Enumerable.Repeat(true, LatticeSamples.Count(whole.CellShape))];
        foreach (LatticeSamples part in parts)
        {
            int[] offsets = Offsets(part);
            IEnumerable<(int Own, int Joined)> Shown(int[] own, int[] joined, bool[]? hidden) =>
                from i in Enumerable.Range(0, LatticeSamples.Count(own))
                where hidden?[i] != true
                select (i, LatticeSamples.Renumber(i, own, joined, (axis, index) => offsets[axis] + index));
            foreach ((int own, int joined) in Shown(part.ValueShape, whole.ValueShape, part.HiddenValues))
            {
                if (!noValue[joined] && !values[joined].Equals(part.Values[own]))
                {
                    throw source.Error("its pieces overlap and differ. Mark the ghost cells in vtkGhostType.");
                }

                values[joined] = part.Values[own];
                noValue[joined] = false;
            }

            foreach ((_, int joined) in Shown(part.CellShape, whole.CellShape, part.HiddenCells))
            {
                noCell[joined] = false;
            }
        }

        return whole with
        {
            Values = values,
            HiddenValues = noValue,
            HiddenCells = noCell,
        };
    }
}
