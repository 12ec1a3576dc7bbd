using HeleShaw.Solver.Engines;
using HeleShaw.Solver.Geometry;
using HeleShaw.Solver.Machine;
using HeleShaw.Solver.Partitions;
using HeleShaw.Solver.Problems;
using static System.FormattableString;

namespace HeleShaw.Solver;

/// <summary>
/// Takes the gradient flow's step on any <see cref="Partition"/>, by Newton's method. Time and memory grow with the
/// number of pairs of points within about 6√ε of each other. It holds no state and may be shared between threads.
/// </summary>
/// <param name="options">Tolerance, threads and limits; the defaults if null.</param>
public sealed class PartitionEngine(SolverOptions? options = null)
{
    private readonly SolverOptions options = options ?? new SolverOptions();

    /// <summary>Takes one step.</summary>
    /// <param name="partition">The cells.</param>
    /// <param name="density">The old density α: one value in [0, 1] for each cell.</param>
    /// <param name="parameters">λ, τ and ε. Debiasing is defined only on a grid.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">The density or the parameters do not fit a partition.</exception>
    /// <exception cref="ConvergenceException">The tolerance was not reached.</exception>
    /// <exception cref="InsufficientMemoryException">The step needs more memory than the machine has.</exception>
    public StepResult Solve(
        Partition partition,
        ReadOnlySpan<double> density,
        StepParameters parameters,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(partition);
        ArgumentNullException.ThrowIfNull(parameters);
        partition.RequireFit(density);
        Guard.Values(density, 1, nameof(density));
        parameters.RequireHardConstraint("The step on a partition");
        if (parameters.Debias)
        {
            throw Guard.Bad(
                nameof(parameters),
                $"debias needs the lattice of a grid, and a partition has none. Leave it off, and take a small epsilon."
            );
        }

        cancellationToken.ThrowIfCancellationRequested();
        using var team = new Team(options.Threads, cancellationToken);
        var cloud = new Cloud(partition.Dimension, [.. partition.Points], [.. partition.Volumes], density.ToArray());
        var ladder = new CloudLadder(cloud, parameters, options, team);
        return Finish(ladder.Solve(), parameters, ladder.History);
    }

    private StepResult Finish(CloudDual dual, StepParameters parameters, List<IterationRecord> history)
    {
        Cloud cloud = dual.Cloud;
        int steps = history.Count(record => record.CellCount == cloud.Count && record.Iteration > 0);
        if (!(dual.Residual <= options.Tolerance))
        {
            throw new ConvergenceException(
                Invariant($"No convergence: the residual is {dual.Residual:G3} after {steps} Newton steps, ")
                    + Invariant($"and the tolerance is {options.Tolerance:G3}. ")
                    + "Try a larger tolerance, a larger epsilon or a smaller tau.",
                dual.Residual
            );
        }

        var density = new double[cloud.Count];
        var pressure = new double[cloud.Count];
        var model = new Model(1, parameters.Kappa, parameters.Tau, parameters.Epsilon, 0);
        for (int j = 0; j < cloud.Count; j++)
        {
            int cell = cloud.Tree.Order[j];
            density[cell] = dual.Phi[j] < 0 ? 1 : Math.Min(1, dual.Received[j] / dual.Limit[j]);
            pressure[cell] = model.Pressure(dual.Phi[j]);
        }

        double sent = dual.Sent.Sum();
        double logZ = sent > 0 ? cloud.Rows.Sum(i => dual.Sent[i] / sent * cloud.LogKernelSum(i, model.Epsilon)) : 0;
        StepWarning? bias = Warnings.Bias(model, logZ, "Take a smaller epsilon or a larger tau.");
        return new StepResult(
            [.. density],
            [.. pressure],
            dual.Residual,
            steps,
            [.. history],
            bias is null ? [] : [bias]
        );
    }
}
