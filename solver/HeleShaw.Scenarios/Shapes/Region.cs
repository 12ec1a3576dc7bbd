using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>A box of a formula's inputs, between two corners.</summary>
internal readonly record struct Region(Local Low, Local High)
{
    /// <summary>
    /// The share of a cell's side that is left out at each of its faces, so that a jump on a face belongs to neither
    /// cell. A feature that is thinner than this and lies on a face is not seen.
    /// </summary>
    public const double Margin = 1e-9;

    /// <summary>The cells of a grid from one index up to another along each axis, in a state and at a time.</summary>
    public Region OfCells(Grid grid, ImmutableArray<double> origin, ReadOnlySpan<int> from, ReadOnlySpan<int> to)
    {
        Region region = this;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            double corner = origin.IsEmpty ? 0 : origin[axis];
            region = region.With(
                axis,
                corner + ((from[axis] + Margin) * grid.Spacing),
                corner + ((to[axis] - Margin) * grid.Spacing)
            );
        }

        return region;
    }

    public static double Along(in Local at, int axis) => axis == 0 ? at.X : (axis == 1 ? at.Y : at.Z);

    public double Length(int axis) => Along(High, axis) - Along(Low, axis);

    /// <summary>The coordinate at a share of the way along an axis.</summary>
    public double At(int axis, double share) => Along(Low, axis) + (share * Length(axis));

    public Region With(int axis, double low, double high) => new(Moved(Low, axis, low), Moved(High, axis, high));

    /// <summary>The part between two shares of the way along an axis, which may be equal.</summary>
    public Region Part(int axis, double from, double to) => With(axis, At(axis, from), At(axis, to));

    private static Local Moved(in Local at, int axis, double value) =>
        axis switch
        {
            0 => at with { X = value },
            1 => at with { Y = value },
            _ => at with { Z = value },
        };
}
