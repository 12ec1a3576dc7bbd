using HeleShaw.Solver.Linear;
using HeleShaw.Solver.Machine;
using static System.FormattableString;

namespace HeleShaw.Solver.Partitions;

/// <summary>
/// Leads Newton's method to the user's problem through larger ε, each on cells joined to about √ε across, so that no
/// rung has longer rows than the last.
/// </summary>
internal sealed class CloudLadder(Cloud finest, StepParameters step, SolverOptions options, Team team)
{
    private const double Descent = 3;
    private const double RungTolerance = 0.01;
    private const int RungLimit = 40;
    private const int DefaultLimit = 400;

    public List<IterationRecord> History { get; } = [];

    /// <summary>Solves on the user's cells. The caller must check the residual.</summary>
    /// <exception cref="InsufficientMemoryException">The rows would not fit in memory.</exception>
    public CloudDual Solve()
    {
        RequireMemory(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

        // φ is of the size of v* = −log κ, so with an ε near that any start will do.
        List<(Cloud Cloud, double Epsilon)> rungs = [(finest, step.Epsilon)];
        for (double epsilon = Descent * step.Epsilon; epsilon < -Math.Log(step.Kappa) / 4; epsilon *= Descent)
        {
            rungs.Insert(0, (rungs[0].Cloud.Coarsen(1.2 * Math.Sqrt(epsilon)), epsilon));
        }

        using var arena = new Arena();
        var graph = new Elimination(arena);
        CloudDual? solved = null;
        foreach ((Cloud cloud, double epsilon) in rungs)
        {
            bool final = epsilon == step.Epsilon;
            var dual = new CloudDual(cloud, step, epsilon, cell => final ? 0 : Bias(cloud, cell, epsilon), team);
            if (solved?.Cloud == cloud)
            {
                solved.Phi.CopyTo(dual.Phi, 0);
            }
            else
            {
                solved?.Start(dual);
            }

            solved = dual;
            new CloudNewton(dual, graph, final ? options.Tolerance : RungTolerance).Run(
                options.MaxIterations ?? (final ? DefaultLimit : RungLimit),
                History
            );
        }

        return solved!;
    }

    /// <summary>Estimates the lists from a sample of rows, with no pressure.</summary>
    public void RequireMemory(long available)
    {
        var search = new PairSearch(finest, new double[finest.Count], step.Epsilon);
        double depth = CloudDual.Depth(finest, Math.Min(1e-3, options.Tolerance / 1000));
        int stride = 1 + (finest.Rows.Length / 100);
        double entries = 0;
        List<Partner> found = [];
        for (int row = 0; row < finest.Rows.Length; row += stride)
        {
            found.Clear();
            search.Collect(finest.Tree.Points[finest.Rows[row]], double.MinValue, depth, found);
            entries += (double)stride * found.Count;
        }

        // As much again goes to the Newton system and to room for growth.
        double needed = 2 * RowBlock.BytesPerEntry * entries;
        if (needed > available || entries > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                Invariant($"With epsilon = {step.Epsilon:G3}, about {entries:G2} pairs of points exchange mass. ")
                    + Invariant($"They need {needed / 1e9:F1} GB, and this machine has {available / 1e9:F1} GB. ")
                    + "Lower epsilon towards the squared spacing of the points, or take fewer cells."
            );
        }
    }

    /// <summary>
    /// Makes unpressed mass grow on a rung about as it will in the end; otherwise each rung's own entropic bias would
    /// spoil the start that it gives the next.
    /// </summary>
    private double Bias(Cloud cloud, int cell, double epsilon)
    {
        double last = cloud == finest ? cloud.LogKernelSum(cell, step.Epsilon) : cloud.LogKernelIntegral(step.Epsilon);
        return (step.Epsilon * last) - (epsilon * cloud.LogKernelSum(cell, epsilon));
    }
}
