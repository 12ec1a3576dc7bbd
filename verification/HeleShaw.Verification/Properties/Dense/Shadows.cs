using System.Runtime.CompilerServices;

namespace HeleShaw.Verification.Properties.Dense;

/// <summary>
/// <see cref="LineOfSight"/> for large grids, which it sees as three axes. The cells that a segment touches depend on
/// its offset alone, so each offset's are listed once.
/// </summary>
internal sealed class Shadows(Domain domain, int nx, int ny, int nz)
{
    private readonly ImmutableArray<bool> blocked = domain.Obstacles;
    private readonly int[]?[] touched = new int[((2 * nx) - 1) * ((2 * ny) - 1) * ((2 * nz) - 1)][];

    /// <summary>Whether an obstacle touches the segment from a cell to the one at an offset, inside the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Hides(int cell, int dx, int dy, int dz)
    {
        int offset = ((((dx + nx - 1) * ((2 * ny) - 1)) + dy + ny - 1) * ((2 * nz) - 1)) + dz + nz - 1;
        foreach (int step in touched[offset] ??= Touched([dx, dy, dz]))
        {
            if (blocked[cell + step])
            {
                return true;
            }
        }

        return false;
    }

    // In each layer across its longest axis, the segment stays within a cell of the one nearest to it.
    private int[] Touched(int[] to)
    {
        int[] origin = new int[3];
        int[] cell = new int[3];
        int layers = to.Max(Math.Abs);
        int along = Array.FindIndex(to, offset => Math.Abs(offset) == layers);
        List<int> steps = [];
        for (int layer = 0; layer <= layers; layer++)
        {
            for (int neighbour = 0; neighbour < 9; neighbour++)
            {
                for (int axis = 0; axis < 3; axis++)
                {
                    cell[axis] = (int)Math.Round((double)to[axis] * layer / Math.Max(1, layers));
                }

                cell[(along + 1) % 3] += (neighbour / 3) - 1;
                cell[(along + 2) % 3] += (neighbour % 3) - 1;
                if (LineOfSight.Touches(origin, to, cell))
                {
                    steps.Add((((cell[0] * ny) + cell[1]) * nz) + cell[2]);
                }
            }
        }

        return [.. steps];
    }
}
