using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Partitions;

/// <summary>Some neighbouring rows of the plan, each as a list of its entries. One thread works on a block.</summary>
internal sealed class RowBlock(Cloud cloud, int[] cells, double epsilon)
{
    public const int BytesPerEntry = 12 + 8;

    private readonly int[] starts = new int[cells.Length + 1];
    private readonly double[] floors = new double[cells.Length];
    private Partner[] partners = [];
    private double[] shares = [];

    public int[] Cells => cells;

    /// <summary>ε log Σⱼ wⱼ exp((φⱼ − cᵢⱼ)/ε) for each row.</summary>
    public double[] Levels { get; } = new double[cells.Length];

    public ReadOnlySpan<Partner> Partners(int row) => partners.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>The share of the row's mass that each of its partners gets.</summary>
    public ReadOnlySpan<double> Shares(int row) => shares.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>Lists the entries anew. <paramref name="scratch"/> is the thread's own.</summary>
    public void List(PairSearch search, double[] phi, double depth, List<Partner> scratch)
    {
        scratch.Clear();
        for (int row = 0; row < cells.Length; row++)
        {
            int cell = cells[row];
            double staying = phi[cell] + (epsilon * (cloud.LogVolumes[cell] - depth));
            floors[row] = search.Collect(cloud.Tree.Points[cell], staying, depth, scratch);
            starts[row + 1] = scratch.Count;
        }

        if (scratch.Count > partners.Length)
        {
            partners = GC.AllocateUninitializedArray<Partner>(scratch.Count + (scratch.Count / 8));
            shares = new double[partners.Length + Vector<double>.Count];
        }

        CollectionsMarshal.AsSpan(scratch).CopyTo(partners);
    }

    /// <summary>Computes the levels and the shares at φ.</summary>
    /// <returns>The least height of a row's level above the φ − c that all its unlisted cells were under.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(double[] phi)
    {
        double[] logVolumes = cloud.LogVolumes;
        double inverse = 1 / epsilon;
        for (int row = 0; row < cells.Length; row++)
        {
            // φ is taken relative to one partner's, so that its size costs no digits.
            double origin = phi[partners[starts[row]].Cell];
            double top = double.NegativeInfinity;
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                (int cell, double cost) = partners[k];
                shares[k] = ((phi[cell] - origin - cost) * inverse) + logVolumes[cell];
                top = double.MaxNative(top, shares[k]);
            }

            foreach (ref double exponent in shares.AsSpan(starts[row]..starts[row + 1]))
            {
                exponent -= top;
            }

            Levels[row] = origin + (epsilon * top);
        }

        for (int k = 0; k < starts[^1]; k += Vector<double>.Count)
        {
            Vector.Exp(Vector.Min(new Vector<double>(shares, k), Vector<double>.Zero)).CopyTo(shares, k);
        }

        double clearance = double.PositiveInfinity;
        for (int row = 0; row < cells.Length; row++)
        {
            Span<double> terms = shares.AsSpan(starts[row]..starts[row + 1]);
            double sum = 0;
            foreach (double term in terms)
            {
                sum += term;
            }

            double scale = 1 / sum;
            foreach (ref double term in terms)
            {
                term *= scale;
            }

            Levels[row] += epsilon * Math.Log(sum);
            clearance = Math.Min(clearance, Levels[row] - floors[row]);
        }

        return clearance;
    }
}
