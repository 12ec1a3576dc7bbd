namespace HeleShaw.Verification.Studies.Richardson;

/// <summary>A number read off a flow's final state.</summary>
/// <param name="Name">Its name in a suite and in the report.</param>
/// <param name="Of">Reads it.</param>
/// <param name="IsPressure">
/// Whether it scales with the pressure, which a solver's residual disturbs by residual / 2τ.
/// </param>
internal sealed record Quantity(string Name, Func<FlowState, double> Of, bool IsPressure = false)
{
    private static readonly Quantity[] Named =
    [
        new("mass", state => state.Mass),
        new("spread", state => Math.Sqrt(Enumerable.Range(0, state.Grid.Dimension).Sum(axis => Variance(state, axis)))),
        new("peak-pressure", state => state.Pressure.Max(), IsPressure: true),
        new("mean-pressure", state => Mean(state, cell => state.Pressure[cell]), IsPressure: true),
        .. "xyz".Select((letter, axis) => new Quantity($"center-{letter}", state => Center(state, axis))),
    ];

    /// <summary>
    /// The entry's "quantities" and the pressure at each of its "probes"; the mass and the spread if it has neither.
    /// </summary>
    public static ImmutableArray<Quantity> Read(JsonInput json, Grid grid)
    {
        Quantity[] known = Named[..^(3 - grid.Dimension)];
        Quantity Find(JsonInput item) =>
            known.First(quantity => quantity.Name == item.Choice([.. known.Select(one => one.Name)]));
        ImmutableArray<Quantity> chosen =
        [
            .. json.Optional("quantities") is { } names ? StudyEntry.List(names, Find) : [],
            .. json.Optional("probes") is { } probes ? StudyEntry.List(probes, point => Probe(point, grid)) : [],
        ];
        return chosen.IsEmpty ? [.. Named[..2]] : [.. chosen.DistinctBy(quantity => quantity.Name)];
    }

    private static Quantity Probe(JsonInput json, Grid grid)
    {
        if (json.Items().Count() != grid.Dimension)
        {
            throw json.Error($"give one coordinate for each axis of the {grid.Dimension}-D domain.");
        }

        double[] point = [.. json.Items().Select((item, axis) => item.Number(0, grid.Size[axis]))];
        return new(
            $"pressure at ({string.Join(", ", point.Select(x => Invariant($"{x}")))})",
            state => PressureAt(state, point),
            IsPressure: true
        );
    }

    // Multilinear between the centres of open cells, and flat towards a wall, as the pressure itself is.
    private static double PressureAt(FlowState state, double[] point)
    {
        Grid grid = state.Grid;
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 1 << grid.Dimension; corner++)
        {
            int cell = 0;
            double weight = 1;
            for (int axis = 0; axis < grid.Dimension; axis++)
            {
                double position = (point[axis] / grid.Spacing) - 0.5;
                int index = (int)Math.Floor(position) + ((corner >> axis) & 1);
                weight *= 1 - Math.Abs(position - index);
                cell = (cell * grid.Cells[axis]) + Math.Clamp(index, 0, grid.Cells[axis] - 1);
            }

            weight = state.Domain.Obstacles[cell] ? 0 : weight;
            sum += weight * state.Pressure[cell];
            weights += weight;
        }

        return weights > 0 ? sum / weights : 0;
    }

    private static double Center(FlowState state, int axis) => Mean(state, cell => state.Grid.Center(cell, axis));

    // The second term is the variance within a cell.
    private static double Variance(FlowState state, int axis)
    {
        double center = Center(state, axis);
        double h = state.Grid.Spacing;
        return Mean(state, cell => Math.Pow(state.Grid.Center(cell, axis) - center, 2) + (h * h / 12));
    }

    private static double Mean(FlowState state, Func<int, double> value) =>
        state.Mass > 0 ? state.Density.Select((density, cell) => density * value(cell)).Sum() / state.Density.Sum() : 0;
}
