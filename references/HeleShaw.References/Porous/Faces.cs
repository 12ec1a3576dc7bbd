using HeleShaw.References.Direct;

namespace HeleShaw.References.Porous;

/// <summary>For each cell, the cells with which it shares an open face.</summary>
internal sealed class Faces
{
    private readonly int[] starts;
    private readonly int[] neighbours;

    public Faces(DirectProblem data)
    {
        var graph = Laplacian.OnCells([.. data.Cells], data.Spacing, data.Obstacles.AsSpan());
        int first = graph.Graph.First;
        starts = new int[data.Density.Length + 1];
        List<int> found = [];
        for (int cell = 0; cell < data.Density.Length; cell++)
        {
            foreach ((int node, _) in graph.Around(first + cell))
            {
                found.Add(node - first);
            }

            starts[cell + 1] = found.Count;
        }

        neighbours = [.. found];
    }

    public ReadOnlySpan<int> Of(int cell) => neighbours.AsSpan(starts[cell], starts[cell + 1] - starts[cell]);
}
