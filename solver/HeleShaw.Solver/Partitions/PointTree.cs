using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.Solver.Partitions;

/// <summary>Points sorted into nested boxes, each halved by count across its longest side.</summary>
internal sealed class PointTree
{
    private const int LeafSize = 12;
    private readonly List<Box> boxes = [];

    public PointTree(Vector256<double>[] points)
    {
        Order = [.. Enumerable.Range(0, points.Length)];
        Split(points, new double[points.Length], 0, points.Length);
        Points = Array.ConvertAll(Order, given => points[given]);
        Boxes = [.. boxes];
    }

    /// <summary>Where each point stood before it was sorted.</summary>
    public int[] Order { get; }

    public Vector256<double>[] Points { get; }

    /// <summary>The root first. A box's first half comes right after it.</summary>
    public Box[] Boxes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Vector256<double>[] points, double[] keys, int from, int to)
    {
        Vector256<double> low = points[Order[from]];
        Vector256<double> high = low;
        for (int i = from; i < to; i++)
        {
            low = Vector256.MinNative(low, points[Order[i]]);
            high = Vector256.MaxNative(high, points[Order[i]]);
        }

        int index = boxes.Count;
        boxes.Add(new Box(low, high, from, to, 0));
        if (to - from <= LeafSize)
        {
            return;
        }

        Vector256<double> sides = high - low;
        int axis = sides[1] > sides[0] ? 1 : 0;
        axis = sides[2] > sides[axis] ? 2 : axis;
        for (int i = from; i < to; i++)
        {
            keys[i] = points[Order[i]][axis];
        }

        Array.Sort(keys, Order, from, to - from);
        Split(points, keys, from, (from + to) / 2);
        boxes[index] = boxes[index] with { Second = boxes.Count };
        Split(points, keys, (from + to) / 2, to);
    }

    /// <summary>The corners of a box, its range of points, and the index of its second half: 0 for a leaf.</summary>
    internal readonly record struct Box(Vector256<double> Low, Vector256<double> High, int From, int To, int Second);
}
