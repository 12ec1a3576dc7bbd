using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Duals;

/// <summary>
/// The dual problem on one grid with one ε, as a concave function of φ alone: u is eliminated by its closed form.
/// </summary>
internal sealed unsafe class Dual : IDisposable
{
    private const double StarvedBelow = 1e-3;
    private readonly double* logMass;
    private readonly double* capacityBits;
    private readonly RowLaw law;
    private readonly double growth;
    private readonly double faint;
    private ColumnSums? exact;

    /// <param name="level">The grid, and the potential to work on.</param>
    /// <param name="epsilon">The regularization.</param>
    /// <param name="faintDepth">
    /// Cells that send under 2^(−faintDepth) of what the densest does are no rows of the kernel.
    /// </param>
    public Dual(Level level, double epsilon, double faintDepth)
    {
        Level = level;
        Epsilon = epsilon;
        growth = level.Model.Growth;
        Workspace = new Workspace(level.Layout, level.Workspace.Team, level.Workspace.Instructions);
        try
        {
            double power = 1 / (1 + (growth * epsilon));
            double sumPower = growth * epsilon * power;
            law = new RowLaw(
                power,
                sumPower * Cost.Ln2,
                (sumPower * level.LogWeight(epsilon)) - (power * Math.Log(level.Model.Kappa))
            );
            double densest = Workspace.Reduce((from, to) => Largest(level.Density, from, to), Math.Max);
            faint = densest * Math.Pow(2, -faintDepth / power);
            logMass = Workspace.Field(double.NegativeInfinity);
            capacityBits = Workspace.Field(double.NegativeInfinity);
            Received = Workspace.Field<double>();
            Limit = Workspace.Field<double>();
            if (level.Model.Law is not null)
            {
                double kappa = level.Model.Kappa;
                double reached = Math.Pow(densest, power) / (kappa * kappa);
                double scale = densest > 0 ? Math.Min(Math.Max(1, densest), reached) : 1;
                Soft = new SoftColumns(level, Workspace, epsilon, scale, Received, Limit);
            }

            Workspace.ForCells(TakeLogarithms);
            var costs = new CostTable(Workspace, level.Model.CostOn(level.Spacing, epsilon));
            Kernel = new Kernel(
                Workspace,
                new Rows(Workspace, logMass),
                costs,
                level.SolidWalls ? level.Sightlines : null
            );
        }
        catch
        {
            Workspace.Dispose();
            throw;
        }
    }

    public Level Level { get; }

    public double Epsilon { get; }

    public Workspace Workspace { get; }

    public Kernel Kernel { get; }

    /// <summary>The mass θγ² that each cell receives.</summary>
    public double* Received { get; }

    /// <summary>The most that it may receive, θκe^(−ρφ). The gradient is this less <see cref="Received"/>.</summary>
    public double* Limit { get; }

    /// <summary>The columns under a pressure law; null for the hard constraint.</summary>
    public SoftColumns? Soft { get; }

    /// <summary>How far the last evaluation was from optimal.</summary>
    public Misfit Misfit { get; private set; }

    // In bits. Windows this much deeper than needed stay certified while φ changes by a few ε. In 3-D each bit
    // costs more.
    private double SpareDepth => Level.Layout.Nx > 1 ? 2 : 4;

    /// <summary>Whether the last evaluation provably left out nothing that a tolerance would see.</summary>
    public bool IsCertifiedFor(double tolerance) => Kernel.IsCertified && Kernel.Depth >= Truncation.Depth(tolerance);

    /// <summary>Computes the plan's marginals at the level's φ.</summary>
    public void Evaluate(double depth, StoredPlan? plan = null, bool certify = true)
    {
        Workspace.ForCells(SetPotential);
        Kernel.Update(depth, SpareDepth, certify, logMass: Soft is null ? logMass : null);
        ApplyKernel(plan);
        Misfit = Workspace.Reduce(Measure, Misfit.Combine);
    }

    /// <summary>The products with the kernel and its transpose, which are most of an evaluation.</summary>
    public void ApplyKernel(StoredPlan? plan = null) => Kernel.Apply(logMass, law, plan);

