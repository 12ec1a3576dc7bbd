using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HeleShaw.Solver.Kernels;

namespace HeleShaw.Solver.Partitions;

/// <summary>A cell, and the cost of the move between it and some point.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Partner(int Cell, double Cost);

/// <summary>
/// Finds the terms that matter in Σⱼ wⱼ exp((hⱼ − c(x, xⱼ))/ε), for heights h on a cloud and any point x. Each box has
/// a plane above its heights, and is skipped only if that plane less |x − y|², which is under the cost, is too low.
/// </summary>
internal sealed class PairSearch
{
    // With this ε and cells of side 1, bits are the cost's own unit.
    private static readonly Cost LongRange = new(1, 1 / Cost.Ln2, Quadratic: false);

    private readonly Cloud cloud;
    private readonly double[] heights;
    private readonly double epsilon;
    private readonly Plane[] planes;

    /// <summary>A height of −∞ leaves its cell out.</summary>
    public PairSearch(Cloud cloud, double[] heights, double epsilon)
    {
        this.cloud = cloud;
        this.heights = heights;
        this.epsilon = epsilon;
        planes = new Plane[cloud.Tree.Boxes.Length];
        Fit(0, default);
    }

    /// <summary>
    /// Appends every cell whose hⱼ − c reaches the returned floor. That is the higher of <paramref name="floor"/> and
    /// the largest hⱼ − c + ε log wⱼ less ε times <paramref name="depth"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Collect(Vector256<double> x, double floor, double depth, List<Partner> found)
    {
        PointTree.Box[] boxes = cloud.Tree.Boxes;
        Vector256<double>[] points = cloud.Tree.Points;
        double[] logVolumes = cloud.LogVolumes;
        int first = found.Count;

        // The more promising half goes first, so that the floor rises early. A tree is under 32 boxes deep.
        Span<(int Box, double Bound)> pending = stackalloc (int, double)[32];
        pending[0] = (0, Bound(0, x));
        for (int count = 1; count > 0; )
        {
            (int index, double bound) = pending[--count];
            if (bound < floor)
            {
                continue;
            }

            ref readonly PointTree.Box box = ref boxes[index];
            if (box.Second > 0)
            {
                (int Box, double Bound) one = (index + 1, Bound(index + 1, x));
                (int Box, double Bound) other = (box.Second, Bound(box.Second, x));
                pending[count++] = one.Bound > other.Bound ? other : one;
                pending[count++] = one.Bound > other.Bound ? one : other;
                continue;
            }

            for (int j = box.From; j < box.To; j++)
            {
                double squared = Vector256.Dot(points[j] - x, points[j] - x);
                if (heights[j] - squared >= floor)
                {
                    double cost = CostOf(squared);
                    found.Add(new Partner(j, cost));
                    floor = double.MaxNative(floor, heights[j] - cost + (epsilon * (logVolumes[j] - depth)));
                }
            }
        }

        Span<Partner> partners = CollectionsMarshal.AsSpan(found);
        int kept = first;
        foreach (Partner partner in partners[first..])
        {
            partners[kept] = partner;
            kept += heights[partner.Cell] - partner.Cost >= floor ? 1 : 0;
        }

        CollectionsMarshal.SetCount(found, kept);
        return floor;
    }

    // The series of −2 log cos is exact to rounding up to a distance of 0.1, and much quicker than the functions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CostOf(double s)
    {
        if (s > 0.01)
        {
            return LongRange.At(s);
        }

        double tail = (62.0 / 14175) + (s * ((691.0 / 467775) + (s * (21844.0 / 42567525))));
        return s * (1 + (s * ((1.0 / 6) + (s * ((2.0 / 45) + (s * ((17.0 / 1260) + (s * tail))))))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int index, Vector256<double> x)
    {
        ref readonly PointTree.Box box = ref cloud.Tree.Boxes[index];
        ref readonly Plane plane = ref planes[index];
        Vector256<double> y = Vector256.ClampNative(x + (plane.Slope * 0.5), box.Low, box.High);
        return plane.Height + Vector256.Sum((plane.Slope * (y - box.Low)) - ((y - x) * (y - x)));
    }

    /// <summary>Corrects the parent's slope by a regression along each axis. Any slope gives a valid plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(int index, Vector256<double> slope)
    {
        PointTree.Box box = cloud.Tree.Boxes[index];
        Vector256<double>[] points = cloud.Tree.Points;
        Vector256<double> sum = default;
        Vector256<double> squares = default;
        Vector256<double> products = default;
        double rests = 0;
        int count = 0;
        for (int j = box.From; j < box.To; j++)
        {
            if (double.IsFinite(heights[j]))
            {
                Vector256<double> y = points[j] - box.Low;
                double rest = heights[j] - Vector256.Dot(slope, y);
                sum += y;
                squares += y * y;
                products += y * rest;
                rests += rest;
                count++;
            }
        }

        if (count > 3)
        {
            // The ridge keeps the slope along an axis on which the points hardly differ.
            Vector256<double> spread = squares - (sum * sum / count);
            Vector256<double> ridge = Vector256.Create((0.01 * Vector256.Sum(squares)) + double.Epsilon);
            slope += (products - (sum * (rests / count))) / (spread + ridge);
        }

        double height = double.NegativeInfinity;
        for (int j = box.From; j < box.To; j++)
        {
            height = Math.Max(height, heights[j] - Vector256.Dot(slope, points[j] - box.Low));
        }

        planes[index] = new Plane(slope, height);
        if (box.Second > 0)
        {
            Fit(index + 1, slope);
            Fit(box.Second, slope);
        }
    }

    /// <summary>A slope, and the height at its box's low corner.</summary>
    private readonly record struct Plane(Vector256<double> Slope, double Height);
}
