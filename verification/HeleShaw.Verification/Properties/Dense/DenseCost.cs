using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Properties.Dense;

/// <summary>The cost of moving mass, computed pair by pair with none of the solver's code.</summary>
internal static class DenseCost
{
    /// <summary>The paper's cost −2 log cos of a distance; infinite from π/2.</summary>
    public static double Of(double distance) =>
        distance < Math.PI / 2 ? -2 * Math.Log(Math.Cos(distance)) : double.PositiveInfinity;

    /// <summary>The cost between every two cells, by rows; infinite where an obstacle forbids the pair.</summary>
    public static double[][] Matrix(Domain domain, Func<double, double> costOfDistance)
    {
        int[][] cells = Lattice.Indices(domain.Grid);
        int[][] walls = domain.Walls == Walls.Solid ? [.. cells.Where((_, cell) => domain.Obstacles[cell])] : [];
        double[][] cost = [.. cells.Select(_ => new double[cells.Length])];
        var bySquare = new Dictionary<int, double>();
        for (int i = 0; i < cells.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                int square = Lattice.SquaredDistance(cells[i], cells[j]);
                if (!bySquare.TryGetValue(square, out double free))
                {
                    free = bySquare[square] = costOfDistance(domain.Grid.Spacing * Math.Sqrt(square));
                }

                bool forbidden = domain.Obstacles[i] || domain.Obstacles[j] || IsHidden(cells[i], cells[j], walls);
                cost[i][j] = cost[j][i] = forbidden ? double.PositiveInfinity : free;
            }
        }

        return cost;
    }

    /// <summary>
    /// What debiasing adds to every cost: ε log Z, with Z summed over the unbounded lattice. 0 without debiasing.
    /// </summary>
    public static double Shift(Grid grid, StepParameters parameters)
    {
        if (!parameters.Debias)
        {
            return 0;
        }

        // The cost is at least the squared distance, so farther terms are below e⁻⁵⁰.
        int reach = (int)(Math.Min(Math.PI / 2, Math.Sqrt(50 * parameters.Epsilon)) / grid.Spacing);
        double Sum(int axes, long square) =>
            axes == 0
                ? Math.Exp(-Of(grid.Spacing * Math.Sqrt(square)) / parameters.Epsilon)
                : Sum(axes - 1, square)
                    + (2 * Enumerable.Range(1, reach).Sum(k => Sum(axes - 1, square + ((long)k * k))));
        return parameters.Epsilon * Math.Log(grid.CellVolume * Sum(grid.Dimension, 0));
    }

    private static bool IsHidden(int[] from, int[] to, int[][] walls)
    {
        foreach (int[] wall in walls)
        {
            if (LineOfSight.Touches(from, to, wall))
            {
                return true;
            }
        }

        return false;
    }
}
