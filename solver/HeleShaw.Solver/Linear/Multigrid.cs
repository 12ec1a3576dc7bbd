using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// On long waves Newton's system is a Helmholtz operator whose conductivity is the plan's local variance; on short ones
/// it is diagonal. This preconditioner adds the two inverses, the first by one multigrid cycle.
/// </summary>
internal sealed unsafe class Multigrid : IPreconditioner
{
    // Under 1, because the cycle inverts part of the short waves too.
    private const double DiagonalShare = 0.7;
    private readonly NewtonSystem system;
    private readonly Stencil[] stencils;
    private readonly Aggregation[] transfers;
    private readonly (Region Region, Action<Segment> Pass)[] cycle;

    // The variance of a row whose centre falls on a cell, and between two. A smooth step joins them.
    private readonly double onCell;
    private readonly double betweenCells;
    private readonly double leakiness;
    private readonly double toCells;

    // The second smoothing step removes the staircase that piecewise constant prolongation makes of a slope;
    // the first keeps the pair stable on the shortest waves.
    private const float FirstDamping = 0.56f;
    private readonly float secondDamping;

    public Multigrid(NewtonSystem system)
    {
        this.system = system;
        Workspace workspace = system.Dual.Workspace;
        List<Stencil> grids = [new Stencil(workspace, workspace.Layout)];
        while (grids[^1].Layout.Ny > 1)
        {
            grids.Add(new Stencil(workspace, grids[^1].Layout.Halved()));
        }

        stencils = [.. grids];
        transfers = [.. grids.Zip(grids.Skip(1), (fine, coarse) => new Aggregation(fine, coarse))];

        secondDamping = workspace.Layout.Strides.Length / 2f;
        double squared = system.Dual.Level.Spacing * system.Dual.Level.Spacing;
        onCell = Variance(system.Dual.Epsilon / squared, 0);
        betweenCells = Variance(system.Dual.Epsilon / squared, 0.5);
        leakiness = 1.5 * Math.Max(0.3, betweenCells);
        toCells = 1 / (2 * squared);
        cycle = Cycle(0);
    }

    public void Prepare()
    {
        Stencil top = stencils[0];
        top.Clear();
        foreach (Segment segment in system.Region.Segments)
        {
            top.Region.Add(segment.X, segment.Y, segment.From - segment.Line, segment.To - segment.Line);
        }

        top.Region.ForEach(Discretize);
        top.Region.ForEach(top.Invert);
        Array.ForEach(transfers, transfer => transfer.Coarsen());
    }

    public double Apply(double* residual, double* result)
    {
        system.Region.ForEach(segment => Load(segment, residual));
        foreach ((Region region, Action<Segment> pass) in cycle)
        {
            region.ForEach(pass);
        }

        return system.Region.Sum(segment => Combine(segment, residual, result));
    }

    /// <summary>
    /// The variance, in cells², of a Gaussian of variance width/2 sampled on the integers, with its centre at a phase
    /// between two.
    /// </summary>
    private static double Variance(double width, double phase)
    {
        double weight = 0;
        double first = 0;
        double second = 0;
        double nearest = Math.Min(phase, 1 - phase);
        for (int k = -6; k <= 7; k++)
        {
            double offset = k - phase;
            double share = Math.Exp(((nearest * nearest) - (offset * offset)) / width);
            weight = weight + share;
            first = first + (share * offset);
            second = second + (share * offset * offset);
        }

        return width > 1.5 ? width / 2 : Math.Max(1e-4, (second / weight) - (first * first / (weight * weight)));
    }

