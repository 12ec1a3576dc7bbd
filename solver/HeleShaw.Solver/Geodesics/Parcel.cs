using System.Numerics;

namespace HeleShaw.Solver.Geodesics;

/// <summary>Mass that leaves one cell as the density a and arrives in another, or the same, as b.</summary>
internal readonly record struct Parcel(int Source, int Target, double A, double B)
{
    /// <summary>
    /// Adds the parcel to a density. With θ for the length of its way and z = (1 − t)√a + t√b e^(iθ), it has the
    /// mass |z|² and has gone the distance arg z.
    /// </summary>
    public void Place(Grid grid, double time, double[] density)
    {
        Span<int> offset = stackalloc int[grid.Dimension];
        double squared = 0;
        for (int axis = 0; axis < offset.Length; axis++)
        {
            offset[axis] = grid.IndexAlong(Target, axis) - grid.IndexAlong(Source, axis);
            squared += (double)offset[axis] * offset[axis];
        }

        double theta = Math.Sqrt(squared) * grid.Spacing;
        Complex z = ((1 - time) * Math.Sqrt(A)) + Complex.FromPolarCoordinates(time * Math.Sqrt(B), theta);
        double gone = theta > 0 ? Math.Min(1, z.Phase / theta) : 0;
        Share(grid, offset, gone, Source, 1, (z.Real * z.Real) + (z.Imaginary * z.Imaginary), density);
    }

    /// <summary>
    /// Divides an amount between the two nearest cells along the last axis, and so on for the others.
    /// </summary>
    private static void Share(
        Grid grid,
        ReadOnlySpan<int> offset,
        double gone,
        int cell,
        int stride,
        double amount,
        double[] density
    )
    {
        if (offset.IsEmpty)
        {
            density[cell] += amount;
            return;
        }

        double position = gone * offset[^1];
        int below = (int)Math.Floor(position);
        double beyond = position - below;
        int next = stride * grid.Cells[offset.Length - 1];
        Share(grid, offset[..^1], gone, cell + (below * stride), next, amount * (1 - beyond), density);
        if (beyond > 0)
        {
            Share(grid, offset[..^1], gone, cell + ((below + 1) * stride), next, amount * beyond, density);
        }
    }
}
