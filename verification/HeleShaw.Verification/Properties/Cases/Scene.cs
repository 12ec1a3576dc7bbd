using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// A layout in which an error has nowhere to hide. A tumour in the middle runs into a dilute patch and a round
/// obstacle, and a wall one cell thick cuts it unevenly. Two more fill the first and the last corner, so every outer
/// wall is pressed.
/// </summary>
internal sealed class Scene
{
    private readonly Grid grid;
    private readonly Random random;
    private readonly double radius;
    private readonly double[] centre;

    /// <param name="grid">The cells.</param>
    /// <param name="size">Scales the tumours.</param>
    /// <param name="random">The source of the layout.</param>
    public Scene(Grid grid, double size, Random random)
    {
        this.grid = grid;
        this.random = random;
        radius = size * grid.Size.Min() * Uniform(0.17, 0.23) * Math.Sqrt(grid.Dimension / 2.0);
        centre = [.. grid.Size.Select(side => side * Uniform(0.45, 0.55))];
    }

    /// <param name="rough">Whether one cell in six holds any density below its own.</param>
    public double[] Density(bool rough)
    {
        Shape[] shapes =
        [
            new BallShape([.. centre], radius),
            new BallShape([.. centre.Select(_ => 0.0)], radius),
            new BallShape(grid.Size, radius),
            new BoxShape([.. centre.Select(x => x - (1.3 * radius))], [.. centre], Uniform(0.2, 0.7)),
        ];
        double[] density = Raster.Averages(grid, shapes);
        return rough ? [.. density.Select(value => value * Math.Min(1, 6 * random.NextDouble()))] : density;
    }

    /// <param name="rough">Whether one cell in twenty is blocked too.</param>
    public bool[] Obstacles(bool rough)
    {
        int axis = random.Next(grid.Dimension);
        double face = grid.Spacing * Math.Floor((centre[axis] + (0.5 * radius)) / grid.Spacing);
        Shape[] shapes =
        [
            new BoxShape(
                [.. centre.Select((x, a) => a == axis ? face : x - (2 * radius))],
                [.. centre.Select((x, a) => a == axis ? face + grid.Spacing : x + (0.5 * radius))]
            ),
            new BallShape([.. centre.Select((x, a) => a == axis ? x - radius : x + (0.3 * radius))], 0.25 * radius),
        ];
        return [.. Raster.Averages(grid, shapes).Select(covered => covered > 0.5 || (rough && random.Next(20) == 0))];
    }

    private double Uniform(double least, double most) => least + ((most - least) * random.NextDouble());
}
