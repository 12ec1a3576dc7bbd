namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The names of quantities and fields. They are parts of measurements' names, which baselines store.</summary>
internal static class Names
{
    public const string Mass = "mass";
    public const string Density = "density";
    public const string Pressure = "pressure";
    public const string Nutrient = "nutrient";
    public const string Start = "start";

    /// <summary>The lowest cosine modes of the density.</summary>
    public const string Shape = "shape";

    public static ImmutableArray<double> Field(this EndState state, string name) =>
        name switch
        {
            Pressure => state.Pressure,
            Nutrient => state.Nutrient,
            _ => state.Density,
        };
}

/// <summary>A field on the cells of a run, beside the true one and the true initial density.</summary>
internal sealed record FieldPair(
    string Name,
    Domain Domain,
    ImmutableArray<double> Computed,
    ImmutableArray<double> True,
    ImmutableArray<double> Start
)
{
    // A spike is a cell that stands out from those this far away. It is odd, so that a sawtooth does too.
    private const int Reach = 3;

    private Grid Grid => Domain.Grid;

    /// <summary>The computed field less the true one; 0 on obstacles.</summary>
    public double[] Error =>
        field ??= [.. Computed.Select((value, cell) => Domain.Obstacles[cell] ? 0 : value - True[cell])];

    /// <summary>
    /// The cell whose error lifts it furthest above the cells on both sides, or lowers it below them, beyond all that the true field
    /// varies there. A smeared or misplaced front has no such cell. Beside a wall or an obstacle, one side is enough.
    /// </summary>
    /// <param name="least">Lower spikes are not looked for.</param>
    /// <returns>Its height over the true field's peak, which is 0 if there is none, and the axis that shows it.</returns>
    public (double Height, int Cell, int Axis) Spike(double least)
    {
        double peak = True.Max();
        (double Height, int Cell, int Axis) highest = (0, 0, 0);
        for (int axis = 0; axis < Grid.Dimension; axis++)
        {
            for (int cell = 0; cell < Computed.Length; cell++)
            {
                // A front that is late leaves a dip where a hole closes, and one that is early a bump in empty space.
                double enough = peak * Math.Max(least, highest.Height);
                double error = Computed[cell] - True[cell];
                bool counts = 4 * Math.Abs(error) > enough && (error > 0 ? True[cell] : Start[cell]) > 0;
                double rise = counts ? Math.Sign(error) * Rise(cell, axis) : 0;
                if (rise > enough)
                {
                    double[] near = [.. Around(cell, 0).Select(other => True[other])];
                    double height = rise - (near.Max() - near.Min());
                    highest = height > enough ? (height / peak, cell, axis) : highest;
                }
            }
        }

        return highest;
    }

    /// <summary>The cell so many steps along an axis; null if a wall or an obstacle comes first.</summary>
    public int? Step(int cell, int axis, int steps)
    {
        int stride = Math.Sign(steps) * Grid.Stride(axis);
        if ((uint)(Grid.IndexAlong(cell, axis) + steps) >= Grid.Cells[axis])
        {
            return null;
        }

        for (int step = 0; step < Math.Abs(steps); step++)
        {
            cell += stride;
            if (Domain.Obstacles[cell])
            {
                return null;
            }
        }

        return cell;
    }

    /// <summary>How far a cell is above those on both sides, or below them if this is negative; otherwise 0.</summary>
    private double Rise(int cell, int axis)
    {
        int? Side(int way) => Step(cell, axis, Step(cell, axis, way) is null ? -way * Reach : way * Reach);
        if (Domain.Obstacles[cell] || Side(-1) is not int before || Side(1) is not int after)
        {
            return 0;
        }

        (double one, double other) = (Computed[cell] - Computed[before], Computed[cell] - Computed[after]);
        return one * other > 0 ? Math.MinMagnitude(one, other) : 0;
    }

    private IEnumerable<int> Around(int cell, int axis) =>
        axis == Grid.Dimension
            ? [cell]
            : Enumerable
                .Range(-Reach, (2 * Reach) + 1)
                .Select(steps => Step(cell, axis, steps))
                .OfType<int>()
                .SelectMany(other => Around(other, axis + 1));
}
