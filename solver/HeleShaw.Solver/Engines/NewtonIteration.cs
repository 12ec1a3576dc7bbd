using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Linear;

namespace HeleShaw.Solver.Engines;

/// <summary>Projected Newton's method on one grid with one ε.</summary>
internal sealed unsafe class NewtonIteration
{
    /// <summary>A residual that stays above this shows that the start was too far off.</summary>
    public const double FarResidual = 0.01;

    // Once a marginal is off by more than a factor e, scaling it beats linearizing it.
    private const double LargestImbalance = 1;
    private const int MostSweeps = 2;

    // Multigrid needs under ten iterations where its model holds, and below this ε/h² it never does.
    private const int MultigridLimit = 30;
    private const double MultigridWidth = 0.2;
    private const int GraphLimit = 100;

    private const double Backtrack = 0.4;
    private const double ShortestStep = 0.02;
    private readonly Dual dual;
    private readonly NewtonSystem system;
    private readonly double tolerance;
    private readonly bool final;
    private readonly double* start;
    private readonly double* startGradient;
    private IPreconditioner preconditioner;
    private bool certifies;
    private bool keepHessian;
    private double caution;

    /// <param name="dual">The problem, with its start.</param>
    /// <param name="tolerance">The residual to reach.</param>
    /// <param name="final">Whether its solution is the answer, and not only the start of another problem.</param>
    public NewtonIteration(Dual dual, double tolerance, bool final)
    {
        this.dual = dual;
        this.tolerance = tolerance;
        this.final = final;

        // The farther mass moves, the more φ must change to shift the front by a cell, and the less damping that can
        // bear.
        caution = Math.Clamp(1.5 / dual.Level.CellsMoved(), 0.03, 0.15);
        system = new NewtonSystem(dual);
        bool snapsToLattice = dual.Epsilon < MultigridWidth * dual.Level.Spacing * dual.Level.Spacing;
        preconditioner = snapsToLattice ? new GraphPreconditioner(system) : new Multigrid(system);
        start = dual.Workspace.Arena.Allocate<double>(dual.Level.Layout.Length);
        startGradient = dual.Workspace.Arena.Allocate<double>(dual.Level.Layout.Length);
    }

    /// <summary>Iterates until the residual meets the tolerance; for an answer, with a certified kernel.</summary>
    /// <param name="limit">The most steps.</param>
    /// <param name="patience">
    /// Gives up after this many steps if the residual is still above <see cref="FarResidual"/>, once it stops halving.
    /// </param>
    /// <param name="history">Receives a record for each step.</param>
    public bool Run(int limit, int patience, List<IterationRecord> history)
    {
        CutHessian(1);
        Evaluate();
        (double Residual, int Iteration) progress = (double.PositiveInfinity, 0);
        for (int iteration = 0, linear = 0; ; iteration++)
        {
            for (int k = 0; k < MostSweeps && dual.Misfit.Imbalance > LargestImbalance; k++)
            {
                Sweep();
            }

            if (final && dual.Misfit.Residual <= tolerance && !dual.IsCertifiedFor(tolerance))
            {
                certifies = true;
                Evaluate();
            }

            double residual = dual.Misfit.Residual;
            history.Add(new IterationRecord(dual.Level.Layout.CellCount, dual.Epsilon, iteration, residual, linear));

            // A loose tolerance may be met at once while the long waves, which weigh little in each cell, are all
            // wrong.
            bool converged = residual <= tolerance && (iteration > 0 || residual < 1e-5);
            progress = residual < progress.Residual / 2 ? (residual, iteration) : progress;
            patience += iteration == patience && iteration == progress.Iteration ? 1 : 0;
            bool atRounding = residual < Job.RoundingResidual && iteration > progress.Iteration + 20;
            if (
                converged
                || iteration == limit
                || double.IsNaN(residual)
                || atRounding
                || (iteration == patience && residual > FarResidual)
            )
            {
                return converged;
            }

            // Deepening the windows disturbs the marginals, so it is done once, while the residual still dwarfs that.
            // Windows that were mended disturb them more, and on a line none are.
            certifies |= final && residual < (dual.Level.Layout.Ny > 1 ? 0.05 : 0.02);
            CutHessian(residual);

            // This close, a smooth plan's next Hessian would differ from this one by less than its own truncation.
            keepHessian = !keepHessian && preconditioner is Multigrid && residual < 1e-4;
            linear = FindDirection(residual);
            Advance();
        }
    }

    private void Evaluate() =>
        dual.Evaluate(Truncation.Depth(certifies ? tolerance : 1), keepHessian ? null : system.Plan, certifies);

