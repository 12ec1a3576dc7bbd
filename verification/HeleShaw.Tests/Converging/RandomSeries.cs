using System.Security.Cryptography;
using System.Text.Json;
using HeleShaw.Fields;
using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Tests.Models;
using HeleShaw.Verification.Faults.Controls;

namespace HeleShaw.Tests.Converging;

/// <summary>How a solver gets its first state from the shapes.</summary>
internal enum Start
{
    Averaged,

    /// <summary>By the shapes' values at its own points, and saved beside the end.</summary>
    Sampled,

    SampledAndNotSaved,

    /// <summary>Sampled at a corner of each cell, or at points from wall to wall, and not saved.</summary>
    Displaced,
}

/// <summary>An example with its model, a right solver for it, and the grids of its runs, all drawn from a seed.</summary>
internal sealed class RandomSeries
{
    private readonly Random random;
    private readonly Dictionary<string, double> constants = [];
    private readonly double exponent;

    // In cells, of the point at which cell i of n is sampled.
    private readonly Func<int, int, double> displacement;
    private readonly int[] unit;
    private readonly int[] multiples;
    private readonly string json;
    private readonly Scenario scenario;

    public RandomSeries(int seed)
    {
        // The first draws of neighbouring seeds would be alike.
        random = new Random(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(seed))));
        int dimension = Pick(1, 2);
        Law = Pick("paper", "paper", "logistic", "inhibited", "constant");
        Method = (Law, dimension) switch
        {
            ("paper", _) => Pick("explicit growth", "implicit growth", "exponential growth", "stiff pressure"),
            (_, 1) => Pick("potential", "upwind", "central", "nodes", "implicit"),
            _ => Pick("potential", "upwind", "central", "nodes"),
        };
        Start =
            Method == "nodes"
                ? Pick(Start.Averaged, Start.Sampled, Start.SampledAndNotSaved)
                : Pick(Enum.GetValues<Start>());
        displacement = Pick<Func<int, int, double>>((_, _) => -0.5, (_, _) => 0.5, (i, n) => (i / (n - 1.0)) - 0.5);
        unit = dimension == 1 ? [1] : Pick<int[]>([1, 1], [1, 1], [3, 2]);
        double coarsest = (dimension == 1 ? Between(40, 120) : Between(18, 30)) / unit[0];
        multiples =
        [
            .. Pick<double[]>([1, 2, 4], [1, 2, 4], [1, 2, 3], [1.3, 2, 3.4], [1, 1.5, 2.2, 3.3])
                .Select(k => (int)(k * coarsest)),
        ];

        // Lengths and times are those in which the front crosses a good part of the domain.
        double length = Law == "paper" ? Between(0.8, 2) : Math.Pow(10, Between(0, 3));
        double time = Law == "paper" ? Between(0.1, 0.3) : Math.Pow(10, Between(-1, 2));
        double density = Law == "logistic" ? Math.Pow(10, Between(0, 3)) : 1;
        double pressure = Between(0.01, 0.04) * length * length / time;
        exponent = Law is "paper" or "logistic" ? 1 : Pick(1, 2, 3, 5);
        constants["r"] = Law == "paper" ? Between(0.7, 1.4) : Between(0.7, Law == "constant" ? 1.2 : 2.5) / time;
        constants["D"] = pressure / density;
        constants["K"] = Law == "logistic" ? density : pressure * Between(1, 2);

        double[] size = [.. unit.Select(n => length * n / unit[0])];
        Dictionary<string, object> keys = new()
        {
            ["domain"] = new
            {
                size,
                cells = unit.Select(n => n * 10),
                obstacles = Obstacles(size),
            },
            ["initial"] = Shapes(size, density),
            ["tau"] = time,
            ["steps"] = 1,
            [Law == "paper" ? "lambda" : "model"] = Law == "paper" ? constants["r"] : Model(),
        };
        json = JsonSerializer.Serialize(keys);
        scenario = ScenarioReader.Read(JsonInput.Parse(json, "drawn"), toGrade: true);
    }

    public int Dimension => unit.Length;

    public string Law { get; }

    public string Method { get; }

    public Start Start { get; }

    public override string ToString() =>
        $"{Law}, {unit.Length}-D, {Method}, {Start}, {string.Join('/', multiples.Select(k => k * unit[0]))} cells"
        + (scenario.Obstacles.IsEmpty ? "" : ", an obstacle");

    /// <summary>Runs the solver, perhaps with one constant multiplied by a factor, and reads its files back.</summary>
    public SavedRun[] Runs(string constant = "r", double factor = 1)
    {
        using var folder = new TempFolder();
        Dictionary<string, double> used = new(constants) { [constant] = factor * constants[constant] };
        bool nodes = Method == "nodes";
        RunFiles Run(int multiple)
        {
            Scenario posed = scenario.OnCells(multiple * unit[0]);
            int[] shape = [.. posed.Grid.Cells.Select(n => nodes ? n + 1 : n)];
            FieldSource Save(string name, double[] values)
            {
                using var file = File.Create(folder.PathOf($"{name}{multiple}.npy"));
                Npy.Write(file, shape, values);
                return new FieldSource(file.Name, new FieldRequest(Quantity.Density, ValueRange.Any));
            }

            double[] start = First(posed, nodes);
            return new RunFiles(Save("end", Solve(posed, shape, start, used)))
            {
                Start = Start == Start.Sampled ? Save("start", start) : null,
            };
        }

        return SavedRuns.Read(folder.Write("drawn.json", json), [.. multiples.Select(Run)], null, nodes, _ => { });
    }

    private double[] First(Scenario posed, bool nodes)
    {
        // Nodes are the centres of a grid that reaches half a cell beyond each wall.
        double h = posed.Grid.Spacing;
        Grid grid = nodes
            ? new Grid([.. posed.Grid.Cells.Select(n => n + 1)], [.. posed.Grid.Size.Select(side => side + h)])
            : posed.Grid;
        ImmutableArray<double> Moved(ImmutableArray<double> point) => [.. point.Select(x => x + (nodes ? h / 2 : 0))];
        Shape[] shapes =
        [
            .. posed.Initial.Select(shape =>
                shape switch
                {
                    BallShape ball => ball with { Center = Moved(ball.Center) },
                    BoxShape box => box with { Min = Moved(box.Min), Max = Moved(box.Max) },
                    _ => shape,
                }
            ),
        ];
        double X(int cell, int axis) =>
            grid.Center(cell, axis)
            + (Start == Start.Displaced ? h * displacement(grid.IndexAlong(cell, axis), grid.Cells[axis]) : 0);
        double At(int cell, Shape shape) =>
            shape switch
            {
                BallShape ball
                    when ball.Center.Select((x, axis) => Math.Pow(X(cell, axis) - x, 2)).Sum()
                        < ball.Radius * ball.Radius => ball.Density,
                BoxShape box
                    when box
                        .Min.Index()
                        .All(low => X(cell, low.Index) > low.Item && X(cell, low.Index) < box.Max[low.Index]) =>
                    box.Density,
                _ => 0,
            };
        return Start == Start.Averaged
            ? Raster.Averages(grid, shapes)
            : [.. Enumerable.Range(0, grid.CellCount).Select(cell => shapes.Sum(shape => At(cell, shape)))];
    }

    private double[] Solve(Scenario posed, int[] shape, double[] start, Dictionary<string, double> used)
    {
        (double r, double d, double k) = (used["r"], used["D"], used["K"]);
        (Domain domain, double h, double time) = (posed.DrawDomain(), posed.Grid.Spacing, posed.FinalTime);
        int steps = shape[0] / 2;
        if (Law == "paper")
        {
            var info = new SolverInfo(Method, SolverScheme.Other, [1, 2]);
            IStepSolver solver = Method switch
            {
                "explicit growth" => new ComplementarityScheme(info, GrowthRule.Explicit),
                "implicit growth" => new ComplementarityScheme(info, GrowthRule.Implicit),
                "exponential growth" => new ComplementarityScheme(info, GrowthRule.Exponential),
                _ => new PorousMediumScheme(info, side => 4 / side),
            };

            // A step takes a density above 1 only if it has a stiffness. The control keeps to its own.
            var parameters = new StepParameters(r, time / steps, h * h)
            {
                Stiffness = Method == "stiff pressure" ? 100 : null,
            };
            return Enumerable
                .Range(0, steps)
                .Aggregate(start, (rho, _) =>
                    [.. solver.Solve(new StepProblem(domain, rho, parameters), default).Density]
                );
        }

        Func<double, double, double> growth = Law switch
        {
            "logistic" => (_, rho) => r * (1 - (rho / k)),
            "inhibited" => (p, _) => r * (1 - (p / k)),
            _ => (_, _) => r,
        };
        if (Method == "implicit")
        {
            return new LineScheme(new SetUp(Law, JsonSerializer.Serialize(Model()), growth, d, exponent)).Flow(
                start,
                [.. domain.Obstacles],
                h,
                time / steps,
                steps
            );
        }

        var scheme = new ExplicitScheme(growth, d, exponent)
        {
            Flux = Enum.TryParse(Method, ignoreCase: true, out Flux flux) ? flux : Flux.Potential,
            OnNodes = Method == "nodes",
        };
        return scheme.Flow(start, shape, scheme.OnNodes ? new bool[start.Length] : [.. domain.Obstacles], h, time);
    }

    private object Model() =>
        new
        {
            growth = Law switch
            {
                "logistic" => "r * (1 - rho / K)",
                "inhibited" => "r * (1 - p / K)",
                _ => "r",
            },
            pressure = new { coefficient = "D", exponent },
            constants = constants.Where(one => Law != "constant" || one.Key != "K").ToDictionary(),
        };

    /// <summary>One or two balls or boxes that do not overlap.</summary>
    private object[] Shapes(double[] size, double full)
    {
        object Drawn(double x, double reach)
        {
            double[] center = [.. size.Select((side, axis) => side * (axis == 0 ? x : Between(0.4, 0.55)))];
            double radius = size[0] * reach * Between(0.7, 1);
            double density = full * (Law == "paper" ? Pick(1, 1, 0.7) : Between(0.4, 0.9));
            return Pick(true, false)
                ? new
                {
                    shape = "ball",
                    center,
                    radius,
                    density,
                }
                : new
                {
                    shape = "box",
                    min = center.Select(at => at - radius),
                    max = center.Select(at => at + radius),
                    density,
                };
        }

        return Pick(true, false)
            ? [Drawn(Between(0.4, 0.55), 0.18)]
            : [Drawn(Between(0.25, 0.3), 0.12), Drawn(Between(0.56, 0.62), 0.12)];
    }

    /// <summary>Sometimes a disc beside the shapes, which each grid draws in its own cells.</summary>
    private object[] Obstacles(double[] size) =>
        size.Length == 2 && Method != "nodes" && Pick(true, false, false)
            ?
            [
                new
                {
                    shape = "ball",
                    center = (double[])[0.85 * size[0], Between(0.4, 0.6) * size[1]],
                    radius = 0.1 * size[0],
                },
            ]
            : [];

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