    /// <summary>The objective at the last evaluation, up to a constant, and the size of its terms.</summary>
    public (double Value, double Size) Objective()
    {
        Rows rows = Kernel.Rows;
        var parts = new double[rows.Slabs.Length];
        Workspace.Team.For(parts.Length, (slab, _) =>
        {
            Vector<double> sum = default;
            for (
                int i = rows.Slabs[slab].First * Lanes.Packet;
                i < rows.Slabs[slab].End * Lanes.Packet;
                i += Vector<double>.Count
            )
            {
                Vector<double> price =
                    growth > 0 ? new(1 + Epsilon) : Vector.Load(Kernel.RowBits + i) * (Epsilon * Cost.Ln2);
                sum += Vector.Load(Kernel.Sent + i) * price;
            }

            parts[slab] = Vector.Sum(sum);
        });
        double sent = parts.Sum();
        return (-sent - Misfit.Price, Math.Abs(sent) + Math.Abs(Misfit.Price));
    }

    /// <summary>
    /// The scaling update of v, which maximizes the dual over v with u held. It needs a fresh evaluation.
    /// </summary>
    public void Sweep()
    {
        // The rows' windows may miss most of what little a starved cell gets, so its column is summed anew.
        double* phi = Level.Phi;
        ColumnSums? sums =
            Misfit.LeastRatio < StarvedBelow
                ? SumColumns(i => phi[i] < 0 && Received[i] < StarvedBelow * Limit[i], 0)
                : null;
        Workspace.ForCells(Soft is null ? Scale : Soft.Sweep);
        sums?.ForEach((i, bits) => phi[i] = Swept(bits));
    }

    /// <summary>As <see cref="Sweep"/>, with every column summed in its own right.</summary>
    public void SweepExactly() =>
        SumColumns(i => Level.Capacity[i] > 0, 0).ForEach((i, bits) => Level.Phi[i] = Swept(bits));

    /// <summary>
    /// The scaling update without its bound, up to <paramref name="cap"/>, on chosen cells: φ continued smoothly past
    /// the front.
    /// </summary>
    public void Continue(Func<int, bool> chosen, double cap, double* result) =>
        SumColumns(chosen, cap).ForEach((i, bits) => result[i] = Math.Min(cap, Unclamped(bits)));

    /// <summary>What a cell too faint to be a row would send if nothing pressed it; 0 for a row.</summary>
    public double FaintMass(double density, double logCellSum) =>
        density > 0 && density <= faint
            ? Math.Exp((law.MassPower * Math.Log(density)) + (law.SumPower * logCellSum / Cost.Ln2) + law.Shift)
            : 0;

    public void Dispose()
    {
        exact?.Dispose();
        Workspace.Dispose();
    }

    private double Swept(double columnBits) =>
        Level.Model.Law?.Balance((columnBits * Cost.Ln2) - Math.Log(Level.Model.Kappa), Epsilon).Phi
        ?? Math.Min(0, Unclamped(columnBits));

    private double Unclamped(double columnBits) =>
        Epsilon * law.MassPower * (Math.Log(Level.Model.Kappa) - (columnBits * Cost.Ln2));

