using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;
using MathNet.Numerics.Statistics;

namespace HeleShaw.Verification.Studies.Exact;

/// <summary>The paper's Bessel ball, the one solution whose exact time steps are known too.</summary>
internal sealed class BallProblem : RadialProblem
{
    private BallProblem(Scenario scenario, JsonInput json)
        : base(scenario, json) => RequireRoom(Ball.After(FinalTime).Radius);

    public override string Name => "Bessel ball";

    /// <summary>The solution for a scenario's ball, whichever its density and growth law.</summary>
    public static ExactProblem Of(Scenario scenario, JsonInput json) =>
        scenario switch
        {
            { Initial: [BallShape { Density: < 1 }] } => new DiluteProblem(scenario, json),
            { Scheme: TimeScheme.Splitting } => new GrowthLawProblem(scenario, json),
            _ => new BallProblem(scenario, json),
        };

    /// <summary>For a study that needs exact time steps.</summary>
    public static BallProblem Require(Scenario scenario, JsonInput study) =>
        Read(scenario, study) as BallProblem
        ?? throw study.Error("this study needs the gradient flow from a ball of density 1.");

    /// <summary>How many cells the front crosses in a run's first step.</summary>
    public double CellsCrossed(Scenario run) => Likeness.FrontSpeed * run.Tau / run.Grid.Spacing;

    public override ExactState At(double time)
    {
        BesselBall later = Ball.After(time);
        return State(later.Radius, later.PressureAt);
    }

    public override IEnumerable<ExactState> Steps(double tau)
    {
        for (var step = new SteppedBall(Ball, tau); ; step = step.Next())
        {
            yield return State(step.Radius, step.PressureAt);
        }
    }
}

internal sealed class DiluteProblem : RadialProblem
{
    private readonly DiluteBall start;

    public DiluteProblem(Scenario scenario, JsonInput json)
        : base(scenario, json)
    {
        start = new DiluteBall(Ball, Shape.Density);
        RequireRoom(start.After(FinalTime).Support.Radius);
    }

    public override string Name => "dilute ball";

    public override ExactState At(double time)
    {
        DiluteBall later = start.After(time);
        ExactState state = State(later.Support.Radius, later.PressureAt, inside: later.Density);

        // A pressure of 0 everywhere gives no scale for a relative error.
        return later.Density < 1 ? state with { Pressure = null } : state;
    }
}

/// <summary>A ball under the splitting scheme's growth law; for exponent 1 it is the Bessel ball.</summary>
internal sealed class GrowthLawProblem : RadialProblem
{
    private readonly double exponent;
    private readonly Lazy<ExactState> end;

    public GrowthLawProblem(Scenario scenario, JsonInput json)
        : base(scenario, json)
    {
        exponent = scenario.Paper.GrowthExponent;
        end = new(() => Solve(FinalTime));

        // Every run reads the suite, and solving is slow. Free growth bounds the radius and the central pressure, so
        // only a ball that may meet a wall, or stop growing at its centre, has to be solved before it is accepted.
        double radius = Ball.Radius * Math.Exp(Growth(0) * FinalTime / Ball.Dimension);
        if (radius >= Room || Growth(0) * radius * radius >= Ball.Lambda)
        {
            RequireRoom(end.Value.Lengths[0]);
        }
    }

    public override string Name => exponent == 1 ? "Bessel ball" : "ball under this growth law";

    public override ExactState At(double time) => time == FinalTime ? end.Value : Solve(time);

    private double Growth(double p) => 4 * Math.Pow(Math.Max(0, Ball.Lambda - p), exponent);

    private ExactState Solve(double time)
    {
        if (exponent == 1)
        {
            BesselBall bessel = Ball.After(time);
            return State(bessel.Radius, bessel.PressureAt);
        }

        var later = new GrowthLawBall(Ball.Dimension, Ball.Radius, Growth).After(time);
        return State(later.Radius, later.PressureAt);
    }
}

internal sealed class BackgroundProblem : RadialProblem
{
    private readonly BallInBackground start;

    public BackgroundProblem(Scenario scenario, JsonInput json)
        : base(scenario, json, shapes: 2)
    {
        BoxShape? box = scenario.Initial.OfType<BoxShape>().FirstOrDefault();
        bool fills =
            box is not null
            && box.Min.All(x => x <= 0)
            && box.Max.Zip(scenario.Grid.Size).All(axis => axis.First >= axis.Second);
        Require(fills && Shape.Density == 1, "a ball of density 1, and a box that fills the domain");
        start = new BallInBackground(Ball, box!.Density);
        RequireRoom(start.After(FinalTime).Core.Radius);
    }

    public override string Name => "ball in a uniform background";

    public override ExactState At(double time)
    {
        BallInBackground later = start.After(time);
        return State(later.Core.Radius, later.Core.PressureAt, outside: later.Background);
    }

    public override ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density)
    {
        // The median ignores the layers at the front and at the walls.
        double background = density.Where(value => value < 1 - 1e-6).Median();
        return [RadiusOf(density.Sum(value => value - background) * grid.CellVolume / (1 - background))];
    }
}
