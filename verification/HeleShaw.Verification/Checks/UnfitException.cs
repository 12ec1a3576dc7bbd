namespace HeleShaw.Verification.Checks;

/// <summary>A check needs a flow that the solver was never asked, as its first line or its folder rules it out.</summary>
internal sealed class UnfitException(SkipCause cause, string message) : NotSupportedException(message)
{
    public SkipCause Cause => cause;

    public static void ThrowIfOtherDimension(SolverInfo solver, int dimension)
    {
        if (!solver.Dimensions.Contains(dimension))
        {
            throw new UnfitException(SkipCause.OtherDimension, $"The solver does not work in {dimension}-D.");
        }
    }

    public static void ThrowIfUnfit(SolverInfo solver, Grid grid)
    {
        ThrowIfOtherDimension(solver, grid.Dimension);
        if (!solver.Accepts(grid))
        {
            throw new UnfitException(
                SkipCause.TooLarge,
                Invariant($"This needs {grid.CellCount} cells, and the solver takes {solver.MaxCells}.")
            );
        }
    }
}