    private ColumnSums SumColumns(Func<int, bool> chosen, double cap)
    {
        exact?.Dispose();
        exact = new ColumnSums(Workspace);
        exact.Compute(
            Kernel,
            Level.SolidWalls ? Level.Sightlines : null,
            chosen,
            (Math.Log(Level.Model.Kappa) - (cap / (Epsilon * law.MassPower))) / Cost.Ln2
        );
        return exact;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(double* values, int from, int to)
    {
        double largest = 0;
        for (int i = from; i < to; i++)
        {
            largest = double.MaxNative(largest, values[i]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogarithms(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            double density = Level.Density[i];
            double capacity = Level.Capacity[i];
            logMass[i] =
                density == 1 ? 0
                : density > faint ? Math.Log(density)
                : double.NegativeInfinity;
            capacityBits[i] = capacity == 1 ? 0 : Math.Log2(capacity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPotential(int from, int to)
    {
        double* phi = Level.Phi;
        double* capacity = Level.Capacity;
        double* bits = Kernel.Potential.Bits;
        double scale = 1 / (Epsilon * Cost.Ln2);
        double rate = -growth / Cost.Ln2;
        double kappa = Level.Model.Kappa;
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector<double> value = Vector.Load(phi + i);
            Vector<double> limit = Vector.Load(capacity + i) * kappa;
            ((value * scale) + Vector.Load(capacityBits + i)).Store(bits + i);
            PortableLanes swell = value == default ? PortableLanes.Of(1) : Lanes.Exp2(new PortableLanes(value * rate));
            (new PortableLanes(limit) * swell).Store(Limit + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Misfit Measure(int from, int to)
    {
        Kernel.Rows.SumColumns(Received, from, to);
        if (Soft is not null)
        {
            return Soft.Measure(from, to);
        }

        double* phi = Level.Phi;
        Vector<double> residual = default;
        Vector<double> squares = default;
        Vector<double> price = default;
        Vector<double> least = Vector<double>.One;
        Vector<double> most = least;
        Vector<double> one = least;
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector<double> received = Vector.Load(Received + i);
            Vector<double> limit = Vector.Load(Limit + i);
            Vector<double> potential = Vector.Load(phi + i);
            Vector<long> free = Vector.LessThan(potential, Vector<double>.Zero) | Vector.GreaterThan(received, limit);
            Vector<double> gradient = Vector.ConditionalSelect(free, limit - received, default);
            Vector<double> ratio = Vector.ConditionalSelect(free, received / limit, one);
            residual = Vector.MaxNative(residual, Vector.Abs(gradient));
            squares += (gradient * gradient) + (received * 0);
            least = Vector.MinNative(least, ratio);
            most = Vector.MaxNative(most, ratio);
            price += growth > 0 ? limit : -limit * potential;
        }

        var misfit = new Misfit(0, Vector.Sum(squares), 1, 1, Vector.Sum(price));
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            misfit = Misfit.Combine(misfit, new Misfit(residual[lane], 0, least[lane], most[lane], 0));
        }

        // The maxima above may drop a NaN; the sum cannot.
        return double.IsFinite(misfit.Squares) ? misfit : misfit with { Residual = double.NaN };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(int from, int to)
    {
        double* phi = Level.Phi;
        double step = Epsilon * law.MassPower;
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector<double> received = Vector.Load(Received + i);
            Vector<double> limit = Vector.Load(Limit + i);
            Vector<double> potential = Vector.Load(phi + i);
            Vector<long> free = Vector.LessThan(potential, Vector<double>.Zero) | Vector.GreaterThan(received, limit);
            if (free != Vector<long>.Zero)
            {
                Vector<double> ratio = Vector.ConditionalSelect(
                    free,
                    limit / Vector.MaxNative(received, new Vector<double>(1e-200)),
                    Vector<double>.One
                );
                Vector.MinNative(potential + (Vector.Log(ratio) * step), Vector<double>.Zero).Store(phi + i);
            }
        }
    }
}

/// <summary>How far the marginal is from its limit, over the cells that are pressed or overfull.</summary>
/// <param name="Residual">The largest difference; NaN if anything was not finite.</param>
/// <param name="Squares">The sum of the squared differences.</param>
/// <param name="LeastRatio">The smallest ratio of marginal to limit, at most 1.</param>
/// <param name="MostRatio">The largest, at least 1.</param>
/// <param name="Price">The columns' part of the objective, with its sign changed.</param>
internal readonly record struct Misfit(
    double Residual,
    double Squares,
    double LeastRatio,
    double MostRatio,
    double Price
)
{
    /// <summary>The largest relative misfit, as a logarithm.</summary>
    public double Imbalance => Math.Log(Math.Max(MostRatio, 1 / LeastRatio));

    public static Misfit Combine(Misfit a, Misfit b) =>
        new(
            Math.Max(a.Residual, b.Residual),
            a.Squares + b.Squares,
            Math.Min(a.LeastRatio, b.LeastRatio),
            Math.Max(a.MostRatio, b.MostRatio),
            a.Price + b.Price
        );
}
