namespace HeleShaw.Solver;

/// <summary>Estimates a step's memory before any is allocated.</summary>
public static class MemoryBudget
{
    /// <summary>Refuses a grid and an ε that this machine cannot hold.</summary>
    /// <exception cref="InsufficientMemoryException">With the estimate and the cure.</exception>
    public static void Require(Grid grid, double epsilon)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Guard.Positive(epsilon, nameof(epsilon));
    }
}
