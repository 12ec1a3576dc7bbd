using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Models;

/// <summary>What one of a study's units is in those of a solver's own model.</summary>
internal sealed record Units(double Length, double Time, double Pressure, double Density)
{
    public static Units Same { get; } = new(1, 1, 1, 1);

    public static ImmutableArray<double> Scaled(ImmutableArray<double> values, double factor) =>
        factor == 1 || values.IsDefault ? values : ImmutableArray.CreateRange(values, value => factor * value);

    public Grid Of(Grid grid) => new(grid.Cells, Scaled(grid.Size, Length));

    /// <summary>A shape of density, or with <paramref name="obstacle"/> one whose values have no unit.</summary>
    public Shape Of(Shape shape, bool obstacle)
    {
        double unit = obstacle ? 1 : Density;
        return shape switch
        {
            BallShape ball => new BallShape(Scaled(ball.Center, Length), Length * ball.Radius, unit * ball.Density),
            BoxShape box => new BoxShape(Scaled(box.Min, Length), Scaled(box.Max, Length), unit * box.Density),
            FormulaShape formula => formula.Scaled(Length, unit),
            _ => (ValuesShape)shape with { Values = Scaled(((ValuesShape)shape).Values, unit) },
        };
    }
}
