namespace HeleShaw.Scenarios;

/// <summary>
/// Whether this machine can hold the direct solution on a grid whose cells are cut up along each axis.
/// </summary>
internal static class DirectMemory
{
    private const double BytesPerCell = 250;

    private static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static double FineCells(Grid grid, int refinement) => grid.CellCount * Math.Pow(refinement, grid.Dimension);

    public static bool Fits(Grid grid, int refinement) =>
        FineCells(grid, refinement) <= Math.Min(Grid.MaxCellCount, Available / BytesPerCell);

    /// <exception cref="InsufficientMemoryException">With the estimate and the cure.</exception>
    public static void Require(Grid grid, int refinement)
    {
        if (!Fits(grid, refinement))
        {
            string cells = string.Join(" × ", grid.Cells.Select(n => (long)n * refinement));
            double needed = BytesPerCell * FineCells(grid, refinement) / 1e9;
            throw new InsufficientMemoryException(
                Invariant($"The direct solution on {cells} cells needs about {needed:F1} GB of memory. This machine ")
                    + Invariant($"has {Available / 1e9:F1} GB, and a grid has at most {Grid.MaxCellCount} cells. ")
                    + (refinement > 2 ? "Take a lower refinement, or fewer cells." : "Take fewer cells.")
            );
        }
    }
}
