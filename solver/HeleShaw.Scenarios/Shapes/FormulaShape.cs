using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>A formula of the place. An obstacle's is 1 where it blocks, and 0 elsewhere.</summary>
/// <param name="Value">With coordinates that are measured from the domain's lower corner.</param>
/// <param name="Source">The shape as it was written.</param>
/// <param name="Origin">That corner, in the coordinates that it was written in; empty for 0.</param>
/// <param name="Most">The largest value that it may have.</param>
internal sealed record FormulaShape(Expression Value, JsonInput Source, ImmutableArray<double> Origin, double Most)
    : Shape
{
    // A formula such as 0.5 + 0.5 * cos(x) may pass its bounds by rounding.
    private const double Rounding = 1e-12;

    private static readonly string[] Coordinates = ["x", "y", "z"];

    /// <summary>Whether it is no longer what <see cref="Source"/> says.</summary>
    public bool IsRescaled { get; private init; }

    public static Expression Apply(string operation, Expression a, Expression b) =>
        Expression.Of(Operation.Named[operation], a, b);

    public static Expression Apply(string operation, Expression a, double b) =>
        Apply(operation, a, new Expression.Number(b));

    /// <summary>A formula with each of its variables replaced.</summary>
    public static Expression Replaced(Expression formula, Func<Expression.Variable, Expression> replacement) =>
        formula switch
        {
            Expression.Call call => Expression.Of(
                call.Operation,
                [.. call.Arguments.Select(argument => Replaced(argument, replacement))]
            ),
            Expression.Variable variable => replacement(variable),
            _ => formula,
        };

    /// <summary>The cell averages of the greatest of some formulas, balls and boxes, at least one of them a formula.</summary>
    /// <exception cref="InputException">A formula is no number, or out of range, at some point.</exception>
    public static double[] Averages(Grid grid, Shape[] shapes)
    {
        FormulaShape[] formulas = [.. shapes.OfType<FormulaShape>()];
        Rate[] values = [.. formulas.Select(formula => formula.Value.ToLaw().At)];
        Shape[] bodies = [.. shapes.Where(shape => shape is not FormulaShape)];
        Rate ofBodies = Greatest(bodies).ToLaw().At;
        double most = shapes.Max(shape => shape is FormulaShape formula ? formula.Most : DensityOf(shape));
        double Checked(in Local at)
        {
            double greatest = ofBodies(at);
            for (int i = 0; i < values.Length; i++)
            {
                greatest = Math.Max(greatest, formulas[i].Checked(values[i](at), at, grid.Dimension));
            }

            return greatest;
        }

        // Gauss's weights add up to 1 only up to rounding, and a full cell must be exactly full.
        double[] averages = Quadrature.Averages(Greatest(shapes), Checked, grid, []);
        return Array.ConvertAll(averages, mean => mean > (1 - Rounding) * most ? most : mean);
    }

    /// <summary>The same shape in other units.</summary>
    public FormulaShape Scaled(double length, double density) =>
        this with
        {
            Value = Apply("*", Replaced(Value, x => Apply("/", x, length)), density),
            Most = density * Most,
            IsRescaled = IsRescaled || length != 1 || density != 1,
        };

    private static double DensityOf(Shape body) => body is BallShape ball ? ball.Density : ((BoxShape)body).Density;

    /// <summary>The greatest of some formulas, balls and boxes, as one formula.</summary>
    public static Expression Greatest(ReadOnlySpan<Shape> shapes) =>
        shapes switch
        {
            [] => new Expression.Number(0),
            [FormulaShape formula] => formula.Value,
            [var body] => Apply("*", Inside(body), DensityOf(body)),
            _ => Apply("max", Greatest(shapes[..(shapes.Length / 2)]), Greatest(shapes[(shapes.Length / 2)..])),
        };

    private static Expression Inside(Shape body)
    {
        static Expression X(int axis) => Expression.Variable.Named[Coordinates[axis]];
        if (body is BallShape ball)
        {
            var squares = ball.Center.Select((centre, axis) => Apply("^", Apply("-", X(axis), centre), 2));
            return Apply("<", squares.Aggregate((a, b) => Apply("+", a, b)), ball.Radius * ball.Radius);
        }

        var box = (BoxShape)body;
        return box
            .Min.Select((min, axis) => Apply("*", Apply(">", X(axis), min), Apply("<", X(axis), box.Max[axis])))
            .Aggregate((a, b) => Apply("*", a, b));
    }

    private double Checked(double value, in Local at, int dimension)
    {
        if (value >= -Rounding * Math.Min(1, Most) && value <= (1 + Rounding) * Most)
        {
            return Math.Clamp(value, 0, Most);
        }

        Local point = at;
        IEnumerable<string> place = Coordinates[..dimension]
            .Select(
                (name, axis) => Invariant($"{name} = {Region.Along(point, axis) + Origin.ElementAtOrDefault(axis):G6}")
            );
        string cure = value switch
        {
            < 0 => "A density is at least 0: write max(..., 0).",
            > 0 when Most == 1 => "Under the hard constraint a density is at most 1: write min(..., 1).",
            > 0 => Invariant($"A density is at most {Most:G3}."),
            _ => "Look for 0/0, or for a root, power or logarithm of a negative number, which max(..., 0) prevents.",
        };
        throw Source.Required("value").Error(Invariant($"it is {value:G6} at {string.Join(", ", place)}. {cure}"));
    }
}
