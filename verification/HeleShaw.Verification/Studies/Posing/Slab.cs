using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>
/// Poses a 1-D scenario along one axis of a 2-D or 3-D domain that is a few cells wide. The flow stays planar, so a
/// solver's cells buy the resolution of 1-D, and only the flux along that axis takes part.
/// </summary>
internal sealed record Slab(int Dimension, int Axis)
{
    // Wide enough for the usual stencils, even, and unequal.
    private static readonly int[] Widths = [6, 4];

    /// <summary>A factor on the cells across it.</summary>
    public int Widening { get; init; } = 1;

    public static Slab Read(JsonInput json, Scenario scenario)
    {
        json.Keys("dimension", "axis");
        int dimension = json.Required("dimension").Integer(2, 3);
        string axis = json.Required("axis").Choice([.. "xyz"[..dimension].Select(letter => $"{letter}")]);
        return
            scenario.Grid.Dimension == 1
            && scenario.Initial.Concat(scenario.Obstacles).All(shape => shape is BallShape or BoxShape)
            ? new Slab(dimension, axis[0] - 'x')
            : throw json.Error("a slab is made from a 1-D scenario of balls and boxes. Give one, or remove \"slab\".");
    }

    public Scenario Extrude(Scenario line)
    {
        List<int> cells = [.. Widths[..(Dimension - 1)].Select(width => Widening * width)];
        cells.Insert(Axis, line.Grid.Cells[0]);
        double[] size =
        [
            .. cells.Select((count, axis) => axis == Axis ? line.Grid.Size[0] : count * line.Grid.Spacing),
        ];
        Shape Box(double from, double to, double density) =>
            new BoxShape(
                [.. size.Select((_, axis) => axis == Axis ? from : 0)],
                [.. size.Select((side, axis) => axis == Axis ? to : side)],
                density
            );
        Shape Extruded(Shape shape) =>
            shape switch
            {
                BallShape ball => Box(ball.Center[0] - ball.Radius, ball.Center[0] + ball.Radius, ball.Density),
                BoxShape box => Box(box.Min[0], box.Max[0], box.Density),
                _ => throw new ArgumentException("Only balls and boxes can be extruded.", nameof(line)),
            };
        return line with
        {
            Grid = new Grid([.. cells], [.. size]),
            Initial = [.. line.Initial.Select(Extruded)],
            Obstacles = [.. line.Obstacles.Select(Extruded)],
        };
    }

    /// <summary>A state on the line that was extruded: the means over the cross-sections.</summary>
    public EndState Flatten(EndState state)
    {
        Grid grid = state.Grid;
        var line = new Grid([grid.Cells[Axis]], [grid.Size[Axis]]);
        return new(line, Profile(grid, state.Density), Profile(grid, state.Pressure))
        {
            Nutrient = Profile(grid, state.Nutrient),
        };
    }

    /// <summary>The mean of a field over each cross-section; empty for an empty field.</summary>
    public ImmutableArray<double> Profile(Grid grid, ImmutableArray<double> field) =>
        field.IsEmpty ? [] : [.. Means(grid, field, Axis)];

    /// <summary>The means of a field over the cross-sections along an axis.</summary>
    public static double[] Means(Grid grid, ImmutableArray<double> field, int axis)
    {
        var profile = new double[grid.Cells[axis]];
        for (int cell = 0; cell < field.Length; cell++)
        {
            profile[grid.IndexAlong(cell, axis)] += field[cell] * profile.Length / field.Length;
        }

        return profile;
    }
}
