using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.Solver.Partitions;

/// <summary>The user's partition or a coarser one, with the old density, all in the order of its tree.</summary>
internal sealed class Cloud
{
    public Cloud(int dimension, Vector256<double>[] points, double[] volumes, double[] density)
    {
        Dimension = dimension;
        Tree = new PointTree(points);
        Volumes = Array.ConvertAll(Tree.Order, given => volumes[given]);
        LogVolumes = Array.ConvertAll(Volumes, Math.Log);
        Density = Array.ConvertAll(Tree.Order, given => density[given]);
        Rows = [.. Enumerable.Range(0, Count).Where(cell => Density[cell] > 0)];
        TotalVolume = Volumes.Sum();
    }

    public int Dimension { get; }

    public PointTree Tree { get; }

    public int Count => Volumes.Length;

    public double[] Volumes { get; }

    public double[] LogVolumes { get; }

    public double TotalVolume { get; }

    public double[] Density { get; }

    /// <summary>The cells that have mass to send.</summary>
    public int[] Rows { get; }

    /// <summary>
    /// About log Z, for Z = Σ w exp(−c/ε) from a cell: the kernel's integral, or the cell's own term.
    /// </summary>
    public double LogKernelSum(int cell, double epsilon) => Math.Max(LogKernelIntegral(epsilon), LogVolumes[cell]);

    public double LogKernelIntegral(double epsilon) => Dimension / 2.0 * Math.Log(Math.PI * epsilon);

    /// <summary>
    /// Joins the cells whose points share a cube of the given side, at their centre of volume. Large cells thus stay
    /// as they are. Returns this cloud if too few would be joined to save work.
    /// </summary>
    public Cloud Coarsen(double side)
    {
        var cubes = new Dictionary<(double, double, double), int>();
        List<Cluster> clusters = [];
        for (int cell = 0; cell < Count; cell++)
        {
            Vector256<double> cube = Vector256.Floor((Tree.Points[cell] - Tree.Boxes[0].Low) / side);
            ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(
                cubes,
                (cube[0], cube[1], cube[2]),
                out bool known
            );
            if (!known)
            {
                index = clusters.Count;
                clusters.Add(default);
            }

            ref Cluster cluster = ref CollectionsMarshal.AsSpan(clusters)[index];
            cluster.Volume += Volumes[cell];
            cluster.Mass += Volumes[cell] * Density[cell];
            cluster.Point += (Tree.Points[cell] - cluster.Point) * (Volumes[cell] / cluster.Volume);
        }

        return clusters.Count > 0.7 * Count
            ? this
            : new Cloud(
                Dimension,
                [.. clusters.Select(cluster => cluster.Point)],
                [.. clusters.Select(cluster => cluster.Volume)],
                [.. clusters.Select(cluster => cluster.Mass / cluster.Volume)]
            );
    }

    private struct Cluster
    {
        public Vector256<double> Point;
        public double Volume;
        public double Mass;
    }
}
