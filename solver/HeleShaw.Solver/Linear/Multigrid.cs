using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// On long waves Newton's system is a Helmholtz operator whose conductivity is the plan's local variance; on short ones
/// it is diagonal. This preconditioner adds the two inverses, the first by one multigrid cycle.
/// </summary>
internal sealed unsafe class Multigrid : IPreconditioner
{
    private const int Phases = 64;

    // Under 1, because the cycle inverts part of the short waves too.
    private const double DiagonalShare = 0.7;
    private readonly NewtonSystem system;
    private readonly Stencil[] stencils;
    private readonly Aggregation[] transfers;
    private readonly float[] variance = new float[Phases];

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
        double width = system.Dual.Epsilon / (system.Dual.Level.Spacing * system.Dual.Level.Spacing);
        for (int k = 0; k < Phases; k++)
        {
            variance[k] = (float)Variance(width, (double)k / Phases);
        }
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
        Cycle(0);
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

    private void Cycle(int depth)
    {
        Stencil grid = stencils[depth];
        Region region = grid.Region;
        if (depth == transfers.Length)
        {
            region.ForEach(grid.SolveLine);
            return;
        }

        region.ForEach(segment => grid.Start(segment, FirstDamping, grid.Spare));
        region.ForEach(segment => grid.Relax(segment, grid.Spare, secondDamping, grid.X));
        region.ForEach(segment => grid.Relax(segment, grid.X, null, grid.Spare));
        stencils[depth + 1].Region.ForEach(transfers[depth].Restrict);
        Cycle(depth + 1);
        region.ForEach(transfers[depth].Correct);
        region.ForEach(segment => grid.Relax(segment, grid.X, secondDamping, grid.Spare));
        region.ForEach(segment => grid.Relax(segment, grid.Spare, FirstDamping, grid.X));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Discretize(Segment segment)
    {
        Stencil top = stencils[0];
        Layout layout = top.Layout;
        Dual dual = system.Dual;
        double* jacobi = system.Jacobi;
        double* capacity = dual.Level.Capacity;
        double* phi = dual.Level.Phi;
        double* received = dual.Received;
        double toPhase = Phases / (2 * dual.Level.Spacing * dual.Level.Spacing);
        double softness = system.Softness * (1 + dual.Level.Model.Growth);

        // Past the front φ is flat and the plan falls off steeply, so a cell there drains pressure in proportion to
        // what it receives.
        double viscosity = system.Viscosity;
        double leakiness = 1.5 * Math.Max(0.3, variance[Phases / 2]);
        for (int i = segment.From; i < segment.To; i++)
        {
            if (jacobi[i] > 0)
            {
                // Kept well above single precision's smallest number, since 0 marks a cell that is no unknown.
                double mass = Math.Max(received[i], 1e-6);
                double leak = 0;
                double own = (softness * mass) + system.Uncoupled(i);
                top.LinkZ[i] = Link(i, 1, true, true, mass, ref leak);
                if (layout.Ny > 1)
                {
                    top.LinkY[i] = Link(i, layout.Pitch, segment.Y > 0, segment.Y + 1 < layout.Ny, mass, ref leak);
                }

                if (layout.Nx > 1)
                {
                    top.LinkX[i] = Link(i, layout.Plane, true, true, mass, ref leak);
                }

                top.Mass[i] = (float)own;
                top.Sink[i] = (float)(own + leak);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        float Link(int i, int stride, bool hasBefore, bool hasAfter, double mass, ref double leak)
        {
            if (hasBefore && capacity[i - stride] > 0 && jacobi[i - stride] == 0)
            {
                leak += (received[i - stride] * leakiness) + viscosity;
            }

            if (!hasAfter || capacity[i + stride] == 0)
            {
                return 0;
            }

            if (jacobi[i + stride] == 0)
            {
                leak += (received[i + stride] * leakiness) + viscosity;
                return 0;
            }

            // The slope of φ is twice the displacement, whose fraction of a cell decides how a row is split.
            int phase =
                (int)double.ConvertToIntegerNative<long>((Math.Abs(phi[i + stride] - phi[i]) * toPhase) + 0.5)
                & (Phases - 1);
            return (float)((0.5 * (mass + received[i + stride]) * variance[phase]) + viscosity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Segment segment, double* residual)
    {
        float* right = stencils[0].Right;
        for (int i = segment.From; i < segment.To; i += Lanes.Packet)
        {
            PortableLanes.Narrow(residual + i, right + i);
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
