using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Exact;

/// <summary>A solution that starts from a scenario's one ball. A wall through the centre acts as a mirror.</summary>
internal abstract class RadialProblem : ExactProblem
{
    private readonly Scenario scenario;
    private readonly JsonInput json;

    protected RadialProblem(Scenario scenario, JsonInput json, int shapes = 1)
    {
        this.scenario = scenario;
        this.json = json;
        Shape =
            scenario.Initial.Length == shapes && scenario.Initial.OfType<BallShape>().ToArray() is [var ball]
                ? ball
                : throw json.Error(
                    "this solution needs a scenario whose \"initial\" is one "
                        + $"ball{(shapes > 1 ? " and one box" : "")}. Name another solution in \"exact\", or "
                        + UseDirect
                );
        Ball = new BesselBall(scenario.Grid.Dimension, scenario.Lambda, Shape.Radius);
    }

    public override BesselBall Likeness => Ball;

    public override ImmutableArray<double> Center => Shape.Center;

    protected BallShape Shape { get; }

    protected BesselBall Ball { get; }

    /// <summary>How many mirror images of the domain make up the whole solution.</summary>
    protected int Images => 1 << Enumerable.Range(0, Ball.Dimension).Count(OnWall);

    protected double FinalTime => scenario.Tau * scenario.Steps;

    /// <summary>The distance from the centre to the nearest wall that is no mirror.</summary>
    protected double Room =>
        scenario
            .Grid.Size.Select((side, axis) => OnWall(axis) ? side : Math.Min(Center[axis], side - Center[axis]))
            .Min();

    protected double Distance(double[] point)
    {
        ImmutableArray<double> center = Shape.Center;
        double sum = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            sum += (point[axis] - center[axis]) * (point[axis] - center[axis]);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>
    /// The radius of the ball that has this volume inside the domain: the paper's way to measure one.
    /// </summary>
    protected double RadiusOf(double volume) =>
        Ball.Dimension switch
        {
            1 => Images * volume / 2,
            2 => Math.Sqrt(Images * volume / Math.PI),
            _ => Math.Cbrt(Images * volume * 0.75 / Math.PI),
        };

    protected ExactState State(double radius, Func<double, double> pressure, double inside = 1, double outside = 0) =>
        new(
            [radius * Math.Pow(inside, 1.0 / Ball.Dimension)],
            x => Distance(x) < radius ? inside : outside,
            x => pressure(Distance(x))
        );

    public override ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density) =>
        [RadiusOf(grid.Mass(density.AsSpan()))];

    protected void Require(bool holds, string need)
    {
        if (!holds)
        {
            throw json.Error($"this solution needs {need}.");
        }
    }

    /// <summary>
    /// Refuses a scenario in which the final radius meets a wall, where the solution stops being exact.
    /// </summary>
    protected void RequireRoom(double radius) =>
        Require(
            radius < Room,
            Invariant(
                $"room: it reaches radius {radius:G4}, and a wall is {Room:G4} from its centre. Widen the domain or stop sooner"
            )
        );

    private bool OnWall(int axis) => Center[axis] == 0 || Center[axis] == scenario.Grid.Size[axis];
}
