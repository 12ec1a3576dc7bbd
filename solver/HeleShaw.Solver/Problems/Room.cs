namespace HeleShaw.Solver.Problems;

/// <summary>A projection keeps mass, so it exists only if the mass fits in the cells that it can reach.</summary>
internal static class Room
{
    /// <exception cref="ConvergenceException">Some compartment holds more mass than room.</exception>
    public static void Require(Domain domain, ReadOnlySpan<double> density, double tolerance)
    {
        foreach ((double mass, int cells) in Totals(domain, density, domain.Walls))
        {
            // An excess under half the tolerance in each cell is rounding, and the solve absorbs it.
            if (mass > cells * (1 + (tolerance / 2)))
            {
                double volume = domain.Grid.CellVolume;
                throw new ConvergenceException(
                    FormattableString.Invariant(
                        $"The projection has no solution: a mass of {mass * volume:G6} exceeds the room of {cells * volume:G6} that it can reach. "
                    )
                        + "Take fewer steps or a larger domain, or use the gradient flow, whose pressure stops "
                        + "growth in time.",
                    (mass / cells) - 1
                );
            }
        }
    }

    /// <summary>The sum of the density over each compartment, and its open cells.</summary>
    public static (double Mass, int Cells)[] Totals(Domain domain, ReadOnlySpan<double> density, Walls walls)
    {
        int[] compartment =
            domain.HasObstacles && walls == Walls.Solid ? Compartments(domain) : new int[density.Length];
        var totals = new (double Mass, int Cells)[compartment.Max() + 1];
        for (int i = 0; i < density.Length; i++)
        {
            totals[compartment[i]].Mass += density[i];
            totals[compartment[i]].Cells += domain.Obstacles[i] ? 0 : 1;
        }

        return totals;
    }

    /// <summary>Numbers the sets of open cells that faces connect, from 1.</summary>
    private static int[] Compartments(Domain domain)
    {
        Grid grid = domain.Grid;
        var label = new int[grid.CellCount];
        var pending = new Stack<int>();
        for (int seed = 0, count = 0; seed < label.Length; seed++)
        {
            count += label[seed] == 0 && !domain.Obstacles[seed] ? 1 : 0;
            for (pending.Push(seed); pending.TryPop(out int cell); )
            {
                if (label[cell] != 0 || domain.Obstacles[cell])
                {
                    continue;
                }

                label[cell] = count;
                for (int axis = grid.Dimension - 1, stride = 1; axis >= 0; stride *= grid.Cells[axis--])
                {
                    int index = grid.IndexAlong(cell, axis);
                    pending.Push(index > 0 ? cell - stride : cell);
                    pending.Push(index + 1 < grid.Cells[axis] ? cell + stride : cell);
                }
            }
        }

        return label;
    }
}
