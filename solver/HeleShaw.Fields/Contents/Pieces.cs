using HeleShaw.Fields.Meshes;
using HeleShaw.Solver;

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

    private static Samples Join(IEnumerable<FileArray> arrays, FieldInput source)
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

        return parts switch
        {
            [var only] => only,
            _ when parts.TrueForAll(part => part is LatticeSamples) => Lattices(
                [.. parts.Cast<LatticeSamples>()],
                source
            ),
            _ => Meshes(parts.Select(part => part as MeshSamples ?? ((LatticeSamples)part).ToMesh()).ToList()),
        };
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

    /// <summary>
    /// The pieces of one lattice have the same coordinates, bit for bit. Any others are joined as meshes.
    /// </summary>
    private static PlacedSamples Lattices(LatticeSamples[] parts, FieldInput source)
    {
        double[] Merged(int axis) => [.. parts.SelectMany(part => part.Axes[axis]).Distinct().Order()];
        LatticeSamples whole = parts[0] with { Axes = [Merged(0), Merged(1), Merged(2)] };
        int[] Offsets(LatticeSamples part) =>
            [.. whole.Axes.Select((merged, axis) => merged.AsSpan().IndexOf(part.Axes[axis]))];
        if (
            parts.Any(part =>
                Offsets(part).Contains(-1)
                || part.Axes.Count(axis => axis.Length > 1) != whole.Axes.Count(axis => axis.Length > 1)
            )
        )
        {
            return Meshes([.. parts.Select(part => part.ToMesh())]);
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
                values[joined] =
                    noValue[joined] || values[joined].Equals(part.Values[own])
                        ? part.Values[own]
                        : throw source.Error(
                            "its pieces overlap, and differ there. Mark the ghost cells in vtkGhostType, or leave "
                                + "them out."
                        );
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
