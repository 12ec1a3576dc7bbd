using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Partitions;

/// <summary>
/// The dual problem on one cloud with one ε, as a concave function of φ ≤ 0. Its amounts are masses, not densities.
/// An entry is left out only if γᵢⱼ &lt; δ γ¹ᵢ/|Ω|. Then, whatever the volumes, a row loses under δ of its mass, and
/// a column's γ² under δ times the mean of γ¹.
/// </summary>
internal sealed class CloudDual
{
    private const int BlockRows = 64;

    // In units of ε. Lists this much deeper than needed stay valid while φ changes by a few ε.
    private const double SpareDepth = 2;

    private readonly StepParameters step;
    private readonly Team team;
    private readonly double[] listedAt;
    private readonly double[] logMasses;
    private readonly List<Partner>[] scratch;
    private double listedDepth = double.NegativeInfinity;
    private double omitted;

    /// <param name="cloud">The cells.</param>
    /// <param name="step">The step that is wanted in the end.</param>
    /// <param name="epsilon">The regularization here.</param>
    /// <param name="bias">For each cell, what to add to the logarithm of the mass that it sends.</param>
    /// <param name="team">The threads.</param>
    public CloudDual(Cloud cloud, StepParameters step, double epsilon, Func<int, double> bias, Team team)
    {
        Cloud = cloud;
        Epsilon = epsilon;
        this.step = step;
        this.team = team;
        Phi = new double[cloud.Count];
        Sent = new double[cloud.Count];
        Received = new double[cloud.Count];
        Limit = new double[cloud.Count];
        listedAt = new double[cloud.Count];
        logMasses = new double[cloud.Count];
        scratch = [.. Enumerable.Range(0, team.Threads).Select(_ => new List<Partner>())];
        Blocks = [.. cloud.Rows.Chunk(BlockRows).Select(cells => new RowBlock(cloud, cells, epsilon))];
        foreach (int cell in cloud.Rows)
        {
            logMasses[cell] = Math.Log(cloud.Density[cell]) - Math.Log(step.Kappa) + bias(cell);
        }
    }

    public Cloud Cloud { get; }

    public double Epsilon { get; }

    public RowBlock[] Blocks { get; }

    /// <summary>φ = v − v*: negative where there is pressure, and 0 elsewhere.</summary>
    public double[] Phi { get; }

    /// <summary>The mass wγ¹ that each cell sends.</summary>
    public double[] Sent { get; }

    /// <summary>The mass wγ² that each cell receives.</summary>
    public double[] Received { get; }

    /// <summary>The most that it may receive, wκe^(−φ). The gradient is this less <see cref="Received"/>.</summary>
    public double[] Limit { get; }

    /// <summary>max |γ² − ν e⁻ᵛ| at the last evaluation; NaN if anything was.</summary>
    public double Residual { get; private set; }

    /// <summary>The largest ratio of received to limit or back, over the cells that are pressed or overfull.</summary>
    public double Imbalance { get; private set; }

    /// <summary>The objective up to a constant. All its terms are negative.</summary>
    public double Objective { get; private set; }

    /// <summary>How far below its row's level, in units of ε, an entry must lie to be left out for a given δ.</summary>
    public static double Depth(Cloud cloud, double delta) => Math.Log(cloud.TotalVolume) - Math.Log(delta);

    /// <summary>Whether a cell is pressed or overfull.</summary>
    public bool IsFree(int cell) => Phi[cell] < 0 || Received[cell] > Limit[cell];

    /// <summary>
    /// Computes the plan's marginals at φ, with lists that are valid there for <paramref name="delta"/>.
    /// </summary>
    public void Evaluate(double delta)
    {
        omitted = delta;
        double depth = Depth(Cloud, delta);
        if (listedDepth < depth || Weigh() - LargestRise() < Epsilon * depth)
        {
            listedDepth = depth + SpareDepth;
            Phi.CopyTo(listedAt, 0);
            var search = new PairSearch(Cloud, Phi, Epsilon);
            team.For(Blocks.Length, (block, thread) => Blocks[block].List(search, Phi, listedDepth, scratch[thread]));
            Weigh();
        }

        Array.Clear(Received);
        Array.ForEach(Blocks, Send);
        Measure();
    }

