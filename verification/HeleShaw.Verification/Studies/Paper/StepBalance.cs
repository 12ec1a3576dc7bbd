using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>
/// What one step of a gradient flow must satisfy whatever its density. Masses are relative to the old mass.
/// </summary>
internal sealed class StepBalance
{
    // Ten times the mass that a step may misplace at the default tolerance.
    private const double Tolerance = 1e-7;

    private readonly List<double> wallSlopes = [];

    public StepBalance(Scenario scenario, FlowState old, FlowState now)
    {
        var grid = scenario.Grid;
        var tau = scenario.Tau;
        var epsilon = scenario.Parameters.Epsilon;
        var h = scenario.Grid.Spacing;
        double inPlace = 0;
        double moved = 0;
        double oldJumps = 0;
        double newJumps = 0;
        double againstWalls = 0;
        for (int cell = 0; cell < grid.CellCount; cell++)
        {
            double density = now.Density[cell];
            double pressure = now.Pressure[cell];
            double shrinkage = 1 - (2 * tau * (scenario.Lambda - pressure));
            inPlace += density * shrinkage * shrinkage;
            Retreat += Math.Max(0, old.Density[cell] - density);
            Complementarity = Math.Max(Complementarity, Math.Abs(pressure * (1 - density)) / scenario.Lambda);
            for (
                int axis = grid.Dimension - 1, stride = 1;
                axis >= 0 && !old.Domain.Obstacles[cell];
                stride *= grid.Cells[axis--]
            )
            {
                int index = cell / stride % grid.Cells[axis];
                int next = cell + stride;
                bool open = index < grid.Cells[axis] - 1 && !old.Domain.Obstacles[next];
                if (old.Density[cell] < 1 && (!open || index == 0 || old.Domain.Obstacles[cell - stride]))
                {
                    againstWalls += old.Density[cell];
                }

                if (open)
                {
                    double slope = (now.Pressure[next] - pressure) / h;
                    moved += tau * tau * slope * slope;
                    oldJumps += Math.Abs(old.Density[next] - old.Density[cell]);
                    newJumps += Math.Abs(now.Density[next] - density);
                    if (
                        (index == 0 || index == grid.Cells[axis] - 2)
                        && Math.Min(old.Pressure[cell], old.Pressure[next]) > 0
                    )
                    {
                        wallSlopes.Add(Math.Abs(slope));
                    }
                }
            }
        }

        double mass = Math.Max(old.Density.Sum(), double.Epsilon);
        double bias = scenario.Debias ? 0 : epsilon * ErrorBudget.LogPartition(grid, epsilon);
        Step = now.Step;
        Mass = now.Mass;
        Defect = (inPlace + moved - (old.Density.Sum() * Math.Exp(bias))) / mass;

        // Entropy adds about ε at a front or a wall and ε |log ρ| in thin density. Moves by whole cells, and jumps over
        // obstacles, cost more than the gradient shows.
        double entropy = -old.Density.Sum(value => value > 0 ? value * Math.Log(value) : 0) / mass;
        Allowance =
            (epsilon * (2 + entropy))
            + (grid.Dimension * h * h / 4)
            + ((old.Domain.HasObstacles ? 1 : 0.1) * moved / mass)
            + Tolerance;
        Retreat /= mass;
        RetreatAllowance = (Math.Sqrt(epsilon) / h * (oldJumps + againstWalls) / mass / 2) + Math.Abs(bias) + Tolerance;
        FrontWidth = newJumps > 0 ? now.Mixed / grid.CellVolume * h / newJumps : 0;
    }

    public int Step { get; }

    public double Mass { get; }

    /// <summary>∫ ρ (U² + τ²|∇p|²), less the old mass with its entropic bias.</summary>
    public double Defect { get; }

    public double Allowance { get; }

    /// <summary>The largest p(1 − ρ) / λ.</summary>
    public double Complementarity { get; }

    /// <summary>The mass lost by cells whose density fell.</summary>
    public double Retreat { get; }

    public double RetreatAllowance { get; }

    /// <summary>∫ ρ(1 − ρ) over ∫ |∇ρ|.</summary>
    public double FrontWidth { get; }

    /// <summary>|∂p/∂n| beside the outer walls, wherever the pressure had already reached them.</summary>
    public IReadOnlyList<double> WallSlopes => wallSlopes;
}
