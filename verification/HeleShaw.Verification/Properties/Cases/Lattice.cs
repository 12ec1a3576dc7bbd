namespace HeleShaw.Verification.Properties.Cases;

/// <summary>Cells as tuples of indices.</summary>
internal static class Lattice
{
    public static Grid GridOf(IReadOnlyList<int> cells, double spacing) =>
        new(cells, [.. cells.Select(count => count * spacing)]);

    /// <summary>The indices of every cell, in C order.</summary>
    public static int[][] Indices(Grid grid) =>
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell =>
                    Enumerable.Range(0, grid.Dimension).Select(axis => grid.IndexAlong(cell, axis)).ToArray()
                ),
        ];

    /// <summary>The position in C order of the cell with these indices.</summary>
    public static int Flat(Grid grid, IEnumerable<int> indices) =>
        indices.Zip(grid.Cells).Aggregate(0, (flat, axis) => (flat * axis.Second) + axis.First);

    public static int SquaredDistance(int[] from, int[] to)
    {
        int sum = 0;
        for (int axis = 0; axis < from.Length; axis++)
        {
            sum += (to[axis] - from[axis]) * (to[axis] - from[axis]);
        }

        return sum;
    }

    /// <summary>A ball's share of each cell: exact in 1-D, and a ramp one cell wide otherwise.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="center">Its centre, as a fraction of each axis.</param>
    /// <param name="radius">Its radius, a length.</param>
    public static double[] Ball(Grid grid, IReadOnlyList<double> center, double radius) =>
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell => center.Select((share, axis) => grid.Center(cell, axis) - (share * grid.Size[axis])))
                .Select(offsets => Math.Sqrt(offsets.Sum(offset => offset * offset)))
                .Select(distance => Math.Clamp(0.5 + ((radius - distance) / grid.Spacing), 0, 1)),
        ];

    /// <summary>Shortens the longest axes until the grid has no more cells than a limit.</summary>
    public static int[] Fit(IEnumerable<int> cells, int limit)
    {
        int[] fitted = [.. cells];
        while (fitted.Aggregate(1, (product, count) => product * count) > Math.Max(1, limit))
        {
            fitted[Array.IndexOf(fitted, fitted.Max())]--;
        }

        return fitted;
    }
}
