using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Geometry;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver;

/// <summary>Estimates a step's memory before any is allocated.</summary>
public static class MemoryBudget
{
    // About twenty fields of doubles, a dozen of floats, the caller's own arrays and the coarser grids, and what
    // whole huge pages add to them.
    private const double BytesPerCell = 420;

    /// <summary>
    /// Refuses a grid and an ε that this machine could not hold. An engine does this itself, with the density in hand.
    /// </summary>
    /// <param name="grid">The cells.</param>
    /// <param name="epsilon">The regularization.</param>
    /// <param name="occupiedCells">About how many cells hold mass; 0 if that is not known.</param>
    /// <exception cref="InsufficientMemoryException">With the estimate and the cure.</exception>
    public static void Require(Grid grid, double epsilon, int occupiedCells)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Require(
            grid,
            Guard.Positive(epsilon, nameof(epsilon)),
            Math.Clamp(occupiedCells, 0, grid.CellCount),
            Available
        );
    }

    internal static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    internal static void Require(Grid grid, double epsilon, int occupiedCells, long available)
    {
        double needed = Estimate(grid, epsilon, occupiedCells);
        double fine = grid.Spacing * grid.Spacing;
        if (needed > available)
        {
            string cure =
                epsilon > 2 * fine && Estimate(grid, fine, occupiedCells) <= available
                    ? FormattableString.Invariant($"Lower epsilon towards h² = {fine:G3}, or take fewer cells.")
                    : "Take fewer cells; each halving along every axis divides it by " + (1 << grid.Dimension) + ".";
            throw new InsufficientMemoryException(
                FormattableString.Invariant(
                    $"{string.Join(" × ", grid.Cells)} cells with epsilon = {epsilon:G3} need about {needed / 1e9:F1} GB of memory, and this machine has {available / 1e9:F1} GB. {cure}"
                )
            );
        }
    }

    /// <summary>
    /// Bytes: the fields, and for each packet of occupied cells its runs and its part of the stored plan.
    /// </summary>
    internal static double Estimate(Grid grid, double epsilon, int occupiedCells)
    {
        Layout layout = new Embedding(grid).Layout;
        var cost = new Cost(grid.Spacing, epsilon, false);
        double stored = Window(layout, cost.Reach(13));
        double runs = Window(layout, cost.Reach(Truncation.Depth(1e-8) + 4)) / Math.Min(64, cost.Reach(40) + 1);
        return (BytesPerCell * layout.Length) + ((double)occupiedCells / Lanes.Packet * ((stored * 36) + (runs * 16)));
    }

    private static double Window(Layout layout, int reach)
    {
        double side = (2.0 * reach) + 2;
        double roundness = layout.Strides.Length switch
        {
            3 => 0.55,
            2 => 0.8,
            _ => 1,
        };
        return Math.Min(
            layout.Length,
            roundness
                * Math.Min(side, 2 * layout.Nx - 1)
                * Math.Min(side, 2 * layout.Ny - 1)
                * Math.Min(side, 2 * layout.Nz)
        );
    }
}
