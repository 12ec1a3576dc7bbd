namespace HeleShaw.Verification.Checks;

/// <summary>A check needs a flow that the solver was never asked, as its first line or its folder rules it out.</summary>
internal sealed class UnfitException(SkipCause cause, string message) : NotSupportedException(message)
{
    public SkipCause Cause => cause;

    public static void ThrowIfUnfit(SolverInfo solver, Grid grid)
    {
        if (!solver.Dimensions.Contains(grid.Dimension))
        {
            throw new UnfitException(SkipCause.OtherDimension, $"The solver does not work in {grid.Dimension}-D.");
        }

        if (!solver.Accepts(grid))
        {
            throw new UnfitException(
                SkipCause.TooLarge,
                Invariant($"This needs {grid.CellCount} cells, and the solver takes {solver.MaxCells}.")
            );
        }
    }
}