    /// <summary>
    /// The scaling update of φ. A cell is credited with all that the lists may miss, so none overshoots.
    /// </summary>
    public void Sweep()
    {
        for (int j = 0; j < Phi.Length; j++)
        {
            double ratio = Limit[j] / (Received[j] + (omitted * Limit[j]));
            Phi[j] = Math.Min(0, Phi[j] + (Epsilon / (1 + Epsilon) * Math.Log(ratio)));
        }
    }

    /// <summary>Starts another dual: each of its points gets the φ that a sweep would give a cell there.</summary>
    public void Start(CloudDual next)
    {
        const double Delta = 1e-3;
        var heights = new double[Cloud.Count];
        Array.Fill(heights, double.NegativeInfinity);
        foreach (RowBlock block in Blocks)
        {
            foreach ((int row, int cell) in block.Cells.Index())
            {
                heights[cell] = (Epsilon * (LogSent(block, row) - Math.Log(step.Kappa))) - block.Levels[row];
            }
        }

        var search = new PairSearch(Cloud, heights, Epsilon);
        double depth = Depth(Cloud, Delta);
        int[][] chunks = [.. Enumerable.Range(0, next.Cloud.Count).Chunk(BlockRows)];
        team.For(chunks.Length, (chunk, thread) =>
        {
            foreach (int cell in chunks[chunk])
            {
                scratch[thread].Clear();
                double floor = search.Collect(next.Cloud.Tree.Points[cell], -Epsilon * depth, depth, scratch[thread]);
                double sum = 0;
                foreach ((int source, double cost) in scratch[thread])
                {
                    sum += Math.Exp(((heights[source] - cost - floor) / Epsilon) + Cloud.LogVolumes[source]);
                }

                next.Phi[cell] = Math.Min(0, -(floor + (Epsilon * Math.Log(sum))) / (1 + Epsilon));
            }
        });
    }

    private double LogSent(RowBlock block, int row) =>
        (logMasses[block.Cells[row]] + block.Levels[row]) / (1 + Epsilon);

    private double Weigh()
    {
        var clearances = new double[Blocks.Length];
        team.For(Blocks.Length, (block, _) => clearances[block] = Blocks[block].Weigh(Phi));
        return clearances.Aggregate(double.PositiveInfinity, Math.Min);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestRise()
    {
        double rise = double.NegativeInfinity;
        for (int j = 0; j < Phi.Length; j++)
        {
            rise = Math.Max(rise, Phi[j] - listedAt[j]);
        }

        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(RowBlock block)
    {
        double[] received = Received;
        for (int row = 0; row < block.Cells.Length; row++)
        {
            int cell = block.Cells[row];
            double mass = Cloud.Volumes[cell] * Math.Exp(LogSent(block, row));
            Sent[cell] = mass;
            ReadOnlySpan<Partner> partners = block.Partners(row);
            ReadOnlySpan<double> shares = block.Shares(row);
            for (int k = 0; k < partners.Length; k++)
            {
                received[partners[k].Cell] += mass * shares[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        Residual = 0;
        Imbalance = 1;
        Objective = 0;
        for (int j = 0; j < Phi.Length; j++)
        {
            Limit[j] = Cloud.Volumes[j] * step.Kappa * Math.Exp(-Phi[j]);
            Objective -= ((1 + Epsilon) * Sent[j]) + Limit[j];
            if (IsFree(j))
            {
                Residual = Math.Max(Residual, Math.Abs(Limit[j] - Received[j]) / Cloud.Volumes[j]);
                Imbalance = Math.Max(Imbalance, Math.Max(Limit[j] / Received[j], Received[j] / Limit[j]));
            }
        }

        // A cell with NaN is not free, but it shows in the sum.
        Residual = double.IsFinite(Objective) ? Residual : double.NaN;
    }
}
