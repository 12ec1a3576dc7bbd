using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Problems;

namespace HeleShaw.Solver.Engines;

/// <summary>Looks at a solved step for the ways in which τ, h and ε can take it far from the model.</summary>
internal static unsafe class Warnings
{
    // In the paper's 2-D study at ε = h²/3, the pressure error stops falling with τ once the front moves under about
    // two cells a step.
    private const double LockedCells = 1.5;

    // As shares of the mass that a step adds.
    private const double LargeBias = 0.02;
    private const double NotableCrossing = 1e-3;

    public static ImmutableArray<StepWarning> About(
        Dual dual,
        Domain domain,
        ImmutableArray<double> before,
        ImmutableArray<double> after
    )
    {
        Model model = dual.Level.Model;
        double mass = domain.Grid.Mass(before.AsSpan());
        if (mass == 0)
        {
            return [];
        }

        double gained =
            Math.Max(Math.Abs(domain.Grid.Mass(after.AsSpan()) - mass), 1e-3 * mass) / domain.Grid.CellVolume;
        StepWarning?[] found =
        [
            Locking(dual),
            model.IsProjection ? null : Bias(model, domain.Grid),
            domain.HasObstacles && domain.Walls == Walls.Permeable ? Tunnelling(dual, gained) : null,
        ];
        return [.. found.OfType<StepWarning>()];
    }

    private static StepWarning? Locking(Dual dual)
    {
        // With no front, or no pressure to move it, nothing can stick.
        double squared = dual.Level.Spacing * dual.Level.Spacing;
        if (dual.Epsilon >= squared * (1 - 1e-9) || !HasFront(dual.Level))
        {
            return null;
        }

        double cells = dual.Level.CellsMoved();
        return cells >= LockedCells
            ? null
            : Warning(
                WarningKind.Locking,
                $"Locking: the front moves at most {cells:G2} cells a step and epsilon is below h² = {squared:G3}, so mass sticks to the grid.",
                "Take a larger tau, more cells, or an epsilon of at least h²."
            );
    }

    private static bool HasFront(Level level)
    {
        bool pressed = false;
        bool open = false;
        for (int i = 0; i < level.Layout.Length && !(pressed && open); i++)
        {
            pressed |= level.Phi[i] < 0;
            open |= level.Phi[i] == 0 && level.Capacity[i] > 0;
        }

        return pressed && open;
    }

    private static StepWarning? Bias(Model model, Grid grid)
    {
        double logZ =
            new Cost(grid.Spacing, model.Epsilon, false).LogLatticeSum(grid.Dimension)
            - (grid.Dimension * Math.Log(grid.Spacing))
            + model.LogWeight;
        return Bias(model, logZ, "Set debias to true, or take a smaller epsilon or a larger tau.");
    }

    public static StepWarning? Bias(Model model, double logZ, string cure)
    {
        // Unpressed mass is multiplied by κ⁻² Z^ε in place of κ⁻².
        double share = Math.Abs(model.Epsilon * logZ / (2 * Math.Log(model.Kappa)));
        return share <= LargeBias
            ? null
            : Warning(
                WarningKind.EntropicBias,
                $"Entropic bias: epsilon {(logZ < 0 ? "removes" : "adds")} about {100 * share:G3}% of each step's growth.",
                cure
            );
    }

    private static StepWarning? Tunnelling(Dual dual, double gained)
    {
        double share =
            Crossings.Mass(dual.Workspace, dual.Kernel, dual.Level.Sightlines) / dual.Level.Model.Kappa / gained;
        return share <= NotableCrossing
            ? null
            : Warning(
                WarningKind.Tunnelling,
                $"Mass crosses an obstacle: {100 * share:G3}% as much as the step adds jumps a wall or cuts a corner.",
                "Set walls to solid, or take a smaller tau."
            );
    }

    private static StepWarning Warning(WarningKind kind, FormattableString cause, string cure) =>
        new(kind, $"{FormattableString.Invariant(cause)} {cure}");
}
