using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// The nodes of one grid. Each cell has a node, in C order, joined to those beside it by faces. Where walls cut a
/// coarse cell into parts, the other parts are extra nodes after these, joined by a list of links.
/// </summary>
internal sealed class Graph
{
    /// <summary>Nodes are worked on or skipped in tiles of this many.</summary>
    public const int Tile = 32;

    // A run's fields stay in the first-level cache between two loops over it.
    private const int LongestRun = 1024;

    /// <param name="cells">Cells along each axis.</param>
    /// <param name="cellOfExtra">The cell that each extra node lies in.</param>
    /// <param name="links">Both directions of each link, in order.</param>
    public Graph(int[] cells, int[] cellOfExtra, (int From, int To)[] links)
    {
        Cells = cells;
        CellOfExtra = cellOfExtra;
        Links = links;
        CellCount = Product(cells);
        Strides =
        [
            .. Enumerable.Range(0, cells.Length).Where(a => cells[a] > 1).Select(a => Product(cells[(a + 1)..])),
        ];
        First = Margin(cells);
        End = First + WholeTiles(CellCount + cellOfExtra.Length);
        Runs = RunsOf(_ => true);
        LinkStart = links.Length == 0 ? [] : Starts(End, [.. links.Select(link => link.From)]);
    }

    public int[] Cells { get; }

    public int CellCount { get; }

    /// <summary>The distance between neighbours, for each axis that has more than one cell.</summary>
    public int[] Strides { get; }

    /// <summary>
    /// The first cell's node. Fields have a margin of zeros at each end, so no loop tests for the border.
    /// </summary>
    public int First { get; }

    public int End { get; }

    public int FirstExtra => First + CellCount;

    public int[] CellOfExtra { get; }

    public (int From, int To)[] Links { get; }

    /// <summary>All the nodes.</summary>
    public List<Run> Runs { get; }

    private int[] LinkStart { get; }

    public static int Product(int[] cells) => cells.Aggregate(1, (product, n) => product * n);

    public static int Margin(int[] cells) => WholeTiles(Product([.. cells.Where(n => n > 1).Skip(1)]));

    /// <summary>Where each key's items start once they are sorted by key, and then where the last end.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int[] Starts(int keys, ReadOnlySpan<int> items)
    {
        var starts = new int[keys + 1];
        foreach (int key in items)
        {
            starts[key + 1]++;
        }

        for (int key = 0; key < keys; key++)
        {
            starts[key + 1] += starts[key];
        }

        return starts;
    }

    public T[] Field<T>() => new T[End + First];

    /// <summary>The largest size of a field's values, and NaN if any is.</summary>
    public double Largest(double[] field) => Lanes.Largest(new Run(First, End), field);

    /// <summary>The first link of this node or a later one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstLink(int node) => LinkStart.Length == 0 ? 0 : LinkStart[node];

    /// <summary>The runs that cover the wanted tiles.</summary>
    public List<Run> RunsOf(Func<int, bool> wanted)
    {
        var runs = new List<Run>();
        for (int node = First; node < End; node += Tile)
        {
            if (!wanted(node / Tile))
            {
                continue;
            }

            if (runs.Count > 0 && runs[^1].To == node && node - runs[^1].From < LongestRun)
            {
                runs[^1] = runs[^1] with { To = node + Tile };
            }
            else
            {
                runs.Add(new Run(node, node + Tile));
            }
        }

        return runs;
    }

    private static int WholeTiles(int nodes) => (nodes + Tile - 1) / Tile * Tile;
}
