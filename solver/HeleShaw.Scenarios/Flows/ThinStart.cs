using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>A start that is thinner than the cells is diluted by them. Two grids that both do that may agree.</summary>
internal static class ThinStart
{
    // What a segment loses on average if it is 4/3 of a cell long.
    private const double MostLost = 0.25;

    /// <summary>One if the start loses much of ∫ρ² to its cell averages, and the model could tell.</summary>
    public static IEnumerable<string> Warnings(Reference flow, Scenario scenario)
    {
        Equations equations = flow.Model.Equations;
        if (flow.Model.IsHard && !equations.Growth.UsesAny(Inputs.Density) && equations.Nutrient is null)
        {
            return [];
        }

        static Shape Squared(Shape shape) =>
            shape switch
            {
                BallShape ball => ball with { Density = ball.Density * ball.Density },
                BoxShape box => box with { Density = box.Density * box.Density },
                FormulaShape f => f with { Value = FormulaShape.Apply("^", f.Value, 2), Most = f.Most * f.Most },
                _ => (ValuesShape)shape with
                {
                    Values = [.. ((ValuesShape)shape).Values.Select(value => value * value)],
                },
            };
        double[] squares = Raster.Averages(scenario.Grid, scenario.Initial.Select(Squared));
        double exact = squares.Where((_, cell) => !flow.Domain.Obstacles[cell]).Sum();
        double lost = 1 - (flow.Density.Sum(value => value * value) / exact);
        string warning =
            Invariant(
                $"The start has features that are thinner than the reference's cells of side {scenario.Grid.Spacing:G3}. "
            )
            + Invariant(
                $"Averaging takes {lost:0%} off the mean square of its density, and the reference's own error may "
            )
            + "not show what that does.";
        return lost > MostLost ? [warning] : [];
    }
}
