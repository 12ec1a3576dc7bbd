namespace HeleShaw.Solver.Geometry;

/// <summary>Argument checks that NaN cannot slip through.</summary>
internal static class Guard
{
    public static double Positive(double value, string name) =>
        double.IsFinite(value) && value > 0
            ? value
            : throw Bad(name, $"{name} is {value}; it must be a finite number above 0.");

    /// <summary>Checks a field's length, and that each value is finite and in [0, <paramref name="max"/>].</summary>
    public static void Field(Grid grid, ReadOnlySpan<double> field, double max, string name)
    {
        if (field.Length != grid.CellCount)
        {
            throw Bad(name, $"{name} has {field.Length} values; the grid has {grid.CellCount} cells.");
        }

        Values(field, max, name);
    }

    /// <summary>Checks that each value is finite and in [0, <paramref name="max"/>].</summary>
    public static void Values(ReadOnlySpan<double> field, double max, string name)
    {
        for (int i = 0; i < field.Length; i++)
        {
            if (!(double.IsFinite(field[i]) && field[i] >= 0 && field[i] <= max))
            {
                string range = double.IsFinite(max) ? FormattableString.Invariant($"from 0 to {max}") : "at least 0";
                throw Bad(name, $"{name} is {field[i]} in cell {i}; it must be finite and {range}.");
            }
        }
    }

    /// <summary>Checks a density as <see cref="Field"/> does, and that no obstacle holds any of it.</summary>
    public static void Density(Domain domain, ReadOnlySpan<double> density, double max, string name)
    {
        Field(domain.Grid, density, max, name);
        for (int i = 0; domain.HasObstacles && i < density.Length; i++)
        {
            if (density[i] > 0 && domain.Obstacles[i])
            {
                throw Bad(name, $"{name} is {density[i]} in cell {i}, which an obstacle blocks; it must be 0 there.");
            }
        }
    }

    public static ArgumentException Bad(string name, FormattableString message) =>
        new(FormattableString.Invariant(message), name);
}
