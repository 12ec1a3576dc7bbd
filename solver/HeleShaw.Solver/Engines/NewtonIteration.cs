using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Linear;

namespace HeleShaw.Solver.Engines;

/// <summary>Projected Newton's method on one grid with one ε.</summary>
internal sealed unsafe class NewtonIteration
{
    private const double StarvedBelow = 1e-3;
    private readonly Dual dual;
    private readonly NewtonSystem system;
    private readonly Multigrid preconditioner;
    private readonly double tolerance;
    private readonly double finalDepth;
    private readonly double* start;
    private readonly double* startGradient;
    private double depth;

    public NewtonIteration(Dual dual, double tolerance)
    {
        (this.dual, this.tolerance) = (dual, tolerance);
        finalDepth = Truncation.Depth(tolerance);
        system = new NewtonSystem(dual);
        system.Plan.Cutoff = 3e-4;
        system.Plan.WeakestCoupling = Math.Min(1, system.Softness);
        preconditioner = new Multigrid(system);
        start = dual.Workspace.Field<double>();
        startGradient = dual.Workspace.Field<double>();
        depth = Math.Min(finalDepth, 18);
    }

    public bool Run(int limit, List<IterationRecord> history)
    {
        Evaluate();
        for (int iteration = 0, linear = 0; ; iteration++)
        {
            for (int k = 0; k < 2 && dual.Misfit.Imbalance > 0.5; k++)
            {
                dual.Sweep(StarvedBelow);
                Evaluate();
            }

            if (dual.Misfit.Residual <= tolerance && dual.Kernel.Depth < finalDepth)
            {
                depth = finalDepth;
                Evaluate();
            }

            double residual = dual.Misfit.Residual;
            history.Add(new IterationRecord(dual.Level.Layout.CellCount, dual.Epsilon, iteration, residual, linear));
            if (residual <= tolerance || iteration == limit || double.IsNaN(residual))
            {
                return residual <= tolerance;
            }

            depth = Math.Max(depth, Math.Min(finalDepth, Truncation.Depth(residual * residual)));
            linear = 0;
            if (!Step(true, ref linear) && !Step(false, ref linear))
            {
                dual.Sweep(StarvedBelow);
                Evaluate();
            }
        }
    }

    private void Evaluate() => dual.Evaluate(depth, 4, system.Plan);

    private bool Step(bool logarithmic, ref int linear)
    {
        double residual = dual.Misfit.Residual;
        system.Assemble(logarithmic);
        preconditioner.Prepare();
        double reduction = Math.Min(0.05, Math.Max(Math.Max(residual * 0.3, 1e-3), 0.3 * tolerance / residual));
        linear += system.Solve(preconditioner, reduction, 200).Iterations;
        (double before, double size) = dual.Objective();
        double noise = size * (1e-14 + (8 * dual.Epsilon * Math.Pow(2, -dual.Kernel.Depth)));
        dual.Workspace.ForCells(Remember);
        for (double length = 1; length > 1e-4; length *= 0.4)
        {
            double slope = system.Region.Sum(segment => Move(segment, length * dual.Epsilon));
            Evaluate();
            double gain = dual.Objective().Value - before;
            if (Math.Abs(slope) < 100 * noise && Math.Abs(gain) < 100 * noise)
            {
                gain = (slope + system.Region.Sum(EndSlope)) / 2;
            }

            if (gain > 1e-4 * Math.Abs(slope) || dual.Misfit.Residual <= tolerance)
            {
                return true;
            }
        }

        dual.Workspace.Copy(start, dual.Level.Phi);
        Evaluate();
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(int from, int to)
    {
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector.Load(dual.Level.Phi + i).Store(start + i);
            (Vector.Load(dual.Limit + i) - Vector.Load(dual.Received + i)).Store(startGradient + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Move(Segment segment, double length)
    {
        Vector<double> slope = default, longest = new(1);
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector<double> from = Vector.Load(start + i), to = Vector.MinNative(from + Vector.MaxNative(Vector.Load(system.Solution + i) * length, -longest), default);
            to.Store(dual.Level.Phi + i);
            slope += (to - from) * Vector.Load(startGradient + i);
        }

        return Vector.Sum(slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EndSlope(Segment segment)
    {
        Vector<double> slope = default;
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            slope += (Vector.Load(dual.Level.Phi + i) - Vector.Load(start + i)) * (Vector.Load(dual.Limit + i) - Vector.Load(dual.Received + i));
        }

        return Vector.Sum(slope);
    }
}
