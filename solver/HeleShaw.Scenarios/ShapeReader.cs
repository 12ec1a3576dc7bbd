using HeleShaw.Fields;
using HeleShaw.Fields.Reading;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios;

/// <summary>Reads the shapes of <c>initial</c> and <c>obstacles</c>.</summary>
internal static class ShapeReader
{
    // Beyond this many cells from the origin, rounding would move a ball's rim by a visible part of a cell.
    public const double MostCellsAway = 1e9;

    public static readonly IReadOnlyDictionary<string, string[]> Keys = new Dictionary<string, string[]>
    {
        ["ball"] = ["center", "radius"],
        ["box"] = ["min", "max"],
        ["formula"] = ["value"],
        ["file"] = ["path", "array", "time", "axes", "invert"],
        ["values"] = ["values"],
    };

    /// <summary>Reads shapes on the grid of a scenario, whose obstacles so far a file may leave out.</summary>
    public static ImmutableArray<Shape> Read(JsonInput list, Scenario scenario, bool obstacle) =>
        [.. list.Items().Select(json => One(json, scenario, obstacle))];

    public static Shape One(JsonInput json, Scenario scenario, bool obstacle)
    {
        Grid grid = scenario.Grid;
        string[] common = obstacle ? ["shape"] : ["shape", "density"];

        // With no "shape", a misspelling of that key is the likelier fault, and Keys names it.
        string kind = (
            json.Optional("shape") ?? json.Keys([.. common, .. Keys.Values.SelectMany(keys => keys)]).Required("shape")
        ).Choice([.. Keys.Keys]);
        json.Keys([.. common, .. Keys[kind]]);
        double most = obstacle || scenario.Model.IsHard ? 1 : scenario.Model.MostPlausibleDensity;
        double density = json.Optional("density")?.Number(0, most) ?? 1;
        return kind switch
        {
            "ball" => Ball(json, scenario, density),
            "box" => Box(json, scenario, density),
            "formula" => Formula(json, scenario, density, most, obstacle),
            "file" => File(json, scenario, density, most, obstacle ? Quantity.Obstacle : Quantity.Density),
            _ => Values(json.Required("values"), grid, density, most),
        };
    }

    private static BallShape Ball(JsonInput json, Scenario scenario, double density)
    {
        var ball = new BallShape(
            FromCorner(Coordinates(json.Required("center"), scenario.Grid), scenario),
            json.Required("radius").Positive(),
            density
        );
        double farthest = ball.Center.Max(Math.Abs);
        return farthest <= MostCellsAway * scenario.Grid.Spacing
            ? ball
            : throw json.Required("center")
                .Error(Invariant($"{farthest} is too far from the domain. For a flat edge, use a box."));
    }

    private static BoxShape Box(JsonInput json, Scenario scenario, double density)
    {
        Grid grid = scenario.Grid;
        var box = new BoxShape(
            Coordinates(json.Required("min"), grid),
            Coordinates(json.Required("max"), grid),
            density
        );
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            if (box.Min[axis] >= box.Max[axis])
            {
                throw json.Error(
                    Invariant(
                        $"along {"xyz"[axis]}, min is {box.Min[axis]} and max is {box.Max[axis]}. Make min the smaller."
                    )
                );
            }
        }

        return box with
        {
            Min = FromCorner(box.Min, scenario),
            Max = FromCorner(box.Max, scenario),
        };
    }

    private static FormulaShape Formula(JsonInput json, Scenario scenario, double density, double most, bool obstacle)
    {
        string[] coordinates = [.. "xyz"[..scenario.Grid.Dimension].Select(axis => $"{axis}")];
        var constants = scenario.Model.Constants.ToDictionary(one => one.Key, Func<double> (one) => () => one.Value);
        Expression value = new Formula(coordinates, constants).Read(json.Required("value")).Formula!;
        if (!scenario.Origin.IsEmpty)
        {
            double[] corner = [.. scenario.Origin, 0, 0];
            var origin = new Local(0, 0, 0, corner[0], corner[1], corner[2], 0);
            value = FormulaShape.Replaced(value, x => FormulaShape.Apply("+", x, x.Read(origin)));
        }

        value = obstacle ? FormulaShape.Apply(">", value, 0.5) : FormulaShape.Apply("*", value, density);
        return new FormulaShape(value, json, scenario.Origin, most);
    }

    private static ValuesShape File(JsonInput json, Scenario scenario, double density, double most, Quantity quantity)
    {
        Domain domain = scenario.DrawDomain();
        JsonInput name = json.Required("path");
        string path = name.FilePath();
        bool invert = json.Optional("invert")?.Boolean() ?? false;
        List<FieldNote> notes = [];
        var request = new FieldRequest(quantity, most == 1 || invert ? ValueRange.Fraction : ValueRange.NonNegative)
        {
            Array = json.Optional("array")?.Text(),
            ArrayOption = "the key \"array\"",
            Time = json.Optional("time")?.Number() ?? (quantity == Quantity.Obstacle ? null : 0),
            TimeOption = "the key \"time\"",
            Axes = json.Optional("axes")?.Axes(),
            AxesOption = "the key \"axes\" as",
            Origin = scenario.Origin,
            Notify = notes.Add,
        };
        ImmutableArray<double> values = name.Guarded(() => CellAverages.Read(path, domain, request));
        return new ValuesShape(
            domain.Grid.Cells,
            ImmutableArray.CreateRange(values, v => density * (invert ? 1 - v : v))
        )
        {
            Path = path,
            Notes = notes,
        };
    }

    private static ValuesShape Values(JsonInput json, Grid grid, double density, double most)
    {
        ImmutableArray<double> values = [.. json.Items().Select(value => density * value.Number(0, most))];
        return values.Length == grid.CellCount
            ? new ValuesShape(grid.Cells, values)
            : throw json.Error(
                $"found {values.Length} values; write one for each of the {grid.CellCount} cells, in a flat list."
            );
    }

    private static ImmutableArray<double> FromCorner(ImmutableArray<double> point, Scenario scenario) =>
        scenario.Origin.IsEmpty ? point : [.. point.Zip(scenario.Origin, (x, corner) => x - corner)];

    public static ImmutableArray<double> Coordinates(JsonInput json, Grid grid)
    {
        ImmutableArray<double> point = [.. json.Items().Select(coordinate => coordinate.Number())];
        return point.Length == grid.Dimension
            ? point
            : throw json.Error(
                $"found {point.Length} coordinates; write {grid.Dimension}, one for each axis of the domain."
            );
    }
}
