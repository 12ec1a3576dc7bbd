namespace HeleShaw.Scenarios.Flows;

/// <summary>Moves between a grid and one whose cells are its own, cut into equal parts along each axis.</summary>
internal static class Nesting
{
    /// <summary>The same obstacles on finer cells.</summary>
    public static Domain Refined(Domain coarse, int factor)
    {
        var grid = new Grid([.. coarse.Grid.Cells.Select(n => n * factor)], coarse.Grid.Size);
        if (!coarse.HasObstacles)
        {
            return new Domain(grid, [], coarse.Walls);
        }

        var blocked = new bool[grid.CellCount];
        Visit(coarse.Grid, factor, (cell, part) => blocked[part] = coarse.Obstacles[cell]);
        return new Domain(grid, blocked, coarse.Walls);
    }

    /// <summary>The same obstacles on cells twice as large; null if there are no such cells.</summary>
    public static Domain? Halved(Domain fine)
    {
        if (fine.Grid.Cells.Any(n => n % 2 != 0))
        {
            return null;
        }

        var grid = new Grid([.. fine.Grid.Cells.Select(n => n / 2)], fine.Grid.Size);
        var blocked = new bool[grid.CellCount];
        Visit(grid, 2, (cell, part) => blocked[cell] = fine.Obstacles[part]);
        var coarse = new Domain(grid, blocked, fine.Walls);
        return Refined(coarse, 2).Obstacles.AsSpan().SequenceEqual(fine.Obstacles.AsSpan()) ? coarse : null;
    }

    /// <summary>The mean of a fine field over each coarse cell.</summary>
    public static double[] Averages(Grid coarse, int factor, ImmutableArray<double> fine)
    {
        var sums = new double[coarse.CellCount];
        Visit(coarse, factor, (cell, part) => sums[cell] += fine[part]);
        double parts = Math.Pow(factor, coarse.Dimension);
        return Array.ConvertAll(sums, sum => sum / parts);
    }

    /// <summary>Calls with each coarse cell and each of its parts.</summary>
    private static void Visit(Grid coarse, int factor, Action<int, int> visit)
    {
        Along(0, 0, 0);

        void Along(int axis, int cell, int part)
        {
            if (axis == coarse.Dimension)
            {
                visit(cell, part);
                return;
            }

            int n = coarse.Cells[axis];
            for (int i = 0; i < n; i++)
            {
                for (int k = 0; k < factor; k++)
                {
                    Along(axis + 1, (cell * n) + i, (((part * n) + i) * factor) + k);
                }
            }
        }
    }
}