    /// <summary>
    /// A smooth plan's next Hessian need be no more exact than the next residual, which is about this one's square.
    /// Where there is no smooth model, a small entry may be a cluster's only tie, and on a line there is little to cut.
    /// </summary>
    private void CutHessian(double residual)
    {
        bool smooth = preconditioner is Multigrid && dual.Level.Layout.Ny > 1;
        system.Plan.Cutoff = smooth ? Math.Clamp(0.1 * residual * residual, 3e-5, 1e-2) : StoredPlan.UsualCutoff;

        // A pressed cell is full, so the faint rows beyond the front add nothing to its couplings.
        system.Plan.Lightest = smooth && dual.Soft is null ? 0.01 : 0;
    }

    private void Sweep()
    {
        dual.Sweep();
        Evaluate();
    }

    private int FindDirection(double residual)
    {
        // Both the damping and the linear error shrink with the residual, which keeps convergence fast at the end.
        system.Viscosity = caution * Math.Min(1, residual) * Math.Min(1, 3 * residual) * (dual.Soft?.Scale ?? 1);
        system.Assemble();
        preconditioner.Prepare();
        double reduction = Math.Min(0.1, Math.Max(Math.Max(residual * 0.3, 1e-4), 0.1 * tolerance / residual));
        (int iterations, bool solved) = system.Solve(
            preconditioner,
            reduction,
            preconditioner is Multigrid ? MultigridLimit : GraphLimit
        );
        preconditioner = !solved && preconditioner is Multigrid ? new GraphPreconditioner(system) : preconditioner;
        return iterations;
    }

    /// <summary>
    /// Backtracks along the direction until the objective rises, and damps the next direction by how far it had to.
    /// </summary>
    private void Advance()
    {
        (double before, double size) = dual.Objective();
        double noise = 100 * size * (1e-14 + (8 * dual.Epsilon * Math.Pow(2, -dual.Kernel.Depth)));
        double settled = dual.Soft is { } soft ? dual.Workspace.Reduce(soft.Settle, (a, b) => a + b) : 0;
        dual.Workspace.ForCells(Remember);
        bool near = dual.Misfit.Residual < 1e-4;
        double length = 1;
        for (; length >= ShortestStep; length *= Backtrack)
        {
            double slope = settled + system.Region.Sum(segment => Move(segment, length * dual.Epsilon));
            Evaluate();
            double gain = dual.Objective().Value - before;

            // Near the solution the objective changes by less than its rounding; the trapezoid rule on its slope does
            // not.
            gain = Math.Abs(slope) < noise && Math.Abs(gain) < noise ? (slope + system.Region.Sum(EndSlope)) / 2 : gain;
            if (gain > 1e-4 * Math.Abs(slope) || dual.Misfit.Residual <= tolerance)
            {
                Adapt(length, gain / slope);
                return;
            }

            // An overshoot this near the solution means that an entry cut from the Hessian was some cluster's strongest
            // tie.
            system.Plan.KeepsWeakEntries |= near && preconditioner is GraphPreconditioner;
        }

        Adapt(length, 0);
        dual.Workspace.Copy(start, dual.Level.Phi);
        Evaluate();
        Sweep();
    }

    private void Adapt(double length, double gainOverSlope)
    {
        // An undamped step on a quadratic gains half its slope. Near the whole slope, only the damping held it back.
        double relief = gainOverSlope switch
        {
            > 0.8 => 5,
            > 0.3 => 1.5,
            _ => 1,
        };
        caution = length < 1 ? Math.Clamp(caution / length, 0.02, 3) : caution / relief;
        system.Radius = length switch
        {
            < 0.1 => Math.Max(1, length * system.Largest()),
            1 => system.Radius * 4,
            _ => system.Radius,
        };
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

    /// <summary>
    /// Moves φ, no further down than e^(−φ) can be trusted and no further up than 0, and returns the predicted gain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Move(Segment segment, double length)
    {
        Vector<double> slope = default;
        Vector<double> deepest = new(-Math.Max(1, dual.Epsilon));
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector<double> from = Vector.Load(start + i);
            Vector<double> to = Vector.MinNative(
                from + Vector.MaxNative(Vector.Load(system.Solution + i) * length, deepest),
                default
            );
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
            Vector<double> gradient = Vector.Load(dual.Limit + i) - Vector.Load(dual.Received + i);
            slope += (Vector.Load(dual.Level.Phi + i) - Vector.Load(start + i)) * gradient;
        }

        return Vector.Sum(slope);
    }
}
