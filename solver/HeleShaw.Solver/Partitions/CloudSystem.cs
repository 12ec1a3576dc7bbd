using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HeleShaw.Solver.Linear;

namespace HeleShaw.Solver.Partitions;

/// <summary>
/// Newton's equations for y = δφ/ε on the free cells. The matrix is a diagonal of size ε, plus for each row of the plan
/// its mass times the variance of y under its shares. Conjugate gradients solve them, with an approximate factor of
/// the plan's graph.
/// </summary>
internal sealed unsafe class CloudSystem(CloudDual dual, Elimination graph)
{
    private const int MostIterations = 100;

    // The factor takes about this many edges from a row, and samples the lighter ones.
    private const int Spokes = 10;

    // More iterations than this for each digit show that sampling has dropped some cluster's only tie.
    private const int IterationsPerDigit = 10;

    private readonly int[] nodeOf = new int[dual.Cloud.Count];
    private readonly List<Entry> entries = [];
    private readonly List<(int End, double Mass)> rows = [];
    private double[] diagonal = [];
    private bool samples = true;

    /// <summary>The free cells, in the order of the unknowns.</summary>
    public int[] Cells { get; private set; } = [];

    // One more node stands for all the cells that are not free. Its y is 0.
    private int Ground => Cells.Length;

    /// <summary>Sets the system up at the dual's last evaluation.</summary>
    /// <param name="radius">Bounds the solution: each cell's |gradient| over this is added to the diagonal.</param>
    public void Assemble(double radius)
    {
        // Every other cell first, and so on, as in cyclic reduction: neighbours in the tree are neighbours in space.
        int[] free = [.. Enumerable.Range(0, nodeOf.Length).Where(dual.IsFree)];
        List<int> ordered = new(free.Length);
        for (int stride = 1; stride <= free.Length; stride *= 2)
        {
            for (int k = stride - 1; k < free.Length; k += 2 * stride)
            {
                ordered.Add(free[k]);
            }
        }

        Cells = [.. ordered];
        Array.Fill(nodeOf, Ground);
        diagonal = new double[Ground + 1];
        graph.Reset(Ground);
        for (int node = 0; node < Ground; node++)
        {
            nodeOf[Cells[node]] = node;
            double limit = dual.Limit[Cells[node]];
            double received = dual.Received[Cells[node]];

            // A starved cell keeps its own weight, or its step would be 1/ε too long.
            double damping = Math.Max(0, (limit / 4) - received) + (Math.Abs(limit - received) / radius);
            diagonal[node] = (dual.Epsilon * (limit + (received / (1 + dual.Epsilon)))) + damping;
            graph.Ground(node, diagonal[node]);
        }

        entries.Clear();
        rows.Clear();
        Array.ForEach(dual.Blocks, AddRows);
        graph.Factorize();
    }

    /// <summary>
    /// Iterates until the largest residual, as a density, has fallen by <paramref name="reduction"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Solution, int Iterations) Solve(double reduction)
    {
        double[] residual = [.. Cells.Select(cell => dual.Limit[cell] - dual.Received[cell]), 0];
        var solution = new double[Ground];
        var direction = new double[Ground + 1];
        var image = new double[Ground + 1];
        double largest = dual.Residual;
        double previous = double.PositiveInfinity;
        int iterations = 0;
        for (; largest > reduction * dual.Residual && iterations < MostIterations; iterations++)
        {
            residual.CopyTo(image, 0);
            fixed (double* values = image)
            {
                graph.Solve(values);
            }

            double energy = Dot(residual, image);
            for (int node = 0; node < Ground; node++)
            {
                direction[node] = image[node] + (energy / previous * direction[node]);
            }

            previous = energy;
            Multiply(direction, image);
            double length = energy / Dot(direction, image);
            if (!(length > 0 && double.IsFinite(length)))
            {
                break;
            }

            largest = 0;
            for (int node = 0; node < Ground; node++)
            {
                solution[node] += length * direction[node];
                residual[node] -= length * image[node];
                largest = double.MaxNative(largest, Math.Abs(residual[node]) / dual.Cloud.Volumes[Cells[node]]);
            }
        }

        samples &= iterations <= IterationsPerDigit * (1 - Math.Log10(reduction));
        return (solution, iterations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int node = 0; node < Ground; node++)
        {
            sum += a[node] * b[node];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] y, double[] image)
    {
        for (int node = 0; node <= Ground; node++)
        {
            image[node] = diagonal[node] * y[node];
        }

        Span<Entry> all = CollectionsMarshal.AsSpan(entries);
        int start = 0;
        foreach ((int end, double mass) in rows)
        {
            double mean = 0;
            foreach (Entry entry in all[start..end])
            {
                mean += entry.Mass * y[entry.Node];
            }

            mean /= mass;
            foreach (Entry entry in all[start..end])
            {
                image[entry.Node] += entry.Mass * (y[entry.Node] - mean);
            }

            start = end;
        }
    }

    /// <summary>Keeps the entries that count beside ε, for their row or for their column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(RowBlock block)
    {
        double least = Math.Min(1e-4, dual.Epsilon / 10);
        double[] limit = dual.Limit;
        for (int row = 0; row < block.Cells.Length; row++)
        {
            ReadOnlySpan<Partner> partners = block.Partners(row);
            ReadOnlySpan<double> shares = block.Shares(row);
            double sent = dual.Sent[block.Cells[row]] / (1 + dual.Epsilon);
            int start = entries.Count;
            double grounded = 0;
            double total = 0;
            for (int k = 0; k < partners.Length; k++)
            {
                int cell = partners[k].Cell;
                double mass = sent * shares[k];
                if (nodeOf[cell] == Ground)
                {
                    grounded += mass;
                }
                else if (mass > least * double.MinNative(limit[cell], sent))
                {
                    entries.Add(new Entry(nodeOf[cell], mass));
                    total += mass;
                }
            }

            if (entries.Count > start)
            {
                entries.Add(new Entry(Ground, grounded));
                rows.Add((entries.Count, total + grounded));
                AddStar(CollectionsMarshal.AsSpan(entries)[start..], total + grounded);
            }
        }
    }

    /// <summary>
    /// A row couples all its cells. A star round the heaviest stands in for that, exactly so for two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStar(Span<Entry> row, double total)
    {
        Entry hub = row[0];
        foreach (Entry entry in row)
        {
            hub = entry.Mass > hub.Mass ? entry : hub;
        }

        foreach ((int node, double mass) in row)
        {
            double weight = mass * (1 - (mass / total));
            if (node == hub.Node || weight <= 0)
            {
                continue;
            }

            if (node == Ground || hub.Node == Ground)
            {
                graph.Ground(Math.Min(node, hub.Node), weight);
                continue;
            }

            double light = samples ? double.MinNative(total - hub.Mass, dual.Received[Cells[node]]) / Spokes : 0;
            if (weight >= light || graph.NextRandom() * light < weight)
            {
                graph.Join(hub.Node, node, Math.Max(weight, light));
            }
        }
    }

    private readonly record struct Entry(int Node, double Mass);
}
