using System.Runtime.CompilerServices;
using HeleShaw.References.Direct;

namespace HeleShaw.References.Porous;

/// <summary>The tiles that have held tissue, and those beside them. No other cell's equation can be unsolved.</summary>
internal sealed class Support(Graph graph)
{
    private readonly bool[] isWet = new bool[(graph.End + graph.First) / Graph.Tile];
    private readonly bool[] isNear = new bool[((graph.End + graph.First) / Graph.Tile) + 1];
    private bool hasGrown;

    /// <summary>The runs that cover them.</summary>
    public List<Run> Runs
    {
        get
        {
            field = hasGrown ? graph.RunsOf(tile => isNear[tile]) : field;
            hasGrown = false;
            return field;
        }
    } = [];

    /// <summary>Adds a node that holds tissue. Threads may do so at once, since they write the same values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node)
    {
        if (!isWet[node / Graph.Tile])
        {
            AddTile(node / Graph.Tile);
        }
    }

    private void AddTile(int tile)
    {
        isWet[tile] = isNear[tile] = hasGrown = true;
        foreach (int stride in graph.Strides)
        {
            foreach (int first in (ReadOnlySpan<int>)[(tile * Graph.Tile) - stride, (tile * Graph.Tile) + stride])
            {
                isNear[first / Graph.Tile] = isNear[(first + Graph.Tile - 1) / Graph.Tile] = true;
            }
        }
    }
}