    /// <summary>The passes of a cycle from one grid down, in order.</summary>
    private (Region Region, Action<Segment> Pass)[] Cycle(int depth)
    {
        Stencil grid = stencils[depth];
        Region region = grid.Region;
        return depth == transfers.Length
            ? [(region, grid.SolveLine)]
            :
            [
                (region, segment => grid.Start(segment, FirstDamping, grid.Spare)),
                (region, segment => grid.Relax(segment, grid.Spare, secondDamping, grid.X)),
                (region, segment => grid.Relax(segment, grid.X, null, grid.Spare)),
                (stencils[depth + 1].Region, transfers[depth].Restrict),
                .. Cycle(depth + 1),
                (region, transfers[depth].Correct),
                (region, segment => grid.Relax(segment, grid.X, secondDamping, grid.Spare)),
                (region, segment => grid.Relax(segment, grid.Spare, FirstDamping, grid.X)),
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Discretize(Segment segment)
    {
        Stencil top = stencils[0];
        Layout layout = top.Layout;
        double softness = system.Softness * (1 + system.Dual.Level.Model.Growth);
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            // Kept well above single precision's smallest number, since 0 marks a cell that is no unknown.
            Vector<double> mass = Vector.MaxNative(Vector.Load(system.Dual.Received + i), new Vector<double>(1e-6));
            Vector<double> own = (mass * softness) + Vector.Load(system.Uncoupled + i);
            Vector<double> leak = Leak(i - 1) + Leak(i + 1);
            Store(Link(i, 1, mass), i, top.LinkZ);
            leak += segment.Y > 0 ? Leak(i - layout.Pitch) : default;
            if (segment.Y + 1 < layout.Ny)
            {
                leak += Leak(i + layout.Pitch);
                Store(Link(i, layout.Pitch, mass), i, top.LinkY);
            }

            if (layout.Nx > 1)
            {
                leak += Leak(i - layout.Plane) + Leak(i + layout.Plane);
                Store(Link(i, layout.Plane, mass), i, top.LinkX);
            }

            Store(own, i, top.Mass);
            Store(own + leak, i, top.Sink);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> IsFree(int i) =>
        Vector.GreaterThan<double>(Vector.Load(system.Jacobi + i), Vector<double>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Vector<double> values, int i, float* field) =>
        new PortableLanes(values & IsFree(i)).Store(field + i);

    /// <summary>
    /// Past the front φ is flat and the plan falls off steeply, so an open cell there drains pressure in proportion to
    /// what it receives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Leak(int i)
    {
        var open = Vector.GreaterThan<double>(Vector.Load(system.Dual.Level.Capacity + i), Vector<double>.Zero);
        Vector<double> drain =
            (Vector.Load(system.Dual.Received + i) * leakiness) + new Vector<double>(system.Viscosity);
        return drain & Vector.AndNot(open, IsFree(i));
    }

    /// <summary>The slope of φ is twice the displacement, whose fraction of a cell decides how a row is split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Link(int i, int stride, Vector<double> mass)
    {
        double* phi = system.Dual.Level.Phi + i;
        Vector<double> cells = (Vector.Load(phi + stride) - Vector.Load(phi)) * toCells;
        Vector<double> phase = Vector.Abs(cells - Vector.Round(cells)) * 2;
        Vector<double> between = phase * phase * (new Vector<double>(3) - (phase * 2));
        Vector<double> variance = new Vector<double>(onCell) + (between * (betweenCells - onCell));
        Vector<double> link = (mass + Vector.Load(system.Dual.Received + i + stride)) * variance * 0.5;
        return (link + new Vector<double>(system.Viscosity)) & IsFree(i + stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Segment segment, double* residual)
    {
        float* right = stencils[0].Right;
        for (int i = segment.From; i < segment.To; i += PortableLanes.Count)
        {
            PortableLanes.Load(residual + i).Store(right + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Combine(Segment segment, double* residual, double* result)
    {
        float* smooth = stencils[0].X;
        double* jacobi = system.Jacobi;
        Vector<double> energy = default;
        Vector<double> share = new(DiagonalShare);
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector<double> rest = Vector.Load(residual + i);
            Vector<double> value =
                Vector.WidenLower(Vector.Load(smooth + i)) + (rest * Vector.Load(jacobi + i) * share);
            value.Store(result + i);
            energy += rest * value;
        }

        return Vector.Sum(energy);
    }
}
