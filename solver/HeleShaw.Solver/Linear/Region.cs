using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// Part of one line, in whole packets: positions From to To, on the line (X, Y) that starts at position Line.
/// </summary>
internal readonly record struct Segment(int From, int To, int X, int Y, int Line);

/// <summary>
/// On each line, the packets from the first unknown to the last: all that a linear solve has to touch.
/// </summary>
internal sealed unsafe class Region(Layout layout, Team team)
{
    private const int BlockCells = 8192;
    private readonly List<Segment> segments = [];
    private readonly List<int> blockStarts = [0];
    private double[] parts = [];
    private int cellsInBlock;
    private Action<Segment>? pass;
    private Action<int, int>? passOverBlock;

    public IReadOnlyList<Segment> Segments => segments;

    public void Clear()
    {
        segments.Clear();
        blockStarts.RemoveRange(1, blockStarts.Count - 1);
        cellsInBlock = 0;
    }

    /// <summary>Adds the cells first ≤ z &lt; end of a line; lines come in order.</summary>
    public void Add(int x, int y, int first, int end)
    {
        if (first >= end)
        {
            return;
        }

        if (cellsInBlock >= BlockCells)
        {
            blockStarts.Add(segments.Count);
            cellsInBlock = 0;
        }

        int line = layout.Index(x, y, 0);
        segments.Add(new Segment(line + (first & -Lanes.Packet), line + Layout.RoundUp(end), x, y, line));
        cellsInBlock += segments[^1].To - segments[^1].From;
    }

    public void ForEach(Action<Segment> body)
    {
        // A cycle makes thousands of passes over small grids, where one new delegate would cost as much as the pass.
        pass = body;
        team.For(blockStarts.Count, passOverBlock ??= PassOver);
    }

    /// <summary>Adds up what <paramref name="body"/> returns, in a fixed order.</summary>
    public double Sum(Func<Segment, double> body)
    {
        parts = parts.Length == blockStarts.Count ? parts : new double[blockStarts.Count];
        team.For(parts.Length, (block, _) =>
        {
            double sum = 0;
            foreach (Segment segment in Block(block))
            {
                sum += body(segment);
            }

            parts[block] = sum;
        });
        return parts.Sum();
    }

    public void Zero<T>(T* field)
        where T : unmanaged => ForEach(segment => new Span<T>(field + segment.From, segment.To - segment.From).Clear());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassOver(int block, int thread)
    {
        Action<Segment> body = pass!;
        foreach (Segment segment in Block(block))
        {
            body(segment);
        }
    }

    private Span<Segment> Block(int block) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(segments)[
            blockStarts[block]..(block + 1 < blockStarts.Count ? blockStarts[block + 1] : segments.Count)
        ];
}
